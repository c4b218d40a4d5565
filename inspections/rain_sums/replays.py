"""The alarms that the limits would have raised on all of an office's past rain.

Ten years of hours take too long for a page, so each gauge's alarms are kept, and worked out again
only from the first day whose rain has changed.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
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
from inspections.rain_sums.spans import DAY, HOUR, Series, hundredths, midnight, seconds
from inspections.weather.models.watch import Level
from inventory.models import Office

Times = list[list[int]]  # Each a start and an end.
KEPT = ("watch", "danger", "read", "mornings")
NUMBER, UNREAD = "<i4", -1


def _mornings(replay: RainReplay | None) -> np.ndarray:
    return np.frombuffer(replay.mornings if replay else b"", dtype=NUMBER).reshape(-1, 2)


def merged(times: Iterable[Sequence[int]], gap: int = 0) -> Times:
    """Join the periods that overlap, or lie no more than `gap` apart."""
    joined: Times = []
    for start, end in sorted(times):
        if joined and start - joined[-1][1] <= gap:
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    return joined


def replayed(series: Series, limits: Limits, start: int, end: int) -> dict[str, Times]:
    """Find when a gauge stood at `watch` or above, when at `danger`, and when it was reporting.

    A reading's level is taken to last until the next reading, or until it is stale.
    """
    until: dict[int, int] = {}
    ends = sorted(set(series.ends))
    mornings = {at for at, _start in series.daily if series.is_daily_at(at)}
    for at, following in zip(ends, [*ends[1:], end], strict=False):
        lasts = limits.daily_lasts if at in mornings else limits.timed_lasts
        if max(at, start) <= (stop := min(at + lasts, following, end)):
            until[at] = stop
    found: dict[str, Times] = {"watch": [], "danger": []}
    for at in series.ends_that_may_reach({hours * HOUR: mm for hours, mm in limits.watch.items()}):
        level = Status(series, limits, at).level if at in until else Level.UNKNOWN
        if level.is_alarm:
            found["watch"].append([max(at, start), until[at]])
        if level == Level.DANGER:
            found["danger"].append([max(at, start), until[at]])
    found["read"] = [[max(at, start), stop] for at, stop in until.items()]
    return {part: merged(times) for part, times in found.items()}


class Replays:
    """An office's kept alarms by gauge, and the day from which each gauge's are out of date."""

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
        for pk, day, mm in rows.values_list("gauge", "date", "rain_mm"):
            found[pk].append((day.toordinal(), hundredths(mm)))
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
                    setattr(replay, part, merged(before + times))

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
