"""The wall on its base, and each upper part on its joint."""

from itertools import pairwise
from typing import NamedTuple

from design.methods.frame import (
    Point,
    Sheet,
)
from design.methods.gabion_wall.inputs import GabionWall
from design.methods.parts.base_pressure import STATIC, check_wall_base
from design.methods.parts.earth_pressure import coulomb_ka
from design.methods.parts.maths import cos, sin, tan
from design.methods.parts.wall_types import GABION_HEIGHT_M

UNLIMITED_KPA = 1e9  # Bearing is a limit of the ground, and not of a joint.


class Thrust(NamedTuple):
    force_kn_m: float
    dip_deg: float
    at: Point


def calculate(wall: GabionWall, sheet: Sheet) -> Thrust:
    thrust = _check_base(wall, sheet)
    if len(wall.courses) > 1:
        _advise_on_joints(wall, sheet)
    if wall.height_m > GABION_HEIGHT_M:
        sheet.warn("Above {limit} m another type of wall may cost less.", limit=GABION_HEIGHT_M)
    if any(upper.rear_m > lower.rear_m + 1e-6 for lower, upper in pairwise(wall.courses)):
        sheet.warn("A course overhangs at the back, so the fill must be placed as the wall rises.")
    return thrust


def _advise_on_joints(wall: GabionWall, sheet: Sheet) -> None:
    """Check what stands on each joint as a wall of its own."""
    shares = [_joint_utilisation(wall, first) for first in range(1, len(wall.courses))]
    sheet.table(
        "Sliding and overturning at the joints",
        ("On top of course", "Greatest share of a limit"),
        enumerate(shares, start=1),
    )
    known = [share for share in shares if share is not None]
    worst = max(known) if len(known) == len(shares) else None
    note = "An upper part topples, or leans too far to be calculated."
    if not sheet.check("joints_ok", "Joints: greatest share of a limit", worst, "<=", 1, note=note):
        sheet.warn("An upper part misses the limits at its joint, with no help from the lacing.")


def _joint_utilisation(wall: GabionWall, first: int) -> float | None:
    upper = wall.model_copy(
        update={
            "courses": wall.courses[first:],
            "base_friction_coefficient": wall.joint_friction_coefficient,
            "allowable_bearing_kpa": UNLIMITED_KPA,
        }
    )
    if not upper.suits_coulomb:
        return None
    if toe := upper.courses[0].front_offset_m:
        moved = (
            course.model_copy(update={"front_offset_m": course.front_offset_m - toe})
            for course in upper.courses
        )
        upper = upper.model_copy(update={"courses": tuple(moved)})
    sheet = Sheet(upper, record=False)
    _check_base(upper, sheet)
    return sheet.utilisation


def _check_base(wall: GabionWall, sheet: Sheet) -> Thrust:
    weight, moment = _weigh(wall, sheet)
    thrust = _thrust(wall, sheet)
    tilt, base = wall.wall_tilt_deg, wall.courses[0].width_m
    push, down = thrust.force_kn_m * cos(thrust.dip_deg), thrust.force_kn_m * sin(thrust.dip_deg)
    sheet.step("Horizontal part", "Ph = {P} × cos({α} + {δ})", push, "kN/m")
    sheet.step("Vertical part", "Pv = {P} × sin({α} + {δ})", down, "kN/m")

    sheet.heading("Stability")
    load = sheet.step("Vertical load", "V = {W} + {Pv}", weight + down, "kN/m")
    resisting = sheet.step(
        "Resisting moment about the toe",
        "Mr = {Mw} + {Pv} × {xp}",
        moment + down * thrust.at[0],
        "kN·m/m",
    )
    overturning = sheet.step(
        "Overturning moment", "Mo = {Ph} × {yp}", push * thrust.at[1], "kN·m/m"
    )
    if overturning > 0:
        sheet.step(
            "Factor against overturning",
            "Fo = {Mr} / {Mo}",
            resisting / overturning,
            key="fs_overturning",
        )
    normal = sheet.step(
        "Force square to the base",
        "N = {V} × cos({t}) + {Ph} × sin({t})",
        load * cos(tilt) + push * sin(tilt),
        "kN/m",
    )
    shear = sheet.step(
        "Force along the base",
        "T = {Ph} × cos({t}) − {V} × sin({t})",
        push * cos(tilt) - load * sin(tilt),
        "kN/m",
    )
    sliding = None
    if shear > 0:
        sliding = sheet.step(
            "Factor against sliding",
            "Fs = {μ} × {N} / {T}",
            wall.base_friction_coefficient * normal / shear,
            key="fs_sliding",
        )
    check_wall_base(
        sheet,
        STATIC,
        fs_sliding=sliding,
        normal_kn_m=normal,
        net_moment_knm=resisting - overturning,
        width_m=base,
        allowable_kpa=wall.allowable_bearing_kpa,
    )
    return thrust


