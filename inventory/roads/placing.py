"""Where a site is: its station gives its position, or its position gives its station."""

from copy import copy
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import Position, checked_position, distance_m, probably_swapped
from inventory.models import Site
from inventory.roads.alignment import Alignment
from inventory.stations import station_text

FARTHEST_M = 2000  # A slide can start most of a kilometre above the road.
SAME_PLACE_M = 1
STRAY_M = 200  # A marker that is this much nearer to another part of the road disagrees.


def place(site: Site, former: Position | None = None) -> None:
    """Fill in what is missing, or refuse. `former` is the position that the site was saved with."""
    unsaved: Any = site  # Its stations may still be None.
    try:
        given = checked_position(site.latitude, site.longitude)
        if given == former and not site.has_own_position and unsaved.from_m is not None:
            given = None
        alignment = site.road.alignment
        if given and alignment and unsaved.from_m is None:
            _take_station_from(given, site, alignment)
    except ValidationError as error:
        raise ValidationError({"latitude": error.messages}) from error
    if unsaved.from_m is None:
        raise ValidationError({"from_m": _no_station_message(given)})
    if unsaved.until_m is None:
        site.until_m = site.from_m
    _check_stations(site)
    derived = position_from_station(site)
    if given and alignment:
        check_near(given, alignment, site.from_m, site.until_m - site.from_m)
    site.has_own_position = given is not None and (
        derived is None or distance_m(given, derived) > SAME_PLACE_M
    )
    site.latitude, site.longitude = (given if site.has_own_position else derived) or (None, None)


def marker_station(site: Site) -> int | None:
    """Return the station beside a site's marker, if that disagrees with the site's own stations.

    A marker far up the slope is about as near to its own stretch as to any other, and agrees.
    """
    if not site.has_own_position or not (marker := site.position):
        return None
    alignment = site.road.alignment
    if alignment is None or distance_m(marker, alignment.position(site.from_m)) <= STRAY_M:
        return None
    beside = alignment.locate(marker)
    own = alignment.position(min(max(beside.station_m, site.from_m), site.until_m))
    return beside.station_m if distance_m(marker, own) - beside.offset_m > STRAY_M else None


def follow_station(site: Site, saved: Site) -> None:
    """Drop a marker that a corrected station has left behind, so that it follows the station."""
    unsaved: Any = site  # Its stations may be None.
    if unsaved.from_m in (None, saved.from_m) or site.position != saved.position:
        return
    moved = copy(site)
    moved.until_m = max(unsaved.until_m or 0, site.from_m)
    if marker_station(moved) is not None and marker_station(saved) is None:
        site.has_own_position = False


def position_from_station(site: Site) -> Position | None:
    alignment = site.road.alignment
    if alignment is None:
        return None
    return alignment.position(site.from_m, site.side, float(site.offset_m or 0))


def _take_station_from(position: Position, site: Site, alignment: Alignment) -> None:
    location = alignment.locate(position)
    if location.offset_m > FARTHEST_M:
        swapped = position.swapped
        if swapped.is_on_earth and alignment.locate(swapped).offset_m <= FARTHEST_M:
            raise probably_swapped(position)
        raise ValidationError(
            _("%(position)s is %(km).1f km from %(road)s.")
            % {"position": position, "km": location.offset_m / 1000, "road": site.road.code}
        )
    site.from_m = location.station_m
    if location.offset_m >= SAME_PLACE_M:
        site.side = site.side or location.side
    if site.offset_m is None:
        site.offset_m = Decimal(round(location.offset_m))


def _no_station_message(position: Position | None) -> str:
    if position:
        return _("This road has no centre line, so a position gives no station. Type the station.")
    return _("Give a station or a position.")


def _check_stations(site: Site) -> None:
    for field in ("from_m", "until_m"):
        try:
            site.road.check_station(getattr(site, field))
        except ValidationError as error:
            raise ValidationError({field: error.messages}) from error
    if site.until_m < site.from_m:
        message = _("%(until)s is before the start of the site, %(from)s.") % {
            "until": station_text(site.until_m),
            "from": station_text(site.from_m),
        }
        raise ValidationError({"until_m": message})


def check_near(position: Position, alignment: Alignment, station_m: int, length_m: int) -> None:
    """Refuse a position that can't be of the `length_m` of road that begin at this station."""
    on_road, reach = alignment.position(station_m), FARTHEST_M + length_m
    if (distance := distance_m(position, on_road)) <= reach:
        return
    if position.swapped.is_on_earth and distance_m(position.swapped, on_road) <= reach:
        raise ValidationError({"latitude": probably_swapped(position).messages})
    message = _("%(position)s is %(km).1f km from station %(station)s. One of them is wrong.")
    facts = {"position": position, "km": distance / 1000, "station": station_text(station_m)}
    raise ValidationError({"latitude": message % facts})
