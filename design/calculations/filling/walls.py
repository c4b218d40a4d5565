"""A wall's height, its soils, its water, and the ground in front and behind, from a section."""

from collections.abc import Mapping
from math import ceil, inf
from typing import Any

from django.utils.translation import gettext as _

from design.calculations.filling.place import Fact, Facts, Place, of_soil, strength
from design.calculations.filling.shapes import Stand
from design.calculations.form.lists import number_text
from design.calculations.form.texts import Fields, find
from inventory.ground.geometry import level_at

HEIGHTS = ("height_m", "wall.height_m")
EMBEDMENTS = ("earthworks.embedment_m", "wall.embedment_m")
MOST_COURSES = 10
# A slope that is higher than a wall's inputs allow is cut off there.
MOST_BEHIND_M, MOST_IN_FRONT_M, MOST_BERM_M = 100, 200, 100


def _up(value: float) -> float:
    return ceil(round(value * 10, 1)) / 10


def of_height(fields: Fields, height_m: float) -> dict[str, Any]:
    """Give the inputs that make a wall this high. Gabion courses get widths to start from."""
    if find(fields, "courses") and height_m <= MOST_COURSES:
        count = ceil(height_m)
        widths = [1 + (count - 1 - level) / 2 for level in range(count)]
        rows = [{"width_m": w, "height_m": 1, "front_offset_m": widths[0] - w} for w in widths]
        return {"courses": rows}
    return {path: height_m for path in HEIGHTS if find(fields, path)}


def _positive(value: Any) -> float | None:
    return value if isinstance(value, int | float) and 0 < value < 1000 else None


def height_in(inputs: Mapping[str, Any]) -> float | None:
    """Read a wall's height from its inputs by path, which may be unfinished."""
    for path, each, times in (("courses", "height_m", ""), ("layers", "spacing_m", "count")):
        if isinstance(rows := inputs.get(path), list) and all(isinstance(r, dict) for r in rows):
            heights = [(_positive(r.get(each)) or 0) * (_positive(r.get(times)) or 1) for r in rows]
            return _positive(sum(heights))
    return next(filter(None, (_positive(inputs.get(path)) for path in HEIGHTS)), None)


def wall_facts(place: Place, fields: Fields, chosen: Mapping[str, Any], notes: list[str]) -> Facts:
    """Give the facts for a wall. `chosen` has the inputs that the engineer gave, by path."""
    buried = next(
        (
            value if isinstance(value := chosen.get(path), int | float) else field.default
            for path in EMBEDMENTS
            if (field := find(fields, path))
        ),
        0.0,
    )
    assert isinstance(buried, int | float)
    height, facts = height_in(chosen), {}
    toe = place.toe_offset_m
    if toe is None:
        toe = place.side.usual_toe(height and height - buried)
    if toe is None:
        notes.append(
            _("The section does not show where the wall stands. Give its height or its toe.")
        )
        return {}
    stand = Stand(place.side, toe)
    told = {"section": place.name, "offset": number_text(round(toe, 1))}
    source = _("%(section)s, with the toe at offset %(offset)s m") % told
    if height is None and stand.retained_m:
        inputs = of_height(fields, _up(stand.retained_m + buried))
        facts, height = {path: Fact(v, source) for path, v in inputs.items()}, height_in(inputs)
    if not place.side.rises:
        notes.append(_("The road is behind this wall. Enter its traffic as a surcharge."))
    if height is None:
        notes.append(_("The ground in front and behind is filled in once the wall has a height."))
    else:
        shape = _shape(stand, height, buried, notes)
        facts |= {path: Fact(value, source) for path, value in shape.items()}
        facts |= _water(place, stand, height, buried)
    return facts | _soils(place, stand, fields, height or 1.0, buried)


def _shape(stand: Stand, height: float, buried: float, notes: list[str]) -> dict[str, float]:
    behind, front = stand.behind(height - buried), stand.in_front(height)
    values = {
        "backfill_slope_deg": _up(behind.angle_deg),
        "embankment_height_m": min(_up(behind.height_m), MOST_BEHIND_M),
    }
    if stand.side.rises and stand.back[-1][1] > max(z for _u, z in stand.back[:-1] or [[0, inf]]):
        notes.append(_("The section ends on rising ground, so the slope behind may be higher."))
    if front is None:
        notes.append(_("The section ends too near the wall to show the ground in front."))
        return values
    return values | {
        "hillside.slope_deg": _up(front.angle_deg),
        "hillside.slope_height_m": min(_up(front.height_m), MOST_IN_FRONT_M),
        "hillside.berm_m": min(abs(_up(-front.run_up_m)), MOST_BERM_M),
    }


def _back_of(stand: Stand, height: float) -> float:
    """Give the offset at which the ground behind a wall is sampled."""
    return stand.toe + stand.uphill * min(height, stand.back[-1][0])


def _water(place: Place, stand: Stand, height: float, buried: float) -> Facts:
    if place.water is None:
        return {}
    line, source, _is_of_section = place.water
    found = level_at(line, _back_of(stand, height)) - (stand.level - buried)
    depth = max(round(stand.level - level_at(line, stand.toe), 1), 0.0)
    least = _("a third of the height, for choked drains, as %(source)s is lower") % {
        "source": source
    }
    return {
        "water_height_m": Fact(
            min(_up(max(found, height / 3)), height), source if found >= height / 3 else least
        ),
        "hillside.water_depth_m": Fact(min(depth, MOST_IN_FRONT_M), source),
    }


def _soils(place: Place, stand: Stand, fields: Fields, height: float, buried: float) -> Facts:
    """Take the soil at the base, and the weakest of those behind and of those beneath."""
    base = stand.level - buried
    retained = place.soils(_back_of(stand, height), base)
    behind = min(retained, key=lambda soil: soil["friction_angle_deg"] or 0, default=None)
    beneath = min(place.soils(stand.toe, base - height), key=strength, default=None)
    founded = place.soil_at(stand.toe, buried)
    within = "wall." if find(fields, "wall") else ""
    # Reinforced fill is brought in, and only what lies behind it is the site's.
    is_reinforced = find(fields, f"{within}backfill_friction_angle_deg")
    retaining = f"{within}backfill_" if is_reinforced else ""
    is_nailed = find(fields, "nail_length_m")
    facts = of_soil(
        behind,
        unit_weight_kn_m3=f"{retaining}unit_weight_kn_m3",
        friction_angle_deg=f"{retaining}friction_angle_deg",
    )
    if is_nailed or place.side.rises:  # Below the road it is fill, which has no cohesion.
        least = min(retained, key=lambda soil: soil["cohesion_kpa"] or 0, default=None)
        path = "cohesion_kpa" if is_nailed else "hillside.cohesion_behind_kpa"
        facts |= of_soil(least, cohesion_kpa=path)
    names = ("unit_weight_kn_m3", "cohesion_kpa", "friction_angle_deg")
    facts |= of_soil(beneath, **{name: f"hillside.{name}" for name in names})
    facts |= of_soil(
        founded,
        allowable_bearing_kpa=f"{within}allowable_bearing_kpa",
        base_friction=f"{within}base_friction_coefficient",
        unit_weight_kn_m3="foundation_unit_weight_kn_m3",
        cohesion_kpa="cohesion_kpa" if find(fields, "spt_n") else "foundation_cohesion_kpa",
    )
    return facts
