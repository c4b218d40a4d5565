"""Each sheet, and then the reinforced block as a whole."""

from typing import NamedTuple

from design.methods.frame import Sheet, say
from design.methods.geotextile_wall.inputs import LEAST_GRIP_M, GeotextileWall, Lift
from design.methods.parts.base_pressure import TOPPLES
from design.methods.parts.earth_pressure import rankine_ka
from design.methods.parts.maths import cos, sin, tan


class Found(NamedTuple):
    fabric_m: float
    area_m2: float
    thrust_kn_m: float
    arm_m: float


class Need(NamedTuple):
    """What one sheet must do, in the order of the printed table."""

    depth_m: float
    tension_kn_m: float
    in_wedge_m: float
    anchorage_m: float
    needed_m: float
    length_m: float
    fabric_m: float


def calculate(wall: GeotextileWall, sheet: Sheet) -> Found:
    lifts, load = wall.lifts, wall.surcharge_kpa
    sheet.heading("The sheets")
    height = sheet.step("Height", "H", wall.height_m, "m", key="height_m")
    fabric = _check_sheets(wall, lifts, sheet)

    sheet.heading("Thrust on the block")
    unit_weight = sheet.let("γb", wall.backfill_unit_weight_kn_m3 or wall.unit_weight_kn_m3)
    friction = sheet.let("φb", wall.backfill_friction_angle_deg or wall.friction_angle_deg, "°")
    ka = sheet.step(
        "Rankine's coefficient",
        "Ka = (1 − sin({φb})) / (1 + sin({φb}))",
        rankine_ka(friction),
        key="ka",
    )
    thrust = sheet.step(
        "Thrust of the soil",
        "P = {Ka} × {γb} × {H}² / 2",
        ka * unit_weight * height**2 / 2,
        "kN/m",
        key="active_thrust_kn_m",
    )
    push = sheet.step(
        "Horizontal part", "Ph = {P} × cos({δ})", thrust * cos(wall.thrust_inclination_deg), "kN/m"
    )
    down = sheet.step(
        "Vertical part", "Pv = {P} × sin({δ})", thrust * sin(wall.thrust_inclination_deg), "kN/m"
    )
    extra = sheet.step(
        "Thrust of the surcharge", "Pq = {Ka} × {q} × {H}", ka * load * height, "kN/m"
    )

    sheet.heading("Stability")
    base = sheet.step("Base width", "B", lifts[-1].length_m, "m")
    area = sheet.step(
        "Area of the block",
        "A = Σ Sv L",
        sum(lift.spacing_m * lift.length_m for lift in lifts),
        "m²",
    )
    weight = sheet.step(
        "Weight", "W = {γ} × {A}", wall.unit_weight_kn_m3 * area, "kN/m", key="wall_weight_kn_m"
    )
    moment = sheet.step(
        "Its moment about the toe",
        "Mw = Σ γ Sv L² / 2",
        wall.unit_weight_kn_m3 * sum(lift.spacing_m * lift.length_m**2 / 2 for lift in lifts),
        "kN·m/m",
    )
    sliding = sheet.step(
        "Factor against sliding",
        "Fs = ({ca} × {B} + ({W} + {Pv}) × tan({δb})) / ({Ph} + {Pq})",
        (wall.base_adhesion_kpa * base + (weight + down) * tan(wall.base_friction_deg))
        / (push + extra),
        key="fs_sliding",
    )
    arm = wall.vertical_thrust_arm_m
    if arm is None:
        arm = next(lift.length_m for lift in lifts if lift.depth_m >= 2 * height / 3 - 1e-9)
    sheet.step("Arm of the vertical part", "a", arm, "m")
    resisting = sheet.step(
        "Resisting moment", "Mr = {Mw} + {Pv} × {a}", moment + down * arm, "kN·m/m"
    )
    overturning = sheet.step(
        "Overturning moment",
        "Mo = {Ph} × {H} / 3 + {Pq} × {H} / 2",
        push * height / 3 + extra * height / 2,
        "kN·m/m",
    )
    ratio = sheet.step(
        "Factor against overturning",
        "Fo = {Mr} / {Mo}",
        resisting / overturning,
        key="fs_overturning",
    )
    sheet.check("sliding_ok", "Sliding", sliding, ">=", 1.5)
    sheet.check("overturning_ok", "Overturning", ratio, ">=", 2.5)
    _check_bearing(wall, sheet, weight + down, resisting - overturning)
    if wall.thrust_inclination_deg:
        sheet.warn("Inclining a Rankine thrust is generous. Check the wall with δ = 0 as well.")
    return Found(fabric, area, thrust, arm)


