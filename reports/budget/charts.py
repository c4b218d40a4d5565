"""A programme's charts, which the page and the PDF both draw."""

from collections.abc import Sequence
from typing import Literal

from django.utils.translation import gettext as _

from common.regional import Grouping, Regional
from design.methods.frame import Axis, Chart, Series, say
from reports.budget.outcome import Result, Summary


def money_unit(largest: float, regional: Regional) -> tuple[float, str]:
    """A size that keeps the figures of an axis short, and its name."""
    units = [(1e7, _("crore")), (1e5, _("lakh"))]
    if regional.grouping != Grouping.LAKH:
        units = [(1e6, _("million")), (1e3, _("thousand"))]
    size, name = next((unit for unit in units if largest >= 2 * unit[0]), (1.0, ""))
    return size, f"{regional.currency} {name}".strip()


def _series(
    label: str,
    points: Sequence[tuple[float, float]],
    style: Literal["line", "dashed", "markers", "line-markers"] = "line",
) -> Series:
    return Series(label=say("{name}", name=label), points=tuple(points), style=style)


def risk_against_budget(summary: Summary, regional: Regional) -> Chart:
    cost, risk = summary.curves["chosen"][-1]
    (across, cost_unit), (up, risk_unit) = money_unit(cost, regional), money_unit(risk, regional)

    def scaled(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        return [(x / across, y / up) for x, y in points]

    here = float(sum(summary.chosen.spent)), float(summary.chosen.risk_removed)
    return Chart(
        title=_("Risk removed against budget"),
        x=Axis(label=_("Spent on plans (%(unit)s)") % {"unit": cost_unit}, low=0),
        y=Axis(label=_("Annual risk removed (%(unit)s)") % {"unit": risk_unit}, low=0),
        series=(
            _series(_("Rank A, then value for money"), scaled(summary.curves["chosen"])),
            _series(_("Worst first"), scaled(summary.curves["worst_first"]), "dashed"),
            _series(_("This programme"), scaled([here]), "markers"),
        ),
    )


def forecast_charts(results: Sequence[tuple[str, Result]]) -> list[Chart]:
    """Condition and closures, with a line for each named way of spending."""
    styles: list[Literal["line", "dashed", "line-markers"]] = ["line", "dashed", "line-markers"]

    def chart(title: str, unit: str, lines: list[list[float]]) -> Chart:
        series = tuple(
            _series(name[:40], list(enumerate(line, 1)), styles[index % len(styles)])
            for index, ((name, _result), line) in enumerate(zip(results, lines, strict=True))
        )
        x = Axis(label=_("Year, from the programme’s first"))
        return Chart(title=title, x=x, y=Axis(label=unit, low=0), series=series)

    forecasts = [result.forecast for _name, result in results]
    poor = [[sum(year[3:]) for year in each.conditions] for each in forecasts]
    days = [each.days_closed for each in forecasts]
    return [
        chart(_("Forecast condition"), _("Sites expected to be poor or failed"), poor),
        chart(_("Forecast closures"), _("Expected days closed in the year"), days),
    ]
