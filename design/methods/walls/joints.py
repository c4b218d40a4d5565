"""What stands on each joint or sheet, judged as a wall of its own."""

from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple

from design.methods.frame import Sheet, Text, say
from design.methods.frame.result import Relation
from design.methods.parts.base_pressure import TOPPLES
from design.methods.walls.cases import Case
from design.methods.walls.forces import Force, forces_on, surcharge_on_top, thrust_on
from design.methods.walls.model import Part, Wall
from design.methods.walls.statics import (
    Balance,
    balance,
    effective_width_m,
    figures_of,
    prop,
    resultant_of,
)

SLIDING = say("Sliding")
OVERTURNING = say("Overturning (eccentricity)")
PRESSURE = say("Pressure")
COLUMNS = (
    "Above the base (m)",
    "Width (m)",
    "Thrust (kN/m)",
    "Factor against sliding",
    "Eccentricity (m)",
    "Its limit (m)",
    "Pressure (kPa)",
    "Its limit (kPa)",
)


class Limit(NamedTuple):
    label: Text
    level_m: float
    value: float | None  # None where the part topples.
    relation: Relation
    limit: float
    unit: str

    @property
    def share(self) -> float:
        if self.relation == ">=":
            return self.limit / self.value if self.value else inf
        return inf if self.value is None else self.value / self.limit


def check_joints(wall: Wall, case: Case, sheet: Sheet) -> list[dict[str, Any]]:
    """Check the limit that is nearest to failing on any joint, and give the figures of each."""
    quiet = Sheet(wall.site, record=False)
    limits, figures, rows = [], [], []
    for part in wall.joints:
        thrust = thrust_on(wall, part, case)
        forces = forces_on(wall, part, case, thrust)
        forces += prop(forces, wall, part)
        found = balance(forces, wall, part, quiet)
        offset, pressure = _strength(wall, part, case, found, forces)
        limits += [*_sliding(part, case, found), offset, pressure]
        if sheet.record:
            figures.append(
                figures_of(thrust, found, part, case)
                | {"level_m": part.level_m, "max_bearing_kpa": pressure.value}
                | {"eccentricity_limit_m": offset.limit}
            )
            sizes = part.level_m, part.width_m, thrust.force_kn_m, found.fs_sliding
            rows.append((*sizes, offset.value, offset.limit, pressure.value, pressure.limit))
    if not limits:
        return []
    if sheet.record:
        sheet.table(say("{case}: each joint or sheet", case=case.name), COLUMNS, rows)
    # Where a part topples, its eccentricity says by how much and its pressure says nothing.
    measured = [each for each in limits if each.value is not None or each.label is not PRESSURE]
    worst = max(measured, key=lambda each: each.share)
    template = (
        "{check} on the sheet {level} m above the base"
        if wall.of_soil
        else "{check} at the joint {level} m above the base"
    )
    label = say(template, check=worst.label, level=worst.level_m)
    sheet.check("joints_ok", label, *worst[2:], note=TOPPLES, case=case.name)
    return figures


def _sliding(part: Part, case: Case, found: Balance) -> Iterator[Limit]:
    if found.fs_sliding is not None:
        yield Limit(SLIDING, part.level_m, found.fs_sliding, ">=", case.limits.sliding, "")


def _strength(
    wall: Wall, part: Part, case: Case, found: Balance, forces: list[Force]
) -> tuple[Limit, Limit]:
    """The eccentricity and the pressure. A bonded joint may take a little tension."""
    width, normal, contact = part.width_m, found.resultant.normal_kn_m, part.contact
    most = width * case.limits.eccentricity_share
    pressure = found.pressure.greatest_kpa if found.pressure else None
    if wall.of_soil:
        load = resultant_of(forces + surcharge_on_top(wall), wall, part)
        loaded = effective_width_m(load, wall, part)
        pressure = load.normal_kn_m / loaded if loaded else None
    elif contact.tension_kpa and found.offset_m is not None:
        uncracked = width / 6 * (1 + contact.tension_kpa * width / normal)
        most = max(most, uncracked)
        if found.offset_m <= uncracked:
            pressure = normal / width * (1 + 6 * found.offset_m / width)
    assert contact.allowable_kpa
    allowed = contact.allowable_kpa * (1 if wall.of_soil else case.limits.bearing_relief)
    return (
        Limit(OVERTURNING, part.level_m, found.offset_m, "<=", most, "m"),
        Limit(PRESSURE, part.level_m, pressure, "<=", allowed, "kPa"),
    )
