"""Adding, changing and deleting sections and boreholes."""

from datetime import date
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.ground import geometry, shapes
from inventory.ground.data import soils_named
from inventory.ground.models import EXTENT_M, Borehole, Section
from inventory.models import Person
from inventory.stations import stretch_text
from inventory.writing import NO_CHANGES, Changes, editing

DRAWN = ("layers", "water", "slip_m")  # An engineer's reading of the ground.
FARTHEST_FROM_SITE_M = 500


def role_to_change(actor: Person | None, record: Section | Borehole) -> Role:
    """Return the role needed: an inspector may mend their own entry until it is drawn on."""
    is_own = record.pk is None or (actor is not None and record.added_by_id == actor.pk)
    is_drawn_on = isinstance(record, Section) and any(getattr(record, name) for name in DRAWN)
    return Role.INSPECTOR if is_own and not is_drawn_on else Role.ENGINEER


def save_section(actor: Person | None, section: Section, changes: Changes = NO_CHANGES) -> Section:
    """Add or change a section. A new survey, of legs or of points, replaces the one that it had.

    The change `cut_m`, metres to the [left, right], cuts the terrain. None takes the cut away.
    """
    fields = shapes.cleaned(changes, shapes.OF_SECTION)
    if fields.get("legs") and fields.get("points_m"):
        raise ValidationError(_("Give tape legs or points, not both."))
    if fields.get("legs") or fields.get("points_m"):
        fields = {"legs": [], "points_m": []} | fields
    fields.pop("cut_m", None)
    with editing(actor, section, partial(role_to_change, actor), fields) as stored:
        if any(fields.get(name) for name in DRAWN):
            require(actor, Role.ENGINEER, section.site.office)
        _place(actor, section, stored, "surveyed_on")
        _check_road(section)
        if "cut_m" in changes or (stored and stored.station_m != section.station_m):
            section.terrain_m = _cut(section, changes.get("cut_m", section.cut_m))
        _check_ground(section)
        if stored:
            _keep_depths(section, stored, [name for name in DRAWN if name not in fields])
    return section


def _place(actor: Person | None, record: Any, stored: Any, day_field: str) -> None:
    """Check what a section and a borehole share: their site, station, dates and soils."""
    site = record.site
    if stored is None:
        record.added_by = actor
    elif stored.site_id != record.site_id:
        raise ValidationError({"site": _("This stays with its site. Add another instead.")})
    if record.station_m is None:
        record.station_m = (site.from_m + site.until_m) // 2
    if stored is None or stored.station_m != record.station_m:
        _check_station(record)
    today = site.office.regional.today()
    if (getattr(record, day_field) or today) > today:
        raise ValidationError({day_field: _("This date is in the future.")})
    if any(each["date"] and date.fromisoformat(each["date"]) > today for each in record.water):
        raise ValidationError({"water": _("A water level is dated in the future.")})
    soils = soils_named(site.road.office_id, record.layers)
    for number, layer in enumerate(record.layers, 1):
        if layer["soil"] and layer["soil"] not in soils:
            raise ValidationError(
                {"layers": shapes.in_row(number, _("The office has no such soil."))}
            )


def _check_station(record: Section | Borehole) -> None:
    site = record.site
    try:
        site.road.check_station(record.station_m)
    except ValidationError as error:
        raise ValidationError({"station_m": error.messages}) from error
    if max(site.from_m - record.station_m, record.station_m - site.until_m) > FARTHEST_FROM_SITE_M:
        message = _("This is more than %(metres)d m from %(site)s, which lies at %(stations)s.")
        stations = stretch_text(site.from_m, site.until_m)
        facts = {"metres": FARTHEST_FROM_SITE_M, "site": site, "stations": stations}
        raise ValidationError({"station_m": message % facts})


def _check_road(section: Section) -> None:
    left, right = section.road_left_m, section.road_right_m
    if left is None and right is None:
        return
    if left is None or right is None:
        lacking = "road_left_m" if left is None else "road_right_m"
        raise ValidationError({lacking: _("Give both edges of the road, or neither.")})
    if right - left < geometry.LEAST_STEP_M:
        message = _("The left edge must lie left of the right. Offsets are negative on the left.")
        raise ValidationError({"road_left_m": message})


def _cut(section: Section, reach_m: list[float] | None) -> list[list[Any]]:
    if not reach_m:
        return []
    from inventory.terrain import profiles

    profile = profiles.cut(section.site.road, section.station_m, *reach_m)
    return [[offset, level] for offset, level in profile]


def _check_ground(section: Section) -> None:
    ground = section.ground_m
    if len(ground) < 2 and section.terrain_m:
        raise ValidationError(_("The terrain has a void at the road here. Survey the section."))
    if len(ground) < 2:
        raise ValidationError(_("Give tape legs or points, or cut the section from the terrain."))
    if any(abs(value) > EXTENT_M for point in ground for value in point):
        message = _("The ground line reaches past %(most)d m. Check the lengths and the level.")
        raise ValidationError(message % {"most": EXTENT_M})


def _keep_depths(section: Section, stored: Section, names: list[str]) -> None:
    """Move what is drawn with the level of the road's centre, as when a survey has a new datum."""
    rise = geometry.level_at(section.ground_m, 0) - geometry.level_at(stored.ground_m, 0)
    if not geometry.mm(rise):
        return
    raised = partial(geometry.raised, rise_m=rise)
    moved = {
        "layers": [
            each | {"top_m": each["top_m"] and raised(each["top_m"])} for each in section.layers
        ],
        "water": [each | {"line_m": raised(each["line_m"])} for each in section.water],
        "slip_m": raised(section.slip_m),
    }
    writing.apply(section, {name: moved[name] for name in names})


def save_borehole(actor: Person | None, hole: Borehole, changes: Changes = NO_CHANGES) -> Borehole:
    """Add or change a borehole or a pit. One with no name gets the site's next."""
    fields = shapes.cleaned(changes, shapes.OF_BOREHOLE)
    with editing(actor, hole, partial(role_to_change, actor), fields) as stored:
        _place(actor, hole, stored, "made_on")
        others = hole.site.boreholes.exclude(pk=hole.pk).values_list("name", flat=True)
        taken = {name.casefold() for name in others}
        if not hole.name:
            letters = "TP" if hole.kind == Borehole.Kind.PIT else "BH"
            names = (f"{letters}-{number}" for number in range(1, len(taken) + 2))
            hole.name = next(name for name in names if name.casefold() not in taken)
        elif hole.name.casefold() in taken:
            raise ValidationError({"name": _("The site has a borehole or pit of this name.")})
    return hole


def delete(actor: Person | None, record: Section | Borehole) -> None:
    writing.delete(actor, record, partial(role_to_change, actor))
