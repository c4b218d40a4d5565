"""The reinforced concrete beams of a crib frame, by working stress (road guide 5.3.3)."""

from math import pi, sqrt

from design.methods.frame import (
    Bill,
    Dimension,
    Inputs,
    Label,
    Output,
    Polygon,
    Section,
    Shape,
    Sheet,
    arc,
    number,
    rectangle,
    say,
)
from design.methods.parts.maths import STEEL_KG_M3

LEAST_COVER_M = 0.04  # To the centre of the bars. For quantities only.


class Beam(Inputs):
    """The inputs that every method with a crib frame shares."""

    beam_width_m: float = number("Width", "b", "m", 0.1, 1, group="Beam")
    effective_depth_m: float = number("Effective depth", "d", "m", 0.05, 1, group="Beam")
    bar_count: int = number("Bars in the tension face", "nb", "", 1, 12, group="Beam")
    bar_area_mm2: float = number("Area of one bar", "A1", "mm²", 20, 1300, group="Beam")
    bar_diameter_mm: float = number("Diameter of a bar", "Ø", "mm", 5, 41, group="Beam")
    modular_ratio: float = number("Modular ratio", "n", "", 5, 25, default=15.0, group="Beam")
    allowable_steel_stress_mpa: float = number(
        "Steel in tension", "σsa", "MPa", 50, 350, default=160.0, group="Allowable stresses"
    )
    allowable_concrete_stress_mpa: float = number(
        "Concrete in bending", "σca", "MPa", 1, 25, default=5.0, group="Allowable stresses"
    )
    allowable_shear_stress_mpa: float = number(
        "Concrete in shear", "τca", "MPa", 0.1, 3, default=0.33, group="Allowable stresses"
    )
    allowable_bond_stress_mpa: float = number(
        "Bond of the bars", "τoa", "MPa", 0.3, 4, default=1.3, group="Allowable stresses"
    )

    @property
    def beam_depth_m(self) -> float:
        """Square, as in the guide, unless the effective depth needs more."""
        return max(self.beam_width_m, self.effective_depth_m + LEAST_COVER_M)


BEAM_OUTPUTS = {
    "max_moment_knm": Output("Greatest moment", "kN·m"),
    "max_shear_kn": Output("Greatest shear", "kN"),
    "required_steel_area_mm2": Output("Steel needed, as a guide", "mm²"),
    "steel_stress_mpa": Output("Steel stress", "MPa"),
    "concrete_stress_mpa": Output("Concrete stress", "MPa"),
    "shear_stress_mpa": Output("Shear stress", "MPa"),
    "bond_stress_mpa": Output("Bond stress", "MPa"),
    "beam_ok": Output("The beam passes"),
}


