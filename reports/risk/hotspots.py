"""Hot spots: where a road's incidents gather, and how well its past named its future."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from inventory.models import Road, Site
from inventory.stations import stretch_text
from maintenance.incidents.choices import Blockage, SiteBasis
from maintenance.incidents.layouts.base import reference_in
from maintenance.models import Incident
from reports.models import RiskSettings
from reports.risk.record import Fall, hours_of, runs_text

_NO_NAME = re.compile(r"\b(?:ch|chainage|near|region|area|at)\b\.?|[\d+(),.]", re.I)


class Event(NamedTuple):
    station_m: int
    hazard: str
    description: str
    fall: Fall

    @property
    def place(self) -> str:
        """The place that the department's list of closures names, after the reason."""
        told = self.description.removesuffix(reference_in(self.description)).split(";")
        is_listed = "[DoR " in reference_in(self.description) and len(told) > 1
        return " ".join(_NO_NAME.sub(" ", told[1]).split()).title()[:100] if is_listed else ""


class HotSpot(NamedTuple):
    road: Road
    events: list[Event]  # By station.
    site: Site | None  # The one in use that has most of them.

    @property
    def from_m(self) -> int:
        return self.events[0].station_m

    @property
    def until_m(self) -> int:
        return self.events[-1].station_m

    @property
    def stations(self) -> str:
        return stretch_text(self.from_m, self.until_m)

    @property
    def incidents(self) -> int:
        return len(self.events)

    @property
    def elsewhere(self) -> int:
        """How many of its incidents belong to no site."""
        return sum(each.fall.site is None for each in self.events)

    @property
    def hours_closed(self) -> Decimal | None:
        falls = [each.fall for each in self.events]
        is_known = any(
            e.closed_hours is not None or e.blockage not in ("", Blockage.CLOSED) for e in falls
        )
        return hours_of(falls) if is_known else None

    @property
    def name(self) -> str:
        """Its site's name, or else what at least two of its reports call it."""
        if self.site and self.site.name:
            return self.site.name
        called = Counter(filter(None, (each.place for each in self.events)))
        return next((name for name, count in called.most_common(1) if count > 1), "")

    @property
    def label(self) -> str:
        said = _("%(place)s: %(count)d incidents")
        place = " ".join(filter(None, [self.name, self.stations]))
        return said % {"place": place, "count": self.incidents}


class Score(NamedTuple):
    """How much of the road some places are, and how many later incidents fell there."""

    length_m: int
    road_percent: int | None
    hits: int
    later: int

    @property
    def percent(self) -> int:
        return round(100 * self.hits / self.later)


class SelfTest(NamedTuple):
    earlier_seasons: list[int]
    later_season: int
    places: Score  # Near any earlier incident.
    hot_spots: Score  # Near those of the earlier hot spots alone.

    @property
    def earlier_text(self) -> str:
        return runs_text(self.earlier_seasons)


class RoadRecord:
    """A road's slope events, but for those whose place is only roughly known."""

    def __init__(self, road: Road, settings: RiskSettings) -> None:
        self.road, self.settings, self.gap_m = road, settings, settings.hot_spot_gap_m
        events = Incident.objects.slope_events().filter(road=road).order_by("station_m", "pk")
        rows = events.exclude(site_basis=SiteBasis.ROUGH).values_list(
            "station_m", "hazard", "description", *Fall._fields
        )
        self.events = [Event(at, hazard, told, Fall(*rest)) for at, hazard, told, *rest in rows]

    def _runs(self, events: Iterable[Event]) -> list[list[Event]]:
        runs: list[list[Event]] = []
        for event in events:
            if not runs or event.station_m - runs[-1][-1].station_m > self.gap_m:
                runs.append([])
            runs[-1].append(event)
        return [run for run in runs if len(run) >= self.settings.hot_spot_incidents]

    @cached_property
    def hot_spots(self) -> list[HotSpot]:
        """Most incidents first, and then along the road."""
        known = Incident.objects.filter(road=self.road).values("site")
        sites = Site.objects.active().filter(pk__in=known).defer("description").in_bulk()
        spots = []
        for run in self._runs(self.events):
            counts = Counter(sites[each.fall.site] for each in run if each.fall.site in sites)
            spots.append(HotSpot(self.road, run, max(counts, key=counts.__getitem__, default=None)))
        return sorted(spots, key=lambda spot: -spot.incidents)

    @property
    def unregistered_first(self) -> list[HotSpot]:
        return sorted(self.hot_spots, key=lambda spot: spot.site is not None)

    def self_test(self) -> SelfTest | None:
        """Hold the latest season with incidents against all before it. It takes two."""
        season = {each.fall.date: self.settings.season_of(each.fall.date) for each in self.events}
        seasons = sorted(set(season.values()))
        if len(seasons) < 2:
            return None
        earlier = [each for each in self.events if season[each.fall.date] < seasons[-1]]
        later = [each.station_m for each in self.events if season[each.fall.date] == seasons[-1]]
        in_spots = [each for run in self._runs(earlier) for each in run]
        scores = (self._score([e.station_m for e in own], later) for own in (earlier, in_spots))
        return SelfTest(seasons[:-1], seasons[-1], *scores)

    def _score(self, named: Sequence[int], later: Sequence[int]) -> Score:
        road, length, reached = self.road, 0, self.road.start_m
        for station in named:
            end = min(station + self.gap_m, road.end_m or station + self.gap_m)
            length += max(0, end - max(station - self.gap_m, reached))
            reached = max(reached, end)
        nexts = ((bisect_left(named, station - self.gap_m), station) for station in later)
        hits = sum(index < len(named) and named[index] <= at + self.gap_m for index, at in nexts)
        share = round(100 * length / (road.end_m - road.start_m)) if road.end_m else None
        return Score(length, share, hits, len(later))