def _check_sheets(wall: GeotextileWall, lifts: list[Lift], sheet: Sheet) -> float:
    strength, unit_weight, height = (
        wall.allowable_tension_kn_m,
        wall.unit_weight_kn_m3,
        wall.height_m,
    )
    ka = sheet.step(
        "Coefficient of the fill",
        "K = (1 − sin({φ})) / (1 + sin({φ}))",
        rankine_ka(wall.friction_angle_deg),
    )
    grip = tan(
        sheet.step(
            "Friction on a sheet",
            "δi",
            wall.interface_friction_deg or 2 * wall.friction_angle_deg / 3,
            "°",
        )
    )
    spread = tan(45 - wall.friction_angle_deg / 2)
    needs = []
    for depth, spacing, length in lifts:
        tension = ka * (unit_weight * depth + wall.surcharge_kpa) * spacing
        in_wedge = max(0.0, height - depth) * spread
        anchorage = strength / (2 * unit_weight * depth * grip)
        fabric = length + spacing + max(anchorage / 2, LEAST_GRIP_M)
        needs.append(
            Need(
                depth,
                tension,
                in_wedge,
                anchorage,
                in_wedge + max(anchorage, LEAST_GRIP_M),
                length,
                fabric,
            )
        )
    sheet.table(
        "Sheets",
        (
            "Depth z (m)",
            "T = K (γ z + q) Sv (kN/m)",
            "Lr = (H − z) tan(45° − φ/2) (m)",
            "Le = Ta / (2 γ z tan δi) (m)",
            "Needed, Lr + max(Le, 1) (m)",
            "Length L (m)",
            "Fabric, L + Sv + max(Le/2, 1) (m)",
        ),
        needs,
    )
    tension = sheet.step("Greatest tension", "T", max(need.tension_kn_m for need in needs), "kN/m")
    rupture = sheet.step(
        "Factor against rupture", "Fr = {Ta} / {T}", strength / tension, key="fs_rupture"
    )
    sheet.step(
        "Greatest length needed",
        "Ln",
        max(need.needed_m for need in needs),
        "m",
        key="required_length_m",
    )
    tightest = min(needs, key=lambda need: need.length_m / need.needed_m)
    label = say("Length of the sheet at a depth of {depth} m", depth=tightest.depth_m)
    sheet.check("length_ok", label, tightest.length_m, ">=", tightest.needed_m, "m")
    sheet.check("rupture_ok", "Rupture of a sheet", rupture, ">=", 1.4)
    return sheet.step(
        "Fabric in the section",
        "Lf",
        sum(need.fabric_m for need in needs),
        "m",
        key="fabric_length_m",
    )


def _check_bearing(
    wall: GeotextileWall, sheet: Sheet, load_kn_m: float, net_moment_knm: float
) -> None:
    sheet.heading("Bearing")
    base, surcharge = wall.layers[-1].length_m, wall.surcharge_kpa
    top = sheet.step("Top width", "Lt", wall.layers[0].length_m, "m")
    load = sheet.step(
        "Load on the base", "V = {W} + {Pv} + {q} × {Lt}", load_kn_m + surcharge * top, "kN/m"
    )
    eccentricity = sheet.step(
        "Eccentricity",
        "e = {B} / 2 − ({Mr} + {q} × {Lt}² / 2 − {Mo}) / {V}",
        base / 2 - (net_moment_knm + surcharge * top**2 / 2) / load,
        "m",
        key="eccentricity_m",
    )
    width = sheet.step(
        "Effective width", "B′ = {B} − 2 × max({e}, 0)", base - 2 * max(eccentricity, 0), "m"
    )

    def capacity(width_m: float) -> float:
        return (
            wall.foundation_cohesion_kpa * wall.bearing_factor_nc
            + wall.foundation_unit_weight_kn_m3 * width_m * wall.bearing_factor_ngamma / 2
        )

    factor = None
    if width > 0:
        pressure = sheet.step(
            "Base pressure", "σ = {V} / {B′}", load / width, "kPa", key="max_bearing_kpa"
        )
        factor = sheet.step(
            "Factor against bearing failure",
            "Fb = ({cf} × {Nc} + {γf} × {B′} × {Nγ} / 2) / {σ}",
            capacity(width) / pressure,
            key="fs_bearing",
        )
    sheet.step(
        "The lecture's factor, for comparison only",
        "Fu = ({cf} × {Nc} + {γf} × {B} × {Nγ} / 2) / ({γ} × {H} + {q})",
        capacity(base) / (wall.unit_weight_kn_m3 * wall.height_m + surcharge),
        key="fs_bearing_uniform",
    )
    sheet.check(
        "eccentricity_ok", "Eccentricity towards the toe", eccentricity, "<=", base / 6, "m"
    )
    sheet.check("bearing_ok", "Bearing", factor, ">=", 2.0, note=TOPPLES)
    if eccentricity < -base / 6:
        sheet.warn("The resultant lies behind the middle third, so the block leans on the soil.")
