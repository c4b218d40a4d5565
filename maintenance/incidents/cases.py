"""An office's slides and falls, each with the gauges that cover it, read in bulk."""

from collections import defaultdict
from datetime import date, datetime, time
from functools import cached_property
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from common.geodesy import WGS84
from inspections.models import Gauge, ScheduleRules
from inspections.rain_sums.replays import Replays
from inspections.schedule.coverage import SHORTEST_DEGREE_KM
from inspections.weather.services import replays
from inspections.weather.stretches import Length, Network
from inventory.models import Office


class Case(NamedTuple):
    road: int
    site: int | None
    station_m: int
    latitude: float | None
    longitude: float | None
    date: date
    time: time | None
    blockage: str


class Cases:
    """What both trials of "Against rain" start from. Modelled rain is left out."""

    def __init__(self, office: Office, incidents: Any) -> None:
        self.office, self.rules = office, ScheduleRules.of(office)
        self.zone = ZoneInfo(office.time_zone)
        rows = incidents.slope_events().filter(road__office=office).order_by()
        self.all = [Case(*row) for row in rows.values_list(*Case._fields)]
        self.gauges = list(office.gauges.real().defer("forecast"))
        self.network = Network(self.rules, self.gauges)

    def moment(self, case: Case) -> datetime:
        """Return when it happened: with no time, the start of its day."""
        return datetime.combine(case.date, case.time or time.min, self.zone)

    @cached_property
    def replays(self) -> Replays:
        return replays.current(self.office)

    @cached_property
    def gauges_by_road(self) -> dict[int, list[int]]:
        """The gauges that cover each road, or one of its incidents."""
        roads = np.array([case.road for case in self.all])
        found = {
            road.pk: {gauge.pk for gauge in self.network.gauges_of(Length(road))}
            for road in self.network.roads
        }
        for pk, indexes in self.covered.items():
            for road in set(roads[indexes].tolist()):
                found[road].add(pk)
        return {road: sorted(keys) for road, keys in found.items()}

    def _places(self) -> np.ndarray:
        """Give each one's latitude and longitude, by its station if it was reported with none."""
        given = [(case.latitude, case.longitude) for case in self.all]
        places = np.array(given, dtype=float).reshape(-1, 2)
        unplaced = defaultdict(list)
        for index in np.flatnonzero(np.isnan(places).any(axis=1)).tolist():
            unplaced[self.all[index].road].append(index)
        for road in self.office.roads.filter(pk__in=unplaced).prefetch_related("posts"):
            if road.alignment:
                longitudes, latitudes, stations = np.array(road.alignment.stationed_line()).T
                wanted = [self.all[index].station_m for index in unplaced[road.pk]]
                found = [np.interp(wanted, stations, each) for each in (latitudes, longitudes)]
                places[unplaced[road.pk]] = np.column_stack(found)
        return places

    @cached_property
    def covered(self) -> dict[int, np.ndarray]:
        """For each gauge, the places in `all` of those within its reach or at its tied sites."""
        places, reach_km = self._places(), float(self.rules.gauge_reach_km)
        sites = np.array([case.site or 0 for case in self.all])
        ties = defaultdict(list)
        tied = Gauge.tied_sites.through.objects.filter(gauge__office=self.office)
        for gauge_id, site_id in tied.values_list("gauge", "site"):
            ties[gauge_id].append(site_id)
        found = {}
        for gauge in self.gauges:
            is_covered = np.isin(sites, ties[gauge.pk])
            if centre := gauge.position:
                north = places[:, 0] - centre.latitude
                east = (places[:, 1] - centre.longitude) * np.cos(np.radians(centre.latitude))
                roughly = np.hypot(north, east) * SHORTEST_DEGREE_KM / reach_km
                is_covered |= roughly < 0.9
                edge = np.flatnonzero((roughly >= 0.9) & (roughly < 1.1))  # Measured exactly.
                here = [centre.longitude] * len(edge), [centre.latitude] * len(edge)
                metres = WGS84.inv(*here, places[edge, 1].tolist(), places[edge, 0].tolist())[2]
                is_covered[edge] |= np.array(metres) <= reach_km * 1000
            found[gauge.pk] = np.flatnonzero(is_covered)
        return found
