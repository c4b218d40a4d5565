"""The one chart engine: bars, lines and curves, drawn on the server as SVG for pages and PDFs."""

from common.charts.axes import Axis, Mark, date_axis, number_axis, round_step
from common.charts.chart import Bar, Chart, Curve, Dot

__all__ = ["Axis", "Bar", "Chart", "Curve", "Dot", "Mark", "date_axis", "number_axis", "round_step"]
