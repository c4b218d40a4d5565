"""The dashboard's charts. Each is None where there is nothing to draw."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Max, Sum
from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.charts import Axis, Bar, Chart, Mark
from common.money import money_text, plain_number
from design.models import Plan
from design.rates.models import this_fiscal_year
from inspections.models import RainReading, ScheduleRules
from inspections.weather.charts import Rain, limits_of, rain_chart
from inventory.models import Office
from maintenance.models import WorkOrder
from maintenance.works.choices import WorkKind
from reports.budget.charts import money_unit
from reports.dashboard.rated_years import YEARS, rated_years
from reports.register import from_paisa, in_paisa


def _year_axis(labels: list[str]) -> Axis:
    return Axis(0, len(labels), [Mark(index + 0.5, label) for index, label in enumerate(labels)])


def recent_rain_chart(office: Office, today: date, days: int) -> Chart | None:
    first = today - timedelta(days=days - 1)
    read = RainReading.objects.filter(gauge__office=office, gauge__is_modelled=False)
    wettest = dict(
        read.filter(date__range=(first, today))
        .order_by()
        .values_list("date")
        .annotate(Max("rain_mm"))
    )
    if not wettest:
        return None
    read_days = [
        Rain(day, float(mm), f"{plain_number(mm)} {_('mm')}") for day, mm in wettest.items()
    ]
    title = _("Wettest morning reading (mm). Grey: none")
    limits = limits_of(ScheduleRules.of(office))
    return rain_chart(read_days, first, today, height=130, limits=limits, title=title)


def condition_chart(office: Office) -> Chart | None:
    years, bars, gaps = rated_years(office), [], []
    for index, each in enumerate(years):
        if each.rated:
            facts = {"year": each.year, "poor": each.poor, "rated": each.rated}
            label = _("%(year)d: %(poor)d of the %(rated)d sites rated") % facts
            bars.append(Bar(index, index + 1, 100 * each.poor / each.rated, label))
        else:
            gaps.append((index, index + 1))
    title = _("Sites found poor or failed (% of those rated that year)")
    axis = _year_axis([str(each.year) for each in years])
    return Chart(title, axis, bars, gaps=gaps, height=130) if bars else None


class Money(NamedTuple):
    """The backlog is the current plans, and the open orders that no plan stands behind."""

    plans: Decimal
    orders: Decimal
    chart: Chart | None


def money(office: Office) -> Money:
    regional, now = office.regional, this_fiscal_year(office)
    plans = Plan.objects.current().filter(site__road__office=office, site__retired_on=None)
    orders = WorkOrder.objects.filter(office=office)
    planned = from_paisa(int(plans.aggregate(paisa=Sum(in_paisa("total")))["paisa"] or 0))
    other = orders.open_without_plan().estimated_total()
    backlog = planned + other
    years, spending = range(now - YEARS + 1, now + 1), orders.spending()
    spent = [
        sum((spending.get((y, kind), Decimal(0)) for kind in WorkKind.values), Decimal(0))
        for y in years
    ]
    if not (backlog or any(spent)):
        return Money(planned, other, None)
    size, unit = money_unit(float(max(backlog, *spent)), regional)
    names = [fiscal_year_text(year, regional) for year in years]
    bars = [
        Bar(
            index,
            index + 1,
            float(amount) / size,
            f"{names[index]}: {money_text(amount, regional)}",
        )
        for index, amount in enumerate(spent)
    ]
    title = _("Spent on work orders (%(unit)s)") % {"unit": unit}
    level = Mark(float(backlog) / size, _("Backlog now"))
    return Money(planned, other, Chart(title, _year_axis(names), bars, levels=[level], height=130))
