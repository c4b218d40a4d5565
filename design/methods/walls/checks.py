"""Judge a wall in every load case, and write the working and the checks on its sheet."""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

from design.methods.frame import Output, Sheet, say
from design.methods.parts.base_pressure import TOPPLES
from design.methods.walls.bearing import Bearing, bearing, foundations
from design.methods.walls.cases import Case, declare_missing, load_cases
from design.methods.walls.forces import Force, Thrust, forces_on, surcharge_on_top, thrust_on
from design.methods.walls.joints import check_joints
from design.methods.walls.model import Wall
from design.methods.walls.overall import Slip, required_fs, slip_above, slip_under
from design.methods.walls.statics import (
    Balance,
    balance,
    effective_width_m,
    figures_of,
    prop,
    resultant_of,
)

LIFTED = "The thrust lifts the wall off its base."

OUTPUTS = {
    "fs_overall": Output("Least factor of overall stability"),
    "load_cases": Output("The figures of each load case"),
    "sliding_ok": Output("Sliding passes"),
    "eccentricity_ok": Output("Eccentricity passes"),
    "bearing_ok": Output("Bearing passes"),
    "overall_ok": Output("Overall stability passes"),
}
BASE_OUTPUTS = {
    "fs_sliding": Output("Factor against sliding, dry"),
    "fs_overturning": Output("Factor against overturning, dry"),
    "eccentricity_m": Output("Eccentricity towards the toe, dry", "m"),
    "max_bearing_kpa": Output("Greatest base pressure, dry", "kPa"),
    "min_bearing_kpa": Output("Least base pressure, dry", "kPa"),
}
NOT_CHECKED = (
    "Settlement, scour at the toe, and an earthquake while the ground is wet.",
    "Layers, weak seams, and water that rises with the hillside behind. The natural ground is "
    "taken as one soil and that water as level. Use Slope stability for those.",
)
DEPARTURES = (
    "The guide checks overall stability and an earthquake only for some walls, and leaves out "
    "water. Here every wall needs a dry, a wet and an earthquake case, with the limits of its "
    "table 6.2.5.",
    "The guide has limits for an earthquake but no formula. A pseudo-static wedge is used. The "
    "soil's thrust acts at the centroid of its pressure, and what a surcharge or an earthquake "
    "adds acts at half the height.",
    "Water behind the wall pushes on its back and lifts its base, by nothing at the toe. The "
    "ground in front gives no passive resistance.",
    "Bearing capacity is Vesić's, on the effective width, with his factors for an inclined load "
    "and a slope in front. Cohesion earns no relief from the inclination, and its slope factor is "
    "that of weightless ground.",
)
BONDED_JOINTS = (
    "The guide checks no joint. One is checked in each metre of height, with a friction of 0.7. "
    "Concrete is assumed to allow 200 kPa in shear and tension and 4,000 in compression, and "
    "mortared stone 50 and 1,000."
)


class Outcome(NamedTuple):
    """Of one load case."""

    case: Case
    thrust: Thrust
    base: Balance
    slip: Slip | None = None
    above: Slip | None = None


class Judged(NamedTuple):
    wall: Wall
    outcomes: tuple[Outcome, ...]  # The dry case is the first.


def judge(wall: Wall, sheet: Sheet, also: Callable[[Case], None] | None = None) -> Judged:
    """`also` makes the checks of one case that only this kind of wall has.

    A sheet that keeps no record is a sizing's first look: it stops at a case that fails, and
    searches for no slip.
    """
    declare_missing(wall.site, wall.height_m, sheet)
    cases = load_cases(wall, sheet)
    searches = (wall.site.hillside or wall.nails) and wall.rise_m < inf
    outcomes, figures = [], {}
    for case in cases:
        outcome, found = _check_base(wall, case, sheet)
        outcomes.append(outcome)
        if also and (sheet.record or sheet.passes):
            also(case)
        if sheet.record or sheet.passes:
            found["joints"] = check_joints(wall, case, sheet)
        if not (sheet.record or sheet.passes):
            break
        if sheet.record and searches:
            outcomes[-1] = _check_overall(wall, outcome, sheet, found)
        figures[case.key] = found
    sheet.let("B", wall.parts[0].width_m)
    if sheet.record:
        sheet.output("load_cases", figures)
        factors = [each.slip.fs for each in outcomes if each.slip]
        sheet.output("fs_overall", min(factors, default=None))
    return Judged(wall, tuple(outcomes))


