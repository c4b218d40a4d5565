"""The size of stone, mattress or block that stays put in a current."""

from math import log10, sqrt
from typing import NamedTuple

from design.methods.frame import Sheet
from design.methods.parts.maths import GRAVITY, atan, sin
from design.methods.river.bank import Bank


class Need(NamedTuple):
    """The size that one formula asks for on the bank."""

    key: str
    label: str
    size_m: float


def sizes_needed(bank: Bank, sheet: Sheet) -> tuple[list[Need], float]:
    """The size on the bank by each formula that applies, and the size at an exposed edge."""
    required, edge, slope_factor = _pilarczyk(bank, sheet)
    own = _with_own_roughness(bank, required, sheet)
    edge *= own / required
    sheet.step("Size at an edge", "Dre = {Dr} × {Φe} / {Φ}", edge, "m", key="own_roughness_edge_m")
    needs = [Need("size_ok", "Size, by Pilarczyk", own)]
    if (turbulent := _escarameia_may(bank, sheet)) is not None:
        needs.append(Need("turbulence_ok", "Size, by Escarameia and May", turbulent))
    if bank.cover_type == "riprap":
        needs += _riprap(bank, slope_factor, sheet)
    return needs, edge


def _depth_factor(depth_m: float, roughness_m: float) -> float:
    return 2 / log10(1 + 12 * depth_m / roughness_m) ** 2


def _with_own_roughness(bank: Bank, required_m: float, sheet: Sheet) -> float:
    """Pilarczyk's size when the roughness is at least twice that size, up to the depth of flow.

    A larger unit is rougher and so needs to be larger still. The rounds rise to where that stops.
    """
    depth, entered = bank.flow_depth_m, bank.roughness_height_m
    size, roughness = required_m, entered
    while (rougher := min(2 * size, depth)) > roughness * (1 + 1e-7):
        roughness = rougher
        size = required_m * _depth_factor(depth, roughness) / _depth_factor(depth, entered)
    sheet.heading("The same, with the roughness of the cover itself")
    sheet.step("Roughness height", "kc = max(kr, min(2 Dr, h))", roughness, "m")
    equation = "Dr = {Dn} / {kh} × 2 / (log(1 + 12 × {h} / {kc}))²"
    return sheet.step("Size needed", equation, size, "m", key="own_roughness_size_m")


def _pilarczyk(bank: Bank, sheet: Sheet) -> tuple[float, float, float]:
    """The size on the bank, the size at an edge, and the slope factor."""
    cover = bank.cover
    sheet.heading("Size by Pilarczyk")
    sheet.let("g", GRAVITY)
    angle = sheet.step(
        "Angle of the bank", "α = atan(1 / {m})", atan(1 / bank.side_slope_h_per_v), "°"
    )
    slope = sqrt(1 - (sin(angle) / sin(bank.repose_angle_deg)) ** 2)
    sheet.step("Slope factor", "ks = √(1 − (sin({α}) / sin({φ}))²)", slope, key="slope_factor")
    depth = _depth_factor(bank.flow_depth_m, bank.roughness_height_m)
    sheet.step("Depth factor", "kh = 2 / (log(1 + 12 × {h} / {kr}))²", depth, key="depth_factor")
    equation, density = "Δ = {G} − 1", bank.specific_gravity - 1
    if bank.cover_type == "gabion":
        equation, density = "Δ = ({G} − 1) × (1 − {n})", density * (1 - bank.porosity)
    sheet.step("Relative density", equation, density, key="relative_density")
    shields = sheet.step("Shields parameter", "θc", bank.shields_parameter or cover.shields)
    stability = sheet.step("Stability factor", "Φ", bank.stability_factor or cover.stability)
    at_edge = bank.edge_stability_factor or cover.edge_stability
    sheet.step("Stability factor at an edge", "Φe", at_edge)
    head = bank.velocity_m_s**2 / (2 * GRAVITY)
    required = sheet.step(
        "Size needed",
        "Dn = {Φ} × {kT} × {kh} / ({Δ} × {ks}) × 0.035 / {θc} × {V}² / (2 × {g})",
        stability * bank.turbulence_factor * depth / (density * slope) * 0.035 / shields * head,
        "m",
        key="required_size_m",
    )
    edge = required * at_edge / stability
    sheet.step("Size at an edge", "De = {Dn} × {Φe} / {Φ}", edge, "m", key="required_edge_size_m")
    return required, edge, slope


def _escarameia_may(bank: Bank, sheet: Sheet) -> float | None:
    intensity = bank.turbulence_intensity
    if intensity is None:
        return None
    sheet.heading("Size by Escarameia and May")
    slope, offset = bank.cover.turbulence_line
    equation = f"C = {slope} × {{TI}} − {offset}"
    coefficient = sheet.step("Turbulence coefficient", equation, slope * intensity - offset)
    near_bed = (1.04 - 1.48 * intensity) * bank.velocity_m_s
    sheet.step("Velocity near the bed", "Ub = (1.04 − 1.48 × {TI}) × {V}", near_bed, "m/s")
    if bank.side_slope_h_per_v < bank.cover.steepest_h_per_v:
        sheet.warn(
            "Escarameia and May's formula for this cover needs a bank of 1 in {run} or flatter.",
            run=bank.cover.steepest_h_per_v,
        )
    if bank.cover_type == "gabion" and intensity > 0.2:
        sheet.warn("The source gives the formula for gabions up to a turbulence intensity of 0.2.")
    return sheet.step(
        "Size needed",
        "Dt = {C} × {Ub}² / (2 × {g} × ({G} − 1))",
        coefficient * near_bed**2 / (2 * GRAVITY * (bank.specific_gravity - 1)),
        "m",
        key="escarameia_may_size_m",
    )


def _riprap(bank: Bank, slope_factor: float, sheet: Sheet) -> list[Need]:
    run, depth, speed = bank.side_slope_h_per_v, bank.flow_depth_m, bank.velocity_m_s
    density = bank.specific_gravity - 1
    sheet.heading("Other formulas for riprap")
    equation, side = "k1", 1.0
    if run < 4:
        equation = "k1 = min(1, −0.672 + 1.492 × {m} − 0.449 × {m}² + 0.045 × {m}³)"
        side = min(1.0, -0.672 + 1.492 * run - 0.449 * run**2 + 0.045 * run**3)
    sheet.step("Maynord's slope factor", equation, side)
    factors = bank.maynord_safety_factor * bank.maynord_shape_coefficient
    factors *= bank.maynord_velocity_coefficient
    maynord = sheet.step(
        "Maynord",
        "D30 = {Sf} × {Cs} × {Cv} × {h} × ({V} / √(({G} − 1) × {k1} × {g} × {h}))^2.5",
        factors * depth * (speed / sqrt(density * side * GRAVITY * depth)) ** 2.5,
        "m",
        key="maynord_d30_m",
    )
    hec11 = sheet.step(
        "HEC-11",
        "D50 = 0.00594 × {V}³ / (√({h}) × {ks}^1.5) × (1.65 / ({G} − 1))^1.5",
        0.00594 * speed**3 / (sqrt(depth) * slope_factor**1.5) * (1.65 / density) ** 1.5,
        "m",
        key="hec11_d50_m",
    )
    return [
        Need("maynord_ok", "Size, by Maynord", maynord),
        Need("hec11_ok", "Size, by HEC-11", hec11),
    ]
