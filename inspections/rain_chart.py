"""A gauge's days as bars. Across is in percent, so that the chart fits any screen."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from math import ceil
from typing import Any

from django.utils.dateformat import format as format_date

from inspections.models import Gauge, ScheduleRules

TOP, BASE = 12, 212  # Pixels.
MOST_MONTH_LABELS = 6


def days_between(first: date, last: date) -> list[date]:
    return [first + timedelta(days=step) for step in range((last - first).days + 1)]


def gaps(read: Iterable[date], first: date, last: date) -> list[tuple[date, date]]:
    """Each run of days with no reading: its first and last."""
    runs = groupby(days_between(first, last), key=set(read).__contains__)
    missing = [list(days) for is_read, days in runs if not is_read]
    return [(days[0], days[-1]) for days in missing]


@dataclass(frozen=True)
class RainChart:
    gauge: Gauge
    rules: ScheduleRules
    first: date
    last: date

    def context(self) -> dict[str, Any]:
        rules, days = self.rules, days_between(self.first, self.last)
        readings = list(self.gauge.readings.filter(date__range=(self.first, self.last)))
        limits = {"storm": rules.modelled_mm}
        if not self.gauge.is_modelled:
            limits = {"storm": rules.rain_mm, "watch": rules.watch_mm}
        most = float(max([*limits.values(), *(each.rain_mm for each in readings)]))
        step = 50 * ceil(most / 300)
        top_mm = step * ceil(most * 1.08 / step)

        def y(mm: Any) -> int:
            return round(BASE - (BASE - TOP) * float(mm) / top_mm)

        def across(count: float) -> str:
            return f"{100 * count / len(days):.3f}%"

        def x(day: date) -> str:
            return across((day - self.first).days)

        def kind(mm: Any) -> str:
            return next((name for name, limit in limits.items() if mm >= limit), "usual")

        missing = gaps((r.date for r in readings if not r.is_partial), self.first, self.last)
        months = [day for day in days[: -len(days) // 12] if day.day == 1]
        return {
            "first": self.first,
            "last": self.last,
            "readings": readings,
            "bar_width": across(0.85),
            "bars": [
                (
                    each,
                    x(each.date),
                    min(y(each.rain_mm), BASE - 1),
                    max(BASE - y(each.rain_mm), 1),
                    kind(each.rain_mm),
                )
                for each in readings
            ],
            "gaps": [(a, b, x(a), across((b - a).days + 1)) for a, b in missing],
            "missing_days": sum((b - a).days + 1 for a, b in missing),
            "grid": [(mm, y(mm)) for mm in range(0, top_mm + 1, step)],
            "limits": [(name, mm, y(mm)) for name, mm in limits.items()],
            "months": [
                (format_date(day, "M"), x(day))
                for day in months[:: ceil(len(months) / MOST_MONTH_LABELS) or 1]
            ],
        }