def _check_base(wall: Wall, case: Case, sheet: Sheet) -> tuple[Outcome, dict[str, Any]]:
    part, limits = wall.parts[0], case.limits
    thrust = thrust_on(wall, part, case)
    forces = forces_on(wall, part, case, thrust)
    forces += prop(forces, wall, part)
    if sheet.record:
        _write_forces(case, thrust, forces, sheet)
    base = balance(forces, wall, part, sheet)
    figures = figures_of(thrust, base, part, case)
    sheet.check(
        "sliding_ok",
        "Sliding",
        base.fs_sliding,
        ">=",
        limits.sliding,
        if_none=True,
        note="No net force acts outwards along the base.",
        case=case.name,
    )
    sheet.check(
        "eccentricity_ok",
        "Overturning (eccentricity)",
        base.offset_m,
        "<=",
        part.width_m * limits.eccentricity_share,
        "m",
        note=LIFTED,
        case=case.name,
    )
    if (allowable := part.contact.allowable_kpa) is not None:
        load = resultant_of(forces + surcharge_on_top(wall), wall, part)
        width = effective_width_m(load, wall, part)
        pressure = base.pressure.greatest_kpa if base.pressure else None
        if wall.of_soil and width:
            pressure = figures["max_bearing_kpa"] = load.normal_kn_m / width
        limit = allowable * limits.bearing_relief
        label = "Pressure under the base"
        sheet.check("bearing_ok", label, pressure, "<=", limit, "kPa", note=TOPPLES, case=case.name)
    if found := _check_capacity(wall, case, forces, sheet):
        figures |= {"fs_bearing": found.fs, "inclination_factor": found.inclination_factor}
    return Outcome(case, thrust, base), figures


def _write_forces(case: Case, thrust: Thrust, forces: list[Force], sheet: Sheet) -> None:
    fill, wedge = thrust.backfill, thrust.wedge
    sheet.table(
        say("{case}: forces on the wall", case=case.name),
        ("Force", "Down, V (kN/m)", "Outwards, H (kN/m)", "From the toe, x (m)", "Above it, y (m)"),
        ((label, down, out, *at) for label, down, out, at in forces),
    )
    sheet.heading(say("{case}: the wall on its base", case=case.name))
    sheet.step("Height of the back that the earth pushes on", "Hb", fill.height_m, "m")
    sheet.step("Wall friction angle", "δw", fill.wall_friction_deg, "°")
    sheet.step("Dip of the thrust: that, and the lean of the back", "δp", thrust.dip_deg, "°")
    sheet.step("Slip plane that gives most thrust", "ωp", wedge.angle_deg, "°")
    sheet.step("Effective weight of that wedge and its surcharge", "Ww", wedge.weight_kn_m, "kN/m")
    sheet.let("φw", fill.friction_deg, "°")
    sheet.let("kw", case.kh)
    sheet.step(
        "Thrust of the wedge",
        "Pw = {Ww} × (sin({ωp} − {φw}) + {kw} × cos({ωp} − {φw})) / cos({ωp} − {φw} − {δp})"
        if wedge.thrust_kn_m
        else "Pw",
        wedge.thrust_kn_m,
        "kN/m",
    )
    sheet.step("Height of the whole thrust above the toe", "yp", thrust.at[1], "m")


def _check_capacity(wall: Wall, case: Case, forces: list[Force], sheet: Sheet) -> Bearing | None:
    """On the weaker of the grounds entered, with any surcharge on the wall."""
    part, grounds = wall.parts[0], foundations(wall)
    if not grounds:
        return None
    load = resultant_of(forces + surcharge_on_top(wall), wall, part)
    ground, found = grounds[0], None
    if width := effective_width_m(load, wall, part):
        if len(grounds) > 1:
            quiet = Sheet(wall.site, record=False)
            ground = min(
                grounds, key=lambda g: bearing(wall, g, case, load, width, quiet).fs / g.required_fs
            )
        if sheet.record:
            sheet.heading(say("{case}: bearing capacity", case=case.name))
        found = bearing(wall, ground, case, load, width, sheet)
    sheet.check(
        "bearing_ok" if part.contact.allowable_kpa is None else "bearing_capacity_ok",
        "Bearing capacity",
        found.fs if found else None,
        ">=",
        ground.required_fs / case.limits.bearing_relief,
        note=TOPPLES,
        case=case.name,
    )
    return found


def _check_overall(wall: Wall, outcome: Outcome, sheet: Sheet, figures: dict[str, Any]) -> Outcome:
    case = outcome.case
    slip, limit = slip_under(wall, case), required_fs(wall, case)
    sheet.check(
        "overall_ok",
        "Overall stability" if wall.site.hillside else "Slips through the toe",
        slip.fs if slip else None,
        ">=",
        limit,
        note="No slip could be solved.",
        case=case.name,
    )
    if slip:
        figures |= {"fs_overall": slip.fs, "fs_overall_bishop": slip.fs, "slip_m": slip.line.points}
    above = None if case.key == "wet" else slip_above(wall, case)
    if above:
        figures["fs_slope_above"] = above.fs
        label = "The slope above the wall"
        sheet.check("slope_above_ok", label, above.fs, ">=", limit, case=case.name)
    return outcome._replace(slip=slip, above=above)


def output_base(base: Balance, sheet: Sheet) -> None:
    """Set the `BASE_OUTPUTS`."""
    figures = base.fs_sliding, base.fs_overturning, base.resultant.eccentricity_m
    for key, value in zip(BASE_OUTPUTS, (*figures, *(base.pressure or (None, None))), strict=True):
        sheet.output(key, value)
