"""The dashboard's charts. Each is None where there is nothing to draw."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.core.cache import cache
from django.db.models import Count, Max, Q, Sum
from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text, western_text
from common.charts import Axis, Bar, Chart, Mark, date_axis
from common.money import money_text, plain_number
from design.models import Plan
from design.models.rates import this_fiscal_year
from inspections.models import Inspection, RainReading, ScheduleRules
from inventory.models import Office
from maintenance.choices import WorkKind
from maintenance.models import WorkOrder
from reports.programme.charts import money_unit
from reports.register import from_paisa, in_paisa

YEARS = 5
MANY_SITES, KEPT_FOR_S = 2000, 3600


def _year_axis(labels: list[str]) -> Axis:
    return Axis(0, len(labels), [Mark(index + 0.5, label) for index, label in enumerate(labels)])


def rain_chart(office: Office, today: date, days: int) -> Chart | None:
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
    rules, bars, gaps = ScheduleRules.of(office), [], []
    for day in (first + timedelta(days=index) for index in range(days)):
        at = day.toordinal()
        if day in wettest:
            label = _("%(date)s: %(mm)s mm") % {
                "date": western_text(day),
                "mm": plain_number(wettest[day]),
            }
            bars.append(Bar(at, at + 1, float(wettest[day]), label, wettest[day] >= rules.rain_mm))
        else:
            gaps.append((at, at + 1))
    limit = Mark(float(rules.rain_mm), _("Calls for visits"))
    title = _("Wettest gauge each day (mm). Grey: no reading")
    return Chart(title, date_axis(first, today), bars, levels=[limit], gaps=gaps, height=130)


def _rated_in(office: Office, year: int) -> dict[str, int]:
    """Among thousands of sites a share moves slowly and is slow to count, so it is kept a while."""
    key = f"rated-{office.pk}-{year}"
    if kept := cache.get(key):
        return dict(kept)
    visits = Inspection.objects.in_force().filter(site__road__office=office, site_condition__gte=1)
    counts = visits.filter(date__range=(date(year, 1, 1), date(year, 12, 31))).aggregate(
        rated=Count("site", distinct=True),
        poor=Count("site", distinct=True, filter=Q(site_condition__gte=4)),
    )
    if counts["rated"] > MANY_SITES:
        cache.set(key, counts, KEPT_FOR_S)
    return counts


def condition_chart(office: Office, today: date) -> Chart | None:
    years = range(today.year - YEARS + 1, today.year + 1)
    bars, gaps = [], []
    for index, year in enumerate(years):
        counts = _rated_in(office, year)
        if counts["rated"]:
            label = _("%(year)d: %(poor)d of the %(rated)d sites rated") % (counts | {"year": year})
            bars.append(Bar(index, index + 1, 100 * counts["poor"] / counts["rated"], label))
        else:
            gaps.append((index, index + 1))
    title = _("Sites found poor or failed (% of those rated that year)")
    axis = _year_axis([str(year) for year in years])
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
    other = orders.open().filter(plan=None).estimated_total()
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
