"""The forces on a barrier in one scenario, and its factors against sliding, tipping and sinking."""

from math import inf
from typing import NamedTuple

from design.methods.barrier.inputs import Barrier
from design.methods.barrier.scenarios import Scenario
from design.methods.frame import Sheet, say
from design.methods.frame.text import Words
from design.methods.parts.maths import GRAVITY, cos, sin, tan

WATER_KN_M3 = GRAVITY


class Force(NamedTuple):
    label: Words
    formula: str
    kn_m: float
    arm_m: float


class Balance(NamedTuple):
    """A factor is None where nothing acts that way; the pressure, where the barrier topples."""

    scenario: Scenario
    horizontal_force_kn_m: float
    fs_sliding: float | None
    fs_overturning: float | None
    eccentricity_m: float | None
    max_bearing_kpa: float | None
    fs_bearing: float | None
    utilisation: float  # The greatest of demand over capacity among the checks.


def balance(barrier: Barrier, scenario: Scenario, sheet: Sheet) -> Balance:
    width, key = barrier.base_width_m, barrier.key_depth_m
    sheet.heading(scenario.name)
    sheet.step("Depth of debris at rest", "Hs", scenario.static_m, "m")
    sheet.step("Thickness of the surge", "h", scenario.surge_m, "m")
    sheet.step("Partial factor on strength", "γm", scenario.strength_factor)
    sheet.step("Active coefficient", "Ka", scenario.active)
    sheet.step("Passive coefficient", "Kp", scenario.passive)
    back = key + barrier.back_height_m
    sheet.step("Height of the back", "Hb = {dk} + {t} + {h3}", back, "m")
    pushes, weights = _pushes(barrier, scenario, back), _weights(barrier, scenario)
    sheet.table(
        say("Forces: {scenario}", scenario=scenario.name),
        ("Force", "Direction", "Formula", "Size (kN/m)", "Arm (m)", "Moment (kN·m/m)"),
        (
            (f.label, direction, f.formula, f.kn_m, f.arm_m, f.kn_m * f.arm_m)
            for direction, forces in (("Downstream", pushes), ("Down", weights))
            for f in forces
            if f.kn_m
        ),
    )
    push = sheet.step("Sum of the forces downstream", "ΣP", sum(f.kn_m for f in pushes), "kN/m")
    tipping = sheet.step("Their moment", "Mp", sum(f.kn_m * f.arm_m for f in pushes), "kN·m/m")
    down = sheet.step("Sum of the forces down", "ΣW", sum(f.kn_m for f in weights), "kN/m")
    holding = sheet.step("Their moment", "Mw", sum(f.kn_m * f.arm_m for f in weights), "kN·m/m")
    level = cos(barrier.nail_inclination_deg)
    nails = zip(barrier.nail_forces_kn_m, barrier.nail_heights_m, strict=True)
    pull = level * sum(barrier.nail_forces_kn_m)
    sheet.step("Pull of the nails", "Th = Σ T cos i", pull, "kN/m")
    tied = level * sum(force * height for force, height in nails)
    sheet.step("Its moment", "Mt = Σ T y cos i", tied, "kN·m/m")

    sheet.let("γw", WATER_KN_M3)
    uplift = WATER_KN_M3 * back * width / 2
    sheet.step("Uplift", "U = {γw} × {Hb} × {B} / 2", uplift, "kN/m")
    normal = sheet.step("Load on the base", "N = {ΣW} − {U}", down - uplift, "kN/m")
    passive = scenario.passive * (barrier.unit_weight_kn_m3 - WATER_KN_M3) * key**2 / 4
    sheet.step("Half the passive force", "Pp = {Kp} × ({γ} − {γw}) × {dk}² / 4", passive, "kN/m")
    horizontal = sheet.step("Net force downstream", "H = {ΣP} − {Pp}", push - passive, "kN/m")
    friction = max(normal + barrier.base_soil_weight_kn_m, 0) * tan(barrier.base_friction_angle_deg)
    grip = sheet.step(
        "Resistance to sliding",
        "R = (max({N} + {Ws}, 0) × tan({φ}) + {c} × {B}) / {γm} + {Th}",
        (friction + barrier.base_cohesion_kpa * width) / scenario.strength_factor + pull,
        "kN/m",
    )
    overturning = tipping + uplift * 2 * width / 3
    sheet.step("Overturning moment", "Mo = {Mp} + {U} × 2 × {B} / 3", overturning, "kN·m/m")
    resisting = sheet.step("Resisting moment", "Mr = {Mw} + {Mt}", holding + tied, "kN·m/m")

    sliding = tipping_factor = None
    if horizontal > 0:
        sliding = sheet.step("Factor against sliding", "Fs = {R} / {H}", grip / horizontal)
    if overturning > 0:
        ratio = resisting / overturning
        tipping_factor = sheet.step("Factor against overturning", "Fo = {Mr} / {Mo}", ratio)
    eccentricity, pressure, bearing = _bearing(barrier, normal, resisting - overturning, sheet)
    strains = [1 / f if f else inf for f in (sliding, tipping_factor, bearing) if f is not None]
    strains.append(inf if eccentricity is None else 6 * abs(eccentricity) / barrier.bearing_width_m)
    return Balance(
        scenario, horizontal, sliding, tipping_factor, eccentricity, pressure, bearing, max(strains)
    )


