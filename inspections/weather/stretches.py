"""The lengths of road that have a level, and the gauges that cover each."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from django.db.models import Avg, F, Max

from inspections.models import Gauge, ScheduleRules, Stretch
from inventory.models import KmPost, Road, Site
from inventory.stations import stretch_text

STEP_M = 500  # A road is tried against a gauge's reach at points this far apart.
MOST_POINTS = 2000
EARTH_KM = 6371.0


@dataclass(frozen=True)
class Length:
    """A stretch, a part of a road that no stretch holds, or with no stations a whole road."""

    road: Road
    from_m: int | None = None
    until_m: int | None = None
    stretch: Stretch | None = None

    def __str__(self) -> str:
        if self.from_m is None or self.until_m is None:
            return str(self.road)
        return f"{self.road.code} {stretch_text(self.from_m, self.until_m)}"

    @property
    def key(self) -> str:
        """Name it in a way that outlasts a change of its stations."""
        return f"stretch {self.stretch.pk}" if self.stretch else f"{self.road.pk} {self.from_m}"


@lru_cache(maxsize=512)
def _line_points(road_id: int, version: object) -> np.ndarray:
    """Give station, latitude and longitude along a centre line, once for each `version` of it."""
    line = Road.objects.get(pk=road_id).alignment
    if line is None:
        return np.empty((0, 3))
    count = min((line.ends[1] - line.ends[0]) // STEP_M + 2, MOST_POINTS)
    return np.array([(m, *line.position(m)) for m in np.linspace(*line.ends, count).tolist()])


def _directions(places: np.ndarray) -> np.ndarray:
    north, east = np.radians(places).T
    return np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )


class Network:
    """A gauge covers a length of road that comes within its reach, or has a site tied to it."""

    def __init__(self, rules: ScheduleRules, gauges: Sequence[Gauge]) -> None:
        self.office, self.gauges = rules.office, {gauge.pk: gauge for gauge in gauges}
        self.sites = Site.objects.active().filter(road__office=self.office).order_by()
        placed = [gauge for gauge in gauges if gauge.position]
        self._placed = np.array([gauge.pk for gauge in placed], dtype=int)
        self._directions = _directions(np.array([g.position for g in placed]).reshape(-1, 2))
        self._least_cosine = math.cos(min(float(rules.gauge_reach_km) / EARTH_KM, math.pi))

    @cached_property
    def roads(self) -> list[Road]:
        return list(self.office.roads.defer("centre_line"))

    @cached_property
    def _points(self) -> dict[int, np.ndarray]:
        """Points along each road: of its centre line, or else of its sites, taken in steps."""
        changes = Road.history.filter(office=self.office).order_by().values_list("id")
        versions = dict(changes.annotate(Max("history_date")))
        posts = KmPost.history.aggregate(last=Max("history_date"))["last"]
        lines = {
            road.pk: _line_points(road.pk, (versions.get(road.pk), posts)) for road in self.roads
        }
        bare = self.sites.filter(road__in=[pk for pk, line in lines.items() if not len(line)])
        steps = bare.annotate(step=F("from_m") / STEP_M).values_list("road", "step")
        found = defaultdict(list)
        for road, _step, *point in steps.annotate(Max("from_m"), Avg("latitude"), Avg("longitude")):
            found[road].append(point)
        return lines | {road: np.array(points, dtype=float) for road, points in found.items()}

    @cached_property
    def _ties(self) -> dict[int, list[tuple[int, int, int]]]:
        ties = Gauge.tied_sites.through.objects.filter(
            gauge__office=self.office, site__retired_on=None
        )
        found = defaultdict(list)
        columns = ("site__road", "gauge", "site__from_m", "site__until_m")
        for road, gauge, from_m, until_m in ties.values_list(*columns):
            found[road].append((gauge, from_m, until_m or from_m))
        return found

    def lengths(self) -> list[Length]:
        """List the stretches and what lies between them, by road and station."""
        stretches = defaultdict(list)
        for stretch in Stretch.objects.filter(road__office=self.office):
            stretches[stretch.road_id].append(stretch)
        found = []
        for road in self.roads:
            if not stretches[road.pk]:
                found.append(Length(road))
                continue
            reached = road.start_m
            for stretch in stretches[road.pk]:
                if stretch.from_m > reached + 1:
                    found.append(Length(road, reached, stretch.from_m))
                found.append(Length(road, stretch.from_m, stretch.until_m, stretch))
                reached = max(reached, stretch.until_m)
            end = road.end_m or int(self._points[road.pk][:, 0].max(initial=0))
            if end > reached + 1:
                found.append(Length(road, reached, end))
        return found

    def gauges_of(self, length: Length) -> list[Gauge]:
        low, high = length.from_m or 0, math.inf if length.until_m is None else length.until_m
        points = self._points[length.road.pk]
        points = points[(points[:, 0] > low - STEP_M) & (points[:, 0] < high + STEP_M)]
        is_near = _directions(points[:, 1:]) @ self._directions.T >= self._least_cosine
        keys = set(self._placed[is_near.any(axis=0)].tolist())
        keys |= {
            pk for pk, start, end in self._ties[length.road.pk] if start <= high and end >= low
        }
        return [self.gauges[pk] for pk in sorted(keys) if pk in self.gauges]

    def km_from(self, places: Sequence[tuple[float, float]]) -> list[float | None]:
        """Measure from each place to the nearest road. None where no road has a position."""
        cosines = np.full(len(places), np.nan)
        directions = _directions(np.array(places).reshape(-1, 2))
        for points in self._points.values():
            nearest = np.fmax.reduce(_directions(points[:, 1:]) @ directions.T, initial=np.nan)
            cosines = np.fmax(cosines, nearest)
        kms = EARTH_KM * np.arccos(cosines.clip(-1, 1))
        return [None if math.isnan(km) else km for km in kms.tolist()]
