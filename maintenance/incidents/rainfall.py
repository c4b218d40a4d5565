"""The rain at a place, and how well each threshold fits an office's own incidents."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from common.geodesy import Position, distance_m
from inspections.models import Gauge, RainReading, ScheduleRules
from inspections.rain_sums.replays import UNREAD
from inspections.rain_sums.spans import hundredths
from inspections.schedule.coverage import cell_of
from inventory.models import Office
from maintenance.incidents.cases import Cases
from maintenance.models import Incident, MaintenanceRules

DAY = timedelta(days=1)
TRIED_MM = (25, 50, 75, 100, 140, 200, 250)


class Gauges:
    """An office's gauges, read once."""

    def __init__(self, office: Office) -> None:
        self.rules = ScheduleRules.of(office)
        self.all = list(Gauge.objects.filter(office=office).defer("forecast"))

    @cached_property
    def _ties(self) -> set[tuple[int, int]]:
        tied = Gauge.objects.filter(office=self.rules.office, tied_sites__isnull=False)
        return set(tied.values_list("pk", "tied_sites"))

    def at(self, position: Position | None, site_id: int | None) -> list[Gauge]:
        """List those that cover a place, nearest first, and last the weather model's cell."""
        reach_m = float(self.rules.gauge_reach_km) * 1000
        found = []
        for gauge in self.all:
            there = gauge.position
            metres = distance_m(position, there) if position and there else None
            if gauge.is_modelled:
                covers = bool(position and there and cell_of(position) == cell_of(there))
            else:
                covers = (metres is not None and metres <= reach_m) or (
                    (gauge.pk, site_id) in self._ties
                )
            if covers:
                found.append((gauge.is_modelled, reach_m if metres is None else metres, gauge))
        return [gauge for *_order, gauge in sorted(found, key=lambda each: each[:2])]


def daily_rain(gauges: Sequence[Gauge], first: date, last: date) -> dict[date, RainReading]:
    """Take each day from the first of `gauges` that was read on it. A missing day is left out."""
    place = {gauge.pk: (index, gauge) for index, gauge in enumerate(gauges)}
    readings = RainReading.objects.filter(gauge__in=gauges, date__range=(first, last))
    days: dict[date, RainReading] = {}
    for reading in sorted(readings.defer("hours"), key=lambda each: place[each.gauge_id][0]):
        reading.gauge = place[reading.gauge_id][1]
        days.setdefault(reading.date, reading)
    return dict(sorted(days.items()))


def last_rain_day(rules: ScheduleRules, incident: Incident) -> date:
    """Return an incident's rain day: with no time, the later of the two that share its date."""
    return (
        rules.rain_day(incident.occurred_at) if incident.time is not None else incident.date + DAY
    )


def rain_before(incident: Incident) -> dict[date, RainReading | None]:
    gauges = Gauges(incident.office)
    last = last_rain_day(gauges.rules, incident)
    days = [
        last - DAY * back for back in range(MaintenanceRules.of(incident.office).rain_days, -1, -1)
    ]
    read = daily_rain(gauges.at(incident.position, incident.site_id), days[0], last)
    return {day: read.get(day) for day in days}


class ThresholdTrial(NamedTuple):
    threshold_mm: Decimal
    caught: int
    alarms: int
    alarms_with_incident: int


@dataclass(frozen=True)
class ThresholdFit:
    incidents: int
    judged: int  # Those with a gauge's reading on both of their days.
    fewest: int
    present_mm: Decimal  # The threshold that opens tasks now.
    first: date | None
    last: date | None
    days_read: int
    trials: list[ThresholdTrial]

    @property
    def is_too_few(self) -> bool:
        return self.judged < self.fewest


def fit_thresholds(cases: Cases) -> ThresholdFit:
    """Try each rain threshold on an office's incidents.

    A threshold catches an incident if a gauge that covers it read as much on the incident's
    rain day or the one before. Alarms are counted from the first incident to the last.
    """
    rules, fewest = cases.rules, MaintenanceRules.of(cases.office).fewest_incidents
    if not cases.all:
        return ThresholdFit(0, 0, fewest, rules.rain_mm, None, None, 0, [])
    ends = np.array(
        [c.date.toordinal() + (c.time is None or c.time > rules.rain_day_ends) for c in cases.all]
    )
    first, last = date.fromordinal(int(ends.min()) - 1), date.fromordinal(int(ends.max()))
    days = np.column_stack([ends - 1, ends]) - first.toordinal()
    wettest, rain = np.full((last - first).days + 1, UNREAD), np.full(days.shape, UNREAD)
    for pk in set().union(*cases.gauges_by_road.values()):
        read, near = cases.replays.mornings(pk, first, last), cases.covered[pk]
        wettest, rain[near] = np.maximum(wettest, read), np.maximum(rain[near], read[days[near]])
    is_judged = (rain != UNREAD).all(axis=1)
    trials = []
    for mm in sorted({*map(Decimal, TRIED_MM), rules.rain_mm, rules.watch_mm}):
        hits = (rain >= hundredths(mm)) & is_judged[:, None]
        # Days that follow each other closely raise one alarm, as they open one task.
        wet = np.flatnonzero(wettest >= hundredths(mm))
        starts = wet[np.diff(wet, prepend=-np.inf) > rules.join_days]
        followed = np.unique(np.searchsorted(starts, days[hits], "right"))
        trials.append(ThresholdTrial(mm, int(hits.any(axis=1).sum()), len(starts), len(followed)))
    judged, days_read = int(is_judged.sum()), int((wettest != UNREAD).sum())
    return ThresholdFit(len(ends), judged, fewest, rules.rain_mm, first, last, days_read, trials)
