"""How sections and boreholes follow a road that is measured again."""

from inventory.ground.geometry import mirrored
from inventory.ground.models import Borehole, Section
from inventory.roads.remeasuring import Shift, Stationed


def _across(offset_m: float | None) -> float | None:
    return None if offset_m is None else 0 - offset_m


def _follow_section(section: Section, shift: Shift) -> None:
    if not shift.is_turned_at(shift.stored.station_m):
        return
    left, right = section.road_left_m, section.road_right_m
    section.road_left_m, section.road_right_m = _across(right), _across(left)
    other = {"left": "right", "right": "left"}
    section.legs = [leg | {"side": other[leg["side"]]} for leg in section.legs]
    for name in ("points_m", "terrain_m", "slip_m"):
        setattr(section, name, mirrored(getattr(section, name)))
    section.layers = [
        layer | {"top_m": layer["top_m"] and mirrored(layer["top_m"])} for layer in section.layers
    ]
    section.water = [each | {"line_m": mirrored(each["line_m"])} for each in section.water]


def _follow_borehole(hole: Borehole, shift: Shift) -> None:
    if shift.is_turned_at(shift.stored.station_m):
        hole.offset_m = _across(hole.offset_m)


SECTIONS = Stationed(
    Section,
    ("station_m",),
    road_path="site__road",
    name=lambda section: f"{section.site}, {section}",
    follow=_follow_section,
    following=(
        *("road_left_m", "road_right_m", "legs", "points_m", "terrain_m"),
        *("layers", "water", "slip_m"),
    ),
)
BOREHOLES = Stationed(
    Borehole,
    ("station_m",),
    road_path="site__road",
    name=lambda hole: f"{hole.site}, {hole}",
    follow=_follow_borehole,
    following=("offset_m",),
)
