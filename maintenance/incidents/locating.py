"""Where an incident is: on which road, at which station, and at which site."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import Position, checked_position, probably_swapped
from inventory.models import Road, Site
from inventory.roads.alignment import Location
from inventory.roads.placing import check_near
from maintenance.incidents.choices import SiteBasis
from maintenance.models import Incident, MaintenanceRules


def gap_m(site: Site, station_m: int) -> int:
    """Measure along the road from a station to the nearer end of a site."""
    return max(site.from_m - station_m, station_m - site.until_m, 0)


class Locator:
    """Places incidents, reading each road's sites and each office's rules only once."""

    def __init__(self, roads: Iterable[Road]) -> None:
        self._given = roads
        self._rules: dict[int, MaintenanceRules] = {}
        self._sites: dict[int, tuple[list[Site], int]] = {}  # With the length of the longest.

    @cached_property
    def _roads(self) -> list[Road]:
        return list(self._given)

    def rules(self, road: Road) -> MaintenanceRules:
        if road.office_id not in self._rules:
            self._rules[road.office_id] = MaintenanceRules.of(road.office)
        return self._rules[road.office_id]

    def place(self, incident: Incident) -> None:
        """Fill in the road, station and site from whichever were given, or refuse."""
        unsaved: Any = incident  # Its road and station may still be None.
        site = incident.site
        try:
            position = checked_position(incident.latitude, incident.longitude)
            incident.latitude, incident.longitude = position or (None, None)
            is_located = unsaved.station_m is None and position is not None and not site
            if is_located and position:
                roads = [incident.road] if unsaved.road_id else self._roads
                incident.road, incident.station_m = self._station_of(position, roads)
        except ValidationError as error:
            raise ValidationError({"latitude": error.messages}) from error
        if site:
            if unsaved.road_id not in (None, site.road_id):
                raise ValidationError({"site": _("This site is on another road.")})
            incident.road = site.road
            if unsaved.station_m is None:
                incident.station_m = site.from_m
        if unsaved.station_m is None:
            raise ValidationError({"station_m": _("Give a site, a station or a position.")})
        if unsaved.road_id is None:
            raise ValidationError({"road": _("Say on which road this station is.")})
        try:
            incident.road.check_station(incident.station_m)
        except ValidationError as error:
            raise ValidationError({"station_m": error.messages}) from error
        if position and incident.road.alignment and not is_located:
            length = site.until_m - site.from_m if site else 0
            check_near(position, incident.road.alignment, incident.station_m, length)
        incident.site = None if incident.is_precaution else site or self.site_at(incident)
        incident.site_basis = SiteBasis.NAMED if site else SiteBasis.FOUND

    def _nearest(self, position: Position, roads: list[Road]) -> tuple[Road, Location] | None:
        found = [(road, road.alignment.locate(position)) for road in roads if road.alignment]
        return min(found, key=lambda pair: pair[1].offset_m, default=None)

    def _station_of(self, position: Position, roads: list[Road]) -> tuple[Road, int]:
        nearest = self._nearest(position, roads)
        if nearest is None:
            raise ValidationError(
                _("With no centre line, a position gives no station. Give the road and station.")
            )
        road, location = nearest
        reach = self.rules(road).road_reach_m
        if location.offset_m <= reach:
            return road, location.station_m
        swapped = position.swapped.is_on_earth and self._nearest(position.swapped, roads)
        if swapped and swapped[1].offset_m <= reach:
            raise probably_swapped(position)
        metres = location.offset_m
        raise ValidationError(
            _("%(position)s is %(distance)s from %(road)s; the limit is %(reach)d m.")
            % {
                "position": position,
                "distance": f"{metres / 1000:.1f} km" if metres >= 1000 else f"{metres:.0f} m",
                "road": road.code,
                "reach": reach,
            }
        )

    def site_at(self, incident: Incident) -> Site | None:
        """Find the nearest site along the road. Among equals, one that expects this hazard."""
        road, station = incident.road, incident.station_m
        if road.pk not in self._sites:
            sites = list(road.sites.active().defer("description").order_by("from_m", "s_no"))
            self._sites[road.pk] = sites, max((s.until_m - s.from_m for s in sites), default=0)
        (sites, longest), reach = self._sites[road.pk], self.rules(road).site_reach_m
        first = bisect_left(sites, station - reach - longest, key=attrgetter("from_m"))
        last = bisect_right(sites, station + reach, key=attrgetter("from_m"))
        return min(
            (site for site in sites[first:last] if gap_m(site, station) <= reach),
            key=lambda site: (gap_m(site, station), incident.hazard not in site.hazards),
            default=None,
        )
