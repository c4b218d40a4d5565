"""Works that change a section: drainage, a cut at the head and a load at the toe."""

from dataclasses import replace

from design.methods.slope.inputs import Bench, Berm, Drains
from design.methods.slope.section import Line, Section, Soil


def drained(section: Section, drains: Drains | None) -> Section:
    """Lower the water table (road slope guide, 4.4.2), but not below the drains' outlet."""
    water = section.water
    if drains is None or water is None:
        return section
    lowered = water.lowered(drains.drawdown_m).higher_of(water.level_line(drains.outlet_level_m))
    return replace(section, water=water.lower_of(lowered))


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