def check_beam(beam: Beam, sheet: Sheet, moment_knm: float, shear_kn: float) -> None:
    """Four stresses in a cracked section. The sheet must know M and S."""
    sheet.heading("Stresses in the beam")
    width = sheet.step("Width", "bw = 1000 × {b}", 1000 * beam.beam_width_m, "mm")
    depth = sheet.step("Effective depth", "de = 1000 × {d}", 1000 * beam.effective_depth_m, "mm")
    moment, shear = moment_knm * 1e6, shear_kn * 1e3
    sheet.step(
        "Steel needed, with j = 7/8",
        "Ar = 8 × {M} × 10^6 / (7 × {σsa} × {de})",
        8 * moment / (7 * beam.allowable_steel_stress_mpa * depth),
        "mm²",
        key="required_steel_area_mm2",
    )
    steel = sheet.step(
        "Steel provided", "As = {nb} × {A1}", beam.bar_count * beam.bar_area_mm2, "mm²"
    )
    share = sheet.step(
        "Steel ratio times n",
        "pn = {n} × {As} / ({bw} × {de})",
        beam.modular_ratio * steel / (width * depth),
    )
    axis = sheet.step(
        "Neutral axis ratio", "k = √(2 × {pn} + {pn}²) − {pn}", sqrt(2 * share + share**2) - share
    )
    arm = depth * sheet.step("Lever arm ratio", "j = 1 − {k} / 3", 1 - axis / 3)
    stresses = (
        (
            "steel",
            "Steel stress",
            "σs = {M} × 10^6 / ({As} × {j} × {de})",
            moment / (steel * arm),
            beam.allowable_steel_stress_mpa,
        ),
        (
            "concrete",
            "Concrete stress",
            "σc = 2 × {M} × 10^6 / ({k} × {j} × {bw} × {de}²)",
            2 * moment / (axis * arm * width * depth),
            beam.allowable_concrete_stress_mpa,
        ),
        (
            "shear",
            "Shear stress",
            "τc = 1000 × {S} / ({bw} × {j} × {de})",
            shear / (width * arm),
            beam.allowable_shear_stress_mpa,
        ),
        (
            "bond",
            "Bond stress",
            "τo = 1000 × {S} / (π × {Ø} × {nb} × {j} × {de})",
            shear / (pi * beam.bar_diameter_mm * beam.bar_count * arm),
            beam.allowable_bond_stress_mpa,
        ),
    )
    verdicts = []
    for key, label, equation, stress, limit in stresses:
        sheet.step(label, equation, stress, "MPa", key=f"{key}_stress_mpa")
        verdicts.append(sheet.check(f"{key}_stress_ok", label, stress, "<=", limit, "MPa"))
    sheet.output("beam_ok", all(verdicts))
    if abs(beam.bar_area_mm2 / (pi * beam.bar_diameter_mm**2 / 4) - 1) > 0.1:
        sheet.warn("The area of a bar does not match its diameter. Check both.")


def draw_beam(beam: Beam) -> Section:
    width, depth, count = beam.beam_width_m, beam.beam_depth_m, beam.bar_count
    cover = depth - beam.effective_depth_m
    bars = [(width * (i + 0.5) / count, y) for y in (cover, depth - cover) for i in range(count)]
    text = say("{count} bars of {size} mm in each face", count=count, size=beam.bar_diameter_mm)
    shapes: list[Shape] = [
        Polygon(points=rectangle(0, 0, width, depth), material="concrete"),
        *(
            Polygon(points=arc(at, beam.bar_diameter_mm / 2000, segments=16), material="steel")
            for at in bars
        ),
        Label(at=(width / 2, depth / 2), text=text),
        Dimension(start=(0, 0), end=(width, 0), along="x", lane=-2),
        Dimension(start=(0, 0), end=(0, depth), along="y", lane=-2),
        Dimension(
            start=bars[count - 1],
            end=(width, depth),
            along="y",
            lane=2,
            text=say("d = {depth}", depth=beam.effective_depth_m),
        ),
    ]
    return Section(title="Section of a beam", shapes=tuple(shapes))


def measure_frame(
    beam: Beam, bill: Bill, *, face_m: float, across_m: float, cross_beams: float
) -> None:
    """Beams `across_m` apart down a face `face_m` long, with `cross_beams` between them."""
    length, width = bill.length_m, beam.beam_width_m
    down = bill.let("bays", length / across_m) * bill.let("Lf", face_m)
    cross = bill.let("rows", cross_beams) * length
    depth = bill.let("hb", beam.beam_depth_m)
    run = down + cross * (1 - width / across_m)
    beams = "({bays} × {Lf} + {rows} × ({length} − {bays} × {b}))"
    bill.let("ρs", STEEL_KG_M3)
    bill.add("slope-trimming", "{Lf} × {length}", face_m * length)
    bill.add("reinforced-concrete", beams + " × {b} × {hb}", run * width * depth)
    bill.add("formwork", beams + " × 2 × {hb}", run * 2 * depth)
    bill.add(
        "reinforcing-steel",
        "({bays} × {Lf} + {rows} × {length}) × 2 × {As} × {ρs} / 10^6",
        (down + cross) * 2 * beam.bar_count * beam.bar_area_mm2 * STEEL_KG_M3 / 1e6,
        "Main bars in both faces, without laps or links",
    )
