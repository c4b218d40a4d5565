"""The charts that a result holds as data, handed to the chart engine."""

from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Curve, Mark, number_axis
from design.methods import frame
from design.methods.frame.text import render


def chart_of(figure: frame.Chart) -> Chart:
    points = [point for series in figure.series for point in series.points]
    return Chart(
        render(figure.title, _),
        _axis(figure.x, [x for x, _y in points]),
        upright=_axis(figure.y, [y for _x, y in points]),
        curves=[Curve(render(each.label, _), each.points, each.style) for each in figure.series],
        height=280,
    )


def _axis(asked: frame.Axis, values: list[float]) -> Axis:
    """Fit an axis to the values, within the ends and with the ticks that the method asked for."""
    values = [*values, *(at for at, _text in asked.ticks)]
    low = min(values, default=0) if asked.low is None else asked.low
    high = max(values, default=0) if asked.high is None else asked.high
    inside = [low, high, *(value for value in values if low < value < high)]
    axis = number_axis(inside, render(asked.label, _), parts=7, is_log=asked.scale == "log")
    if asked.low is not None and low < axis.high:
        axis = axis._replace(low=low)
    if asked.high is not None and high > axis.low:
        axis = axis._replace(high=high)
    ticks = [Mark(*tick) for tick in asked.ticks] or axis.ticks
    return axis._replace(ticks=[tick for tick in ticks if axis.holds(tick.at)])
