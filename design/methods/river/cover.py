"""The cover of a bank and its apron, as they would be built."""

from math import hypot
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.parts.maths import round_up
from design.methods.river.bank import Bank
from design.methods.river.unit_size import Need, sizes_needed

SIZE_STEP_M = 0.05


class Design(NamedTuple):
    """A cover as it would be built. Volumes are for a metre of bank."""

    needs: list[Need]
    edge_m: float
    size_m: float
    apron_size_m: float
    thickness_m: float
    cover_m3: float
    apron_m3: float
    apron_length_m: float
    toe_m3: float  # The cover carried below the bed, to meet the apron.


def design_cover(bank: Bank, sheet: Sheet) -> Design:
    needs, edge = sizes_needed(bank, sheet)
    sheet.heading("Cover and apron")
    least = max(bank.cover.least_size_m, *(need.size_m for need in needs))
    for_edges = round_up(max(least, edge), SIZE_STEP_M)
    if bank.scour_depth_m:
        size = bank.provided_size_m or round_up(least, SIZE_STEP_M)
        apron_size = bank.apron_size_m or bank.provided_size_m or for_edges
    else:  # With no apron, the cover itself is the exposed edge.
        size = apron_size = bank.provided_size_m or for_edges
    sheet.step("Size adopted", "Da", size, "m", key="size_m")
    sheet.step("Size in the apron and at exposed edges", "Dap", apron_size, "m", key="apron_size_m")
    thickness = bank.cover_thickness_m or bank.cover.layers * size
    sheet.step("Thickness", "t", thickness, "m", key="thickness_m")
    slope, equation = bank.slope_length_m, "Ls = √(1 + {m}²) × ({h} + {fb})"
    sheet.step("Length up the bank", equation, slope, "m", key="slope_length_m")
    sheet.step("Cover", "Vc = {Ls} × {t}", slope * thickness, "m³/m", key="cover_volume_m3_m")
    apron = length = 0.0
    if bank.scour_depth_m is not None:
        launch = sheet.step("Slope of the launched apron", "ml", bank.launch_slope)
        laid = thickness * apron_size / size
        sheet.step("Thickness of the launched apron", "ta = {t} × {Dap} / {Da}", laid, "m")
        apron, length = hypot(1, launch) * bank.scour_depth_m * laid, 1.5 * bank.scour_depth_m
        sheet.step(
            "Apron", "Va = √(1 + {ml}²) × {Ds} × {ta}", apron, "m³/m", key="apron_volume_m3_m"
        )
        sheet.step("Its length as laid", "La = 1.5 × {Ds}", length, "m", key="apron_length_m")
    run = bank.side_slope_h_per_v
    toe = thickness**2 * (1 + run**2) / (2 * run)
    sheet.step("Toe below the bed", "Vt = {t}² × (1 + {m}²) / (2 × {m})", toe, "m³/m")
    return Design(needs, edge, size, apron_size, thickness, slope * thickness, apron, length, toe)
