"""A chart on a canvas."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from math import ceil, floor, log10

from shapely import LineString, clip_by_rect, get_parts  # type: ignore[import-untyped, unused-ignore]

from design.methods.frame import Axis, Chart, Point, Series, arc
from design.methods.frame.text import Translate, render, show
from design.methods.render.canvas import Canvas, Picture, text_width
from design.methods.render.styles import PENS, SERIES_COLOURS, Pen

WIDTH_PX, HEIGHT_PX = 520, 300


class _Scale:
    """An axis, from values to shares of its length, with its ticks."""

    def __init__(self, axis: Axis, values: Iterable[float]) -> None:
        self.logarithmic = axis.scale == "log"
        known = [
            self._warp(v) for v in (*values, *(at for at, _ in axis.ticks)) if self.holds(v)
        ] or [0.0]
        low = min(known) if axis.low is None else self._warp(axis.low)
        high = max(known) if axis.high is None else self._warp(axis.high)
        if high - low < 1e-6 * max(1, abs(low)):
            low, high = low - 1, low + 1
        step = _round_step(high - low)
        if self.logarithmic:
            step = ceil(step)
        first, last = floor(low / step + 1e-9), ceil(high / step - 1e-9)
        self.low = first * step if axis.low is None else low
        self.high = last * step if axis.high is None else high
        if axis.ticks and not self.logarithmic and axis.low is None and axis.high is None:
            self.low, self.high = low - 0.03 * (high - low), high + 0.03 * (high - low)
        marks = (10 ** (i * step) if self.logarithmic else i * step for i in range(first, last + 1))
        ticks = axis.ticks or [(mark, show(mark)) for mark in marks]
        self.ticks = [
            (self.share(at), text)
            for at, text in ticks
            if self.holds(at) and -1e-9 <= self.share(at) <= 1 + 1e-9
        ]

    def holds(self, value: float) -> bool:
        return value > 0 or not self.logarithmic

    def share(self, value: float) -> float:
        return (self._warp(value) - self.low) / (self.high - self.low)

    def _warp(self, value: float) -> float:
        return log10(value) if self.logarithmic else value


def _round_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, giving at most seven intervals."""
    power = 10.0 ** floor(log10(span / 7))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor * 7.001 >= span)


def paint_chart(chart: Chart, translate: Translate) -> Picture:
    canvas = Canvas()
    across = _Scale(chart.x, (x for series in chart.series for x, _ in series.points))
    up = _Scale(chart.y, (y for series in chart.series for _, y in series.points))
    for share, text in up.ticks:
        y = HEIGHT_PX * (1 - share)
        canvas.line(((0, y), (WIDTH_PX, y)), PENS["faint"])
        canvas.text(text, (-7, y), "end")
    for share, text in across.ticks:
        canvas.line(((WIDTH_PX * share, 0), (WIDTH_PX * share, HEIGHT_PX)), PENS["faint"])
        canvas.text(text, (WIDTH_PX * share, HEIGHT_PX + 16))
    canvas.line(((0, 0), (0, HEIGHT_PX), (WIDTH_PX, HEIGHT_PX)), PENS["outline"])
    canvas.text(render(chart.y.label, translate), (0, -18), "start")
    canvas.text(render(chart.x.label, translate), (WIDTH_PX / 2, HEIGHT_PX + 36))

    key_x, key_y = 0.0, HEIGHT_PX + 62
    for series, colour in zip(chart.series, cycle(SERIES_COLOURS)):
        points = [
            (WIDTH_PX * across.share(x), HEIGHT_PX * (1 - up.share(y)))
            for x, y in series.points
            if across.holds(x) and up.holds(y)
        ]
        _plot(canvas, series, points, colour)
        label = render(series.label, translate)
        if key_x and key_x + 32 + text_width(label) > WIDTH_PX:
            key_x, key_y = 0.0, key_y + 20
        if series.style != "markers":
            canvas.line(((key_x, key_y), (key_x + 24, key_y)), _pen(series, colour))
        if series.style.endswith("markers"):
            _marker(canvas, (key_x + 12, key_y), colour)
        canvas.text(label, (key_x + 32, key_y), "start")
        key_x += 52 + text_width(label)
    return canvas.finish(render(chart.title, translate))


def _plot(canvas: Canvas, series: Series, points: Sequence[Point], colour: str) -> None:
    """Draw what falls within the axes."""
    if series.style != "markers" and len(set(points)) > 1:
        for part in get_parts(
            clip_by_rect(LineString(points), -1, -1, WIDTH_PX + 1, HEIGHT_PX + 1)
        ):
            canvas.line(list(part.coords), _pen(series, colour))
    if series.style.endswith("markers"):
        for x, y in points:
            if -1 <= x <= WIDTH_PX + 1 and -1 <= y <= HEIGHT_PX + 1:
                _marker(canvas, (x, y), colour)


def _pen(series: Series, colour: str) -> Pen:
    return Pen(colour, 1.8, "6 4" if series.style == "dashed" else "none")


def _marker(canvas: Canvas, at: Point, colour: str) -> None:
    canvas.solid(arc(at, 3.5, segments=12), colour)