def _bearing(
    barrier: Barrier, normal_kn_m: float, moment_knm: float, sheet: Sheet
) -> tuple[float | None, float | None, float | None]:
    """The eccentricity, a uniform pressure on the effective width, and the factor on it."""
    if normal_kn_m <= 0:
        return None, None, None
    width = barrier.bearing_width_m
    sheet.step("Bearing width", "Bb = {B} + ({t} + {h3}) × cos({θ}) / sin({θ})", width, "m")
    offset = width / 2 - moment_knm / normal_kn_m
    sheet.step("Eccentricity", "e = {Bb} / 2 − ({Mr} − {Mo}) / {N}", offset, "m")
    if abs(offset) >= width / 2:
        return offset, None, None
    pressure = normal_kn_m / (width - 2 * abs(offset))
    sheet.step("Bearing pressure", "q = {N} / ({Bb} − 2 × abs({e}))", pressure, "kPa")
    if barrier.bearing_capacity_kpa is None:
        return offset, pressure, None
    factor = barrier.bearing_capacity_kpa / pressure
    return offset, pressure, sheet.step("Factor on bearing", "Fq = {qu} / {q}", factor)


def _pushes(barrier: Barrier, scenario: Scenario, back_m: float) -> list[Force]:
    """Water stands at the top of the soil and of the debris, which presses as a fluid."""
    slab, key, weight = barrier.base_thickness_m, barrier.key_depth_m, barrier.unit_weight_kn_m3
    static, surge, factor = scenario.static_m, scenario.surge_m, barrier.surcharge_factor
    above_back = max(0, static + surge - barrier.back_slab_height_m)
    return [
        Force("Surge", "Fd", scenario.debris_kn_m, slab + static + surge / 2),
        Force("Boulders", "Fb", scenario.boulder_kn_m, slab + static + surge),
        Force("Drag", "Fτ", scenario.drag_kn_m, slab + static),
        Force(
            "Soil and water on the back",
            "(Ka (γ − γw) + γw) Hb² / 2",
            (scenario.active * (weight - WATER_KN_M3) + WATER_KN_M3) * back_m**2 / 2,
            back_m / 3 - key,
        ),
        Force(
            "Surcharge on the back",
            "Ka fq γ (Hs + h − h3) Hb",
            scenario.active * factor * weight * above_back * back_m,
            back_m / 2 - key,
        ),
        Force("Debris at rest", "γ Hs² / 2", weight * static**2 / 2, slab + static / 3),
        Force(
            "Surge as surcharge", "fq γ h Hs", factor * weight * surge * static, slab + static / 2
        ),
    ]


def _weights(barrier: Barrier, scenario: Scenario) -> list[Force]:
    """The moving surge is a live load, so its weight never helps."""
    heel, face, cot = barrier.base_width_m, barrier.impact_face_offset_m, barrier.back_cot
    weight, static, back = barrier.unit_weight_kn_m3, scenario.static_m, barrier.back_slab_height_m
    against = min(static, back)
    parts = zip(barrier.weights_kn_m, barrier.weight_arms_m, strict=True)
    nails = zip(barrier.nail_forces_kn_m, barrier.nail_heights_m, strict=True)
    dip = sin(barrier.nail_inclination_deg)
    return [
        *(Force(say("Structure {n}", n=i), "", *part) for i, part in enumerate(parts, 1)),
        Force(
            "Debris on the base",
            "γ (B − x0) Hs",
            weight * (heel - face) * static,
            (heel + face) / 2,
        ),
        Force(
            "Debris against the back slab",
            "γ min(Hs, h3)² cot θ / 2",
            weight * against**2 * cot / 2,
            heel + against * cot / 3,
        ),
        Force(
            "Debris above the back slab",
            "γ h3 (Hs − h3) cot θ",
            weight * back * cot * (static - against),
            heel + back * cot / 2,
        ),
        *(
            Force(say("Nail row {n}", n=i), "T sin i", force * dip, heel + height * cot)
            for i, (force, height) in enumerate(nails, 1)
        ),
    ]
