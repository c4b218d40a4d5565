"""Works that change a section: drainage, a cut at the head and a load at the toe."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.methods.frame import Point
from design.methods.parts.maths import cos, sin
from design.methods.slope.inputs import Bench, Berm, Drains
from design.methods.slope.section import Line, Section, Soil, distinct


class Hole(NamedTuple):
    """A drain in its section. `inward` is 1 where the hill lies to the right, and −1 otherwise."""

    outlet: Point
    tip: Point
    inward: float


def hole_of(ground: Line, drains: Drains) -> Hole:
    """The drain runs towards the top of the ground, from where the face is at its level."""
    top, x = ground.x[ground.y.argmax()], drains.outlet_x_m
    if x is None:
        level = max(drains.outlet_level_m, float(ground.y.min()))
        stations = ground.stations_with(ground.level_line(level))
        low = stations[ground.at(stations) <= level + 1e-6]
        x = float(low[np.abs(low - top).argmin()])
    inward = 1.0 if top >= x else -1.0
    run, rise = (drains.length_m * part(drains.inclination_deg) for part in (cos, sin))
    outlet = x, drains.outlet_level_m
    return Hole(outlet, (x + inward * run, drains.outlet_level_m + rise), inward)


def drained(section: Section, drains: Drains | None) -> Section:
    """Lower the water table along the drains (road slope guide, 4.4.2), but not below them.

    Beyond each end of a drain the fall dies away evenly over its reach.
    """
    water = section.water
    if drains is None or water is None:
        return section
    hole = Line.through(sorted(hole_of(section.ground, drains)[:2]))
    reach = max(drains.reach_m, 0.001)
    knots = np.array([hole.x[0] - reach, *hole.x, hole.x[-1] + reach])
    x = distinct(np.concatenate([water.x, knots, section.ground.x[[0, -1]]]))
    fall = np.interp(x, knots, [0, drains.drawdown_m, drains.drawdown_m, 0])
    lowered = Line(x, water.at(x) - fall).higher_of(hole)
    return replace(section, water=lowered.lower_of(water))


def cut(section: Section, bench: Bench | None) -> Section:
    """Dig down to a level bench, with batters rising from its ends. Loads stay where they are."""
    if bench is None:
        return section
    rise = max(float(section.ground.y.max()) - bench.level_m, 0) + 1
    ground = section.ground.lower_of(_outline(bench, rise))
    water = None if section.water is None else ground.lower_of(section.water)
    return replace(section, ground=ground, water=water)


def filled(section: Section, berm: Berm | None) -> Section:
    """Build a level berm, with batters falling from its ends. It becomes the first soil."""
    if berm is None:
        return section
    fall = max(berm.level_m - float(section.ground.y.min()), 0) + 1
    ground = section.ground.higher_of(_outline(berm, -fall))
    buried = replace(section.soils[0], top=section.ground)
    soils = (Soil(*berm.properties), buried, *section.soils[1:])
    return replace(section, ground=ground, soils=soils)


def _outline(bench: Bench, rise: float) -> Line:
    start, end, level = bench.from_x_m, bench.to_x_m, bench.level_m
    run = abs(rise) * bench.slope_h_per_v
    return Line.through(
        [(start - run, level + rise), (start, level), (end, level), (end + run, level + rise)]
    )
