"""The rain watch's limits, replayed on an office's own rain and closures."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from django.utils import timezone

from inspections.models import RainLimits
from inspections.rain_sums.replays import Replays, joined
from inspections.rain_sums.scale import Level
from inspections.rain_sums.spans import DAY, HOUR
from maintenance.incidents.cases import Cases
from maintenance.incidents.choices import Blockage
from maintenance.models import MaintenanceRules

BEFORE_ALL = -(2**50)


@dataclass(frozen=True)
class LevelTrial:
    level: Level  # Or above.
    alarms: int
    alarms_with_closure: int
    caught: int
    # Of those caught that have a time of day.
    median_warning_hours: float | None
    least_warning_hours: float | None


@dataclass(frozen=True)
class WatchReplay:
    is_ready: bool  # False while the past alarms are being worked out.
    closures: int
    judged: int  # Those at which a covering gauge was reporting, or that an alarm caught.
    is_too_few: bool
    warning_hours: int
    trials: list[LevelTrial]
    is_behind: bool = False  # The last hour's readings may be left out.


def _holding(periods: np.ndarray, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Find for each time, known to lie from `first` to `last`, the period that holds it, or -1."""
    index = np.searchsorted(periods[:, 0], last, "right") - 1
    return np.where(np.append(periods[:, 1], BEFORE_ALL)[index] >= first, index, -1)


class _Replay:
    def __init__(self, cases: Cases, replays: Replays, gap: int, dates: tuple[date, date]) -> None:
        self.cases, self.kept, self.gap, self.dates = cases, replays.kept, gap, dates
        self.first = np.array([cases.moment(case).timestamp() for case in cases.all])
        self.has_time = np.array([case.time is not None for case in cases.all], dtype=bool)
        self.last = self.first + (DAY - 1) * ~self.has_time
        self.roads = np.array([case.road for case in cases.all])
        self.is_closure = np.array([c.blockage != Blockage.OPEN for c in cases.all], dtype=bool)
        self.years = defaultdict(set)
        for case in cases.all:
            self.years[case.road].add(case.date.year)

    def times(self, part: str) -> dict[int, np.ndarray]:
        return {
            pk: np.array(getattr(each, part), dtype=np.int64).reshape(-1, 2)
            for pk, each in self.kept.items()
        }

    def began(self, times: dict[int, np.ndarray], gap: int) -> np.ndarray:
        """Find for each closure the earliest start of a covering gauge's period that holds it."""
        began = np.full(len(self.first), np.inf)
        for pk, own in times.items():
            if len(near := self.cases.covered.get(pk, np.array([]))):
                periods = joined(own, gap)
                index = _holding(periods, self.first[near], self.last[near])
                began[near] = np.minimum(began[near], np.append(periods[:, 0], np.inf)[index])
        return np.where(self.is_closure, began, np.inf)

    def trial(self, level: Level) -> tuple[LevelTrial, np.ndarray]:
        times = self.times(level.value)
        began = self.began(times, self.gap)
        is_caught, raised, followed = np.isfinite(began), 0, 0
        for road, keys in self.cases.gauges_by_road.items():
            own = [times[pk] for pk in keys if pk in times]
            if not own or (self.years and road not in self.years):
                continue
            alarms, here = joined(np.concatenate(own), self.gap), is_caught & (self.roads == road)
            counts = self._is_on_record(road, alarms[:, 0])
            hits = np.unique(_holding(alarms, self.first[here], self.last[here]))
            counts[hits] = True
            raised, followed = raised + int(counts.sum()), followed + len(hits)
        hours = (self.first - began)[is_caught & self.has_time] / HOUR
        warning = [round(float(f(hours)), 1) if len(hours) else None for f in (np.median, np.min)]
        return LevelTrial(level, raised, followed, int(is_caught.sum()), *warning), is_caught

    def _is_on_record(self, road: int, starts: np.ndarray) -> np.ndarray:
        """A year with no incident at all is more likely unrecorded than quiet."""
        offset = timezone.now().astimezone(self.cases.zone).utcoffset() or timedelta()
        local = starts.astype("datetime64[s]") + np.timedelta64(offset, "s")
        days = local.astype("datetime64[D]")
        is_in: np.ndarray = (days >= np.datetime64(self.dates[0])) & (
            days <= np.datetime64(self.dates[1])
        )
        if self.years:
            is_in &= np.isin(local.astype("datetime64[Y]").astype(int) + 1970, [*self.years[road]])
        return is_in


def replay_limits(cases: Cases, since: date | None, until: date | None) -> WatchReplay:
    """Count each road's alarms, the closures that came in or after one, and their warning."""
    hours = RainLimits.of(cases.office).warning_hours
    closures = sum(case.blockage != Blockage.OPEN for case in cases.all)
    if cases.replays.stale:
        return WatchReplay(False, closures, 0, True, hours, [])
    replay = _Replay(cases, cases.replays, hours * HOUR, (since or date.min, until or date.max))
    (watch, is_caught), (danger, _is_caught) = map(replay.trial, (Level.WATCH, Level.DANGER))
    judged = int((is_caught | np.isfinite(replay.began(replay.times("read"), 0))).sum())
    is_too_few = judged < MaintenanceRules.of(cases.office).fewest_incidents
    return WatchReplay(
        True, closures, judged, is_too_few, hours, [watch, danger], cases.replays.is_behind
    )