def _weigh(wall: GabionWall, sheet: Sheet) -> tuple[float, float]:
    sheet.heading("Weight of the wall")
    lines = []
    for i, (course, level) in enumerate(wall.stack, start=1):
        weight = wall.gabion_unit_weight_kn_m3 * course.width_m * course.height_m
        arm, _ = wall.place(course.middle_m, level + course.height_m / 2)
        lines.append((i, course.width_m, course.height_m, weight, arm, weight * arm))
    sheet.table(
        "Courses",
        ("Course", "Width (m)", "Height (m)", "Weight (kN/m)", "Arm (m)", "Moment (kN·m/m)"),
        lines,
    )
    sheet.step("Base width", "B", wall.courses[0].width_m, "m", key="base_width_m")
    area = sheet.step("Area of the section", "A", wall.area_m2, "m²")
    weight = sheet.step(
        "Weight",
        "W = {γg} × {A}",
        wall.gabion_unit_weight_kn_m3 * area,
        "kN/m",
        key="wall_weight_kn_m",
    )
    return weight, sheet.step(
        "Its moment about the toe", "Mw", sum(line[-1] for line in lines), "kN·m/m"
    )


def _thrust(wall: GabionWall, sheet: Sheet) -> Thrust:
    sheet.heading("Earth pressure")
    pit, slope, unit_weight = wall.pit, wall.backfill_slope_deg, wall.unit_weight_kn_m3
    heel_x = sheet.step("Heel from the toe", "xh = {B} × cos({t})", pit.heel[0], "m")
    heel_y = sheet.step("Heel above the toe", "yh = −{B} × sin({t})", pit.heel[1], "m")
    height = sheet.step("Top rear corner above the heel", "Hv", pit.height_m, "m")
    back = sheet.step("Lean of the line between them", "α", wall.back_deg, "°")
    ka = sheet.step(
        "Coulomb's coefficient",
        "Ka = cos({φ} − {α})² / (cos({α})² × cos({α} + {δ}) × (1 + √(sin({φ} + {δ}) × "
        "sin({φ} − {i}) / (cos({α} + {δ}) × cos({α} − {i}))))²)",
        coulomb_ka(
            friction_deg=wall.friction_angle_deg,
            wall_friction_deg=wall.wall_friction_deg,
            back_deg=back,
            slope_deg=slope,
        ),
        key="ka",
    )
    load = sheet.step(
        "Surcharge on the wedge",
        "q′ = {q} × cos({α}) × cos({i}) / cos({α} − {i})",
        wall.surcharge_kpa * cos(back) * cos(slope) / cos(back - slope),
        "kPa",
    )
    thrust = sheet.step(
        "Active thrust",
        "P = {Ka} × ({γ} × {Hv}² / 2 + {q′} × {Hv})",
        ka * (unit_weight * height**2 / 2 + load * height),
        "kN/m",
        key="active_thrust_kn_m",
    )
    rise = sheet.step(
        "Thrust above the heel",
        "h = {Hv} / 3 × ({Hv} + 3 × {q′} / {γ}) / ({Hv} + 2 × {q′} / {γ})",
        height / 3 * (height + 3 * load / unit_weight) / (height + 2 * load / unit_weight),
        "m",
    )
    x = sheet.step(
        "Thrust from the toe", "xp = {xh} − {h} × tan({α})", heel_x - rise * tan(back), "m"
    )
    y = sheet.step(
        "Thrust above the toe", "yp = {yh} + {h}", heel_y + rise, "m", key="thrust_height_m"
    )
    return Thrust(thrust, back + wall.wall_friction_deg, (x, y))
