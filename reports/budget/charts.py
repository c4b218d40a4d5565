"""A programme's charts, which the page and the PDF both draw."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.charts import Chart, Curve, number_axis
from common.regional import Grouping, Regional
from reports.budget.outcome import Result, Summary


def money_unit(largest: float, regional: Regional) -> tuple[float, str]:
    """Choose a size that keeps the figures of an axis short, and its name."""
    units = [(1e7, _("crore")), (1e5, _("lakh"))]
    if regional.grouping != Grouping.LAKH:
        units = [(1e6, _("million")), (1e3, _("thousand"))]
    size, name = next((unit for unit in units if largest >= 2 * unit[0]), (1.0, ""))
    return size, f"{regional.currency} {name}".strip()


def _chart(title: str, across: str, up: str, curves: Sequence[Curve]) -> Chart:
    xs, ys = zip(*(point for curve in curves for point in curve.points), strict=True)
    is_by_year = all(isinstance(x, int) for x in xs)
    axis = number_axis(xs, across, least_step=is_by_year, parts=6)
    return Chart(title, axis, upright=number_axis([0, *ys], up, parts=6), curves=curves, height=240)


def risk_against_budget(summary: Summary, regional: Regional) -> Chart:
    cost, risk = summary.curves["chosen"][-1]
    (across, cost_unit), (up, risk_unit) = money_unit(cost, regional), money_unit(risk, regional)

    def scaled(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        return [(x / across, y / up) for x, y in points]

    here = float(sum(summary.chosen.spent)), float(summary.chosen.risk_removed)
    return _chart(
        _("Risk removed against budget"),
        _("Spent on plans (%(unit)s)") % {"unit": cost_unit},
        _("Annual risk removed (%(unit)s)") % {"unit": risk_unit},
        [
            Curve(_("Rank A, then value for money"), scaled(summary.curves["chosen"])),
            Curve(_("Worst first"), scaled(summary.curves["worst_first"]), "dashed"),
            Curve(_("This programme"), scaled([here]), "markers"),
        ],
    )


def forecast_charts(results: Sequence[tuple[str, Result]]) -> list[Chart]:
    """Chart condition and closures, with a line for each named way of spending."""
    styles = ["line", "dashed", "line-markers"]

    def chart(title: str, unit: str, lines: list[list[float]]) -> Chart:
        curves = [
            Curve(name[:40], list(enumerate(line, 1)), styles[index % len(styles)])
            for index, ((name, _result), line) in enumerate(zip(results, lines, strict=True))
        ]
        return _chart(title, _("Year, from the programme’s first"), unit, curves)

    forecasts = [result.forecast for _name, result in results]
    poor = [[sum(year[3:]) for year in each.conditions] for each in forecasts]
    days = [each.days_closed for each in forecasts]
    return [
        chart(_("Forecast condition"), _("Sites expected to be poor or failed"), poor),
        chart(_("Forecast closures"), _("Expected days closed in the year"), days),
    ]
