"""A chart. A page shows `{{ chart.html }}`, and a sheet or report `{{ chart.printed }}`.

Places across are percentages, so a chart fills any width while its text keeps its size. Charts
with the same axis line up when one is put below the other. Words stand outside the SVG, where
WeasyPrint can shape Devanagari.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from common.charts.axes import Axis, Mark, number_axis

COLOURS = ("#1d6fb8", "#b42318", "#2f7d4f", "#8a5a00", "#6b46c1", "#52606d")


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


class Curve(NamedTuple):
    """A series with its own colour and a place in the key. What lies beyond the axes is cut off."""

    label: str
    points: Sequence[tuple[float, float]]
    style: str = "line"  # Or dashed, markers or line-markers.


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
    curves: Sequence[Curve] = ()
    upright: Axis | None = None  # Else it is fitted to the values.

    @property
    def up(self) -> Axis:
        values = [*self.includes, *(level.at for level in self.levels)]
        values += [dot.value for line in self.lines for dot in line]
        values += [0, *(bar.value for bar in self.bars)] if self.bars or not values else []
        return self.upright or number_axis(values, least_step=int(self.counts))

    def printed(self) -> SafeString:
        return self.html(is_printed=True)

    def html(self, *, is_printed: bool = False) -> SafeString:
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

        def curve(each: Curve, colour: str) -> dict[str, Any]:
            points = [
                (at, value)
                for at, value in each.points
                if (at > 0 or not self.across.is_log) and (value > 0 or not up.is_log)
            ]
            line = " ".join(f"{520 * self.across.share(at):.1f},{y(value)}" for at, value in points)
            inside = [(x(at), y(v)) for at, v in points if self.across.holds(at) and up.holds(v)]
            return {
                "label": each.label,
                "colour": colour,
                "dashes": "6 4" if each.style == "dashed" else "none",
                "line": "" if each.style == "markers" else line,
                "markers": inside if each.style.endswith("markers") else [],
            }

        context = {
            "is_printed": is_printed,
            "whole_height": str(self.height + 34),
            "across_label": self.across.label,
            "up_label": up.label,
            "curves": list(map(curve, self.curves, cycle(COLOURS))),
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
