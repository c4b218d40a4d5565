"""Bars and lines for pages: `{{ chart.html }}` is an SVG that is drawn on the server.

Places across are percentages, so a chart fills any width while its text keeps its size. Charts
with the same axis line up when one is put below the other.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.dateformat import format as format_date
from django.utils.safestring import SafeString

MOST_TICKS = 5  # What a phone has room for.


class Mark(NamedTuple):
    at: float
    label: str


class Bar(NamedTuple):
    start: float
    end: float
    value: float
    label: str  # Shown on hover.
    is_marked: bool = False


class Dot(NamedTuple):
    at: float
    value: float
    label: str
    is_marked: bool = False


class Axis(NamedTuple):
    low: float
    high: float
    ticks: Sequence[Mark]

    def share(self, at: float) -> float:
        return (at - self.low) / (self.high - self.low)


def round_step(span: float, most: int = MOST_TICKS) -> float:
    """1, 2 or 5 times a power of ten, which cuts `span` into at most `most` parts."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if power * each * most * 1.001 >= span)


def number_axis(values: Sequence[float], *, least_step: float = 0) -> Axis:
    """From one round number to another, around `values`."""
    low, high = min(values, default=0), max(values, default=0)
    if high - low < 1e-9:
        high = low + 1
    step = max(round_step(high - low, 4), least_step)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    ticks = [Mark(i * step, f"{i * step:.10g}") for i in range(first, last + 1)]
    return Axis(first * step, last * step, ticks)


def date_axis(first: date, last: date) -> Axis:
    """In `date.toordinal()`, from the start of `first` to the end of `last`."""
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


@dataclass(frozen=True)
class Chart:
    title: str  # With the unit.
    across: Axis
    bars: Sequence[Bar] = ()
    lines: Sequence[Sequence[Dot]] = ()
    levels: Sequence[Mark] = ()  # Such as a limit.
    events: Sequence[Mark] = ()  # Upright lines.
    gaps: Sequence[tuple[float, float]] = ()  # Shaded, where nothing is known.
    includes: Sequence[float] = ()  # Values that the upright axis must reach.
    counts: bool = False  # Only whole numbers on the upright axis.
    height: int = 180

    @property
    def up(self) -> Axis:
        values = [*self.includes, *(level.at for level in self.levels)]
        values += [dot.value for line in self.lines for dot in line]
        values += [0, *(bar.value for bar in self.bars)] if self.bars or not values else []
        return number_axis(values, least_step=int(self.counts))

    def html(self) -> SafeString:
        up = self.up

        def x(at: float) -> str:
            return f"{100 * self.across.share(at):.2f}%"

        def y(value: float) -> str:
            return f"{self.height * (1 - up.share(value)):.1f}"

        def width(start: float, end: float, least: float = 0) -> str:
            return f"{max(least, 100 * (self.across.share(end) - self.across.share(start))):.2f}%"

        def bar(each: Bar) -> dict[str, Any]:
            gap = (each.end - each.start) / 10
            height = self.height * abs(up.share(each.value) - up.share(0))
            return {
                "x": x(each.start + gap),
                "y": y(max(each.value, 0)),
                "width": width(each.start + gap, each.end - gap, least=0.3),
                "height": f"{height:.1f}",
                "bar": each,
            }

        context = {
            "title": self.title,
            "height": str(self.height),
            "baseline": str(self.height + 17),
            "rows": [(y(tick.at), tick.label) for tick in up.ticks],
            "columns": [(x(tick.at), tick.label) for tick in self.across.ticks],
            "gaps": [(x(start), width(start, end)) for start, end in self.gaps],
            "bars": [bar(each) for each in self.bars],
            "segments": [
                (x(a.at), y(a.value), x(b.at), y(b.value))
                for line in self.lines
                for a, b in pairwise(line)
            ],
            "dots": [(x(dot.at), y(dot.value), dot) for line in self.lines for dot in line],
            "levels": [(y(level.at), level.label) for level in self.levels],
            "events": [
                (
                    x(event.at),
                    event.label,
                    self.across.share(event.at) > 0.7,
                    str(10 + 13 * (i % 3)),
                )
                for i, event in enumerate(self.events)
            ],
        }
        return render_to_string("common/chart.html", context)
