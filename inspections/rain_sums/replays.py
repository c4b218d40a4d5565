"""The alarms that the limits would have raised on all of an office's past rain.

Ten years of hours take too long for a page, so each gauge's alarms are kept, and worked out again
only from the first day whose rain has changed.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from django.db.models import OuterRef, Subquery
from django.utils import timezone

from common.locks import office_lock
from inspections.models import (
    RainLimits,
    RainLog,
    RainReading,
    RainReplay,
    ScheduleRules,
    TimedRain,
)
from inspections.rain_sums import records
from inspections.rain_sums.levels import LOOKS_BACK, Limits, Status
from inspections.rain_sums.scale import Level
from inspections.rain_sums.spans import DAY, HOUR, Series, midnight, seconds
from inventory.models import Office

Times = list[list[int]]  # Each a start and an end.
KEPT = ("watch", "danger", "read", "mornings")
NUMBER, UNREAD = "<i4", -1


def _mornings(replay: RainReplay | None) -> np.ndarray:
    return np.frombuffer(replay.mornings if replay else b"", dtype=NUMBER).reshape(-1, 2)


def joined(times: np.ndarray, gap: int = 0) -> np.ndarray:
    """Let each period last `gap` longer, and join those that then meet."""
    if len(times) == 0:
        return times
    times = times[np.argsort(times[:, 0])]
    reached = np.maximum.accumulate(times[:, 1]) + gap
    breaks = np.flatnonzero(times[1:, 0] > reached[:-1])
    return np.column_stack([times[np.append(0, breaks + 1), 0], reached[np.append(breaks, -1)]])


def _extended(times: Times, more: Times) -> Times:
    """Add periods, given in order, to earlier ones."""
    for start, end in more:
        if times and start <= times[-1][1]:
            times[-1] = [times[-1][0], max(times[-1][1], end)]
        else:
            times.append([start, end])
    return times


def replayed(series: Series, limits: Limits, start: int, end: int) -> dict[str, Times]:
    """Find when a gauge stood at `watch` or above, when at `danger`, and when it was reporting.

    A reading's level is taken to last until the next reading, or until it is stale.
    """
    ends = np.unique(np.array(series.ends[series.places(start - 2 * DAY, end)], dtype=np.int64))
    mornings = [at for at, _start in series.daily if series.is_daily_at(at)]
    lasts = np.full(len(ends), limits.timed_lasts)
    if mornings:
        lasts[np.isin(ends, mornings)] = limits.daily_lasts
    stops = np.minimum(ends + lasts, np.append(ends[1:], end)[: len(ends)])
    ends, stops = ends[stops >= start], stops[stops >= start]
    times = np.column_stack([np.maximum(ends, start), stops])
    found: dict[str, Times] = {"watch": [], "danger": []}
    for at in series.ends_that_may_reach({hours * HOUR: mm for hours, mm in limits.watch.items()}):
        if len(ends) and ends[0] <= at <= ends[-1]:
            level, own = Status(series, limits, at).level, times[np.searchsorted(ends, at)].tolist()
            found["watch"] += [own] * level.is_alarm
            found["danger"] += [own] * (level == Level.DANGER)
    return {part: _extended([], own) for part, own in found.items()} | {
        "read": joined(times).tolist()
    }


class Replays:
    """An office's kept alarms by gauge, and the day from which each gauge's are out of date."""

    is_behind = False  # The latest rain of some gauges is left out.

    def __init__(self, office: Office, *, with_times: bool = True) -> None:
        self.office, self.rules = office, ScheduleRules.of(office)
        self.limits, self.now = Limits(RainLimits.of(office)), timezone.now()
        self.basis = (
            f"{[*vars(self.limits).values()]} {self.rules.rain_day_ends} {office.time_zone}"
        )
        rows = RainReplay.objects.filter(gauge__office=office, basis=self.basis)
        self.kept = {each.gauge_id: each for each in (rows if with_times else rows.defer(*KEPT))}
        self.stale = {pk: each.stale_from for pk, each in self.kept.items() if each.stale_from}
        self.stale |= self._first_days(office.gauges.real().exclude(pk__in=rows.values("gauge")))

    @staticmethod
    def _first_days(gauges: Any) -> dict[int, date]:
        def first(model: Any, field: str, shown: str) -> Subquery:
            rows = model.objects.filter(gauge=OuterRef("pk")).order_by(field)
            return Subquery(rows.values(shown)[:1])

        firsts = gauges.values_list(
            "pk",
            first(RainLog, "date", "date"),
            first(RainReading, "date", "date"),
            first(TimedRain, "ended_at", "ended_at__date"),
        )
        return {
            pk: min(filter(None, days)) - 2 * records.ONE_DAY for pk, *days in firsts if any(days)
        }

    def mornings(self, pk: int, first: date, last: date) -> np.ndarray:
        """Give a gauge's daily readings of these days, with `UNREAD` for a missing one."""
        found = np.full((last - first).days + 1, UNREAD)
        days, amounts = _mornings(self.kept.get(pk)).T
        if pk in self.stale:
            days, amounts = self._read_mornings([pk], date.min)[pk].T
        is_in = (days >= first.toordinal()) & (days <= last.toordinal())
        found[days[is_in] - first.toordinal()] = amounts[is_in]
        return found

    @staticmethod
    def _read_mornings(keys: Sequence[int], since: date) -> dict[int, np.ndarray]:
        rows = RainReading.objects.filter(gauge__in=keys, date__gte=since).order_by()
        found: dict[int, list[tuple[int, int]]] = {pk: [] for pk in keys}
        for pk, day, amount in rows.values_list("gauge", "date", records.IN_HUNDREDTHS):
            found[pk].append((day.toordinal(), amount))
        return {pk: np.array(read, dtype=NUMBER).reshape(-1, 2) for pk, read in found.items()}

    def catch_up(self, keys: Sequence[int]) -> None:
        """Bring these gauges' alarms up to date, in memory."""
        end = seconds(self.now) + 2 * DAY  # The last reading's level lasts beyond the present.
        by_day = defaultdict(list)
        for pk in keys:
            by_day[self.stale.pop(pk)].append(pk)
        for day, alike in by_day.items():
            start, mornings = midnight(day), self._read_mornings(alike, day)
            for pk, series in records.series_of(self.rules, alike, start - LOOKS_BACK, end).items():
                replay = self.kept.setdefault(pk, RainReplay(gauge_id=pk))
                earlier = _mornings(replay)
                earlier = earlier[earlier[:, 0] < day.toordinal()]
                replay.mornings = earlier.tobytes() + mornings[pk].tobytes()
                for part, times in replayed(series, self.limits, start, end).items():
                    before = [[a, min(b, start)] for a, b in getattr(replay, part) if a < start]
                    setattr(replay, part, _extended(before, times))

    def save(self, pk: int) -> None:
        """Bring one gauge up to date and keep it, unless its rain changes meanwhile."""
        with office_lock(self.office):
            if not self.office.gauges.filter(pk=pk).exists():
                return
            row = RainReplay.objects.get_or_create(gauge_id=pk)[0]
        if row.basis == self.basis:
            self.kept[pk], day = row, row.stale_from
        else:
            self.kept.pop(pk, None)
            day = self._first_days(self.office.gauges.filter(pk=pk)).get(pk)
        if day:
            self.stale[pk] = day
            self.catch_up([pk])
            times = {part: getattr(self.kept[pk], part) for part in KEPT}
            unchanged = RainReplay.objects.filter(pk=row.pk, changes=row.changes)
            unchanged.update(basis=self.basis, stale_from=None, **times)
