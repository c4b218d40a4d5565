"""Axes with round ticks: of numbers, of decades and of dates."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.utils.dateformat import format as format_date

MOST_TICKS = 5  # What a phone has room for.


class Mark(NamedTuple):
    at: float
    label: str


class Axis(NamedTuple):
    low: float
    high: float
    ticks: Sequence[Mark]
    label: str = ""
    is_log: bool = False

    def share(self, at: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        low, high, at = map(math.log10 if self.is_log else float, (self.low, self.high, at))
        return (at - low) / (high - low)

    def holds(self, at: float) -> bool:
        return (at > 0 or not self.is_log) and -1e-9 <= self.share(at) <= 1 + 1e-9


def round_step(span: float, most: int = MOST_TICKS) -> float:
    """Return 1, 2 or 5 times a power of ten, cutting `span` into at most `most` parts."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if power * each * most * 1.001 >= span)


def number_axis(
    values: Sequence[float],
    label: str = "",
    *,
    least_step: float = 0,
    parts: int = 4,
    is_log: bool = False,
) -> Axis:
    """Make an axis around `values`, from one round number, or one power of ten, to another."""
    if is_log:
        powers = [math.log10(value) for value in values if value > 0]
        marks = [10**tick.at for tick in number_axis(powers, least_step=1, parts=parts).ticks]
    else:
        low, high = min(values, default=0), max(values, default=0)
        high = high if high - low > 1e-9 * max(1, abs(low)) else low + 1
        step = max(round_step(high - low, parts), least_step)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        marks = [index * step for index in range(first, last + 1)]
    return Axis(marks[0], marks[-1], [Mark(at, f"{at:.10g}") for at in marks], label, is_log)


def date_axis(first: date, last: date) -> Axis:
    """Make an axis in `date.toordinal()`, from the start of `first` to the end of `last`."""
    low, high = first.toordinal(), last.toordinal() + 1
    if high - low < 100:
        days = range(low, high, math.ceil((high - low) / MOST_TICKS))
        ticks = [Mark(day + 0.5, format_date(date.fromordinal(day), "j M")) for day in days]
        return Axis(low, high, ticks)
    months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
    step = next(
        (each for each in (1, 2, 3, 6, 12) if each * (MOST_TICKS - 1) >= len(months)),
        12 * math.ceil(len(months) / 12 / MOST_TICKS),
    )
    starts = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
    pattern = "Y" if step >= 12 else "M Y"
    return Axis(low, high, [Mark(day.toordinal(), format_date(day, pattern)) for day in starts])
