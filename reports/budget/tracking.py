"""An approved programme against its work orders and what they have cost."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from common.calendars import date_text, fiscal_year_text
from design.rates.models import this_fiscal_year
from maintenance.models import WorkOrder
from maintenance.works.choices import FINISHED, WorkStatus
from reports.budget.outcome import ZERO
from reports.models import Programme
from reports.register import site_link
from reports.rendering.content import Column, Link, Row, Table


def tracking_tables(programme: Programme) -> list[Table]:
    """Tabulate an approved programme against its work orders.

    These alone follow the present. The rest of the report is frozen.
    """
    regional, summary = programme.office.regional, programme.summary
    years = (programme.first_year, programme.last_year)
    orders = defaultdict(list)
    of_plans = WorkOrder.objects.filter(office=programme.office, fiscal_year__range=years)
    for order in of_plans.exclude(plan=None).order_by("pk"):
        orders[order.plan_id, order.fiscal_year].append(order)

    now = this_fiscal_year(programme.office)
    rows: list[Row] = []
    by_year: dict[str, list[Any]] = {}
    for index, line, cost, _benefit in programme.lists.spending():
        year = programme.first_year + index
        name, own = fiscal_year_text(year, regional), orders[line.plan_id, year]
        planned = summary.years[index].at_its_prices(cost)
        standing = [order for order in own if order.status != WorkStatus.CANCELLED]
        paid = [order.actual_cost for order in own if order.actual_cost is not None]
        spent = sum(paid, ZERO) if paid else None
        is_finished = any(order.status in FINISHED for order in standing)
        sums = by_year.setdefault(name, [0, 0, 0, ZERO, None])
        for place, more in enumerate([1, len(standing), is_finished, planned]):
            sums[place] += more
        if spent is not None:
            sums[-1] = (sums[-1] or ZERO) + spent
        if shown := (standing or own)[-1:]:
            link = Link(shown[0].code, shown[0].get_absolute_url())
            over = spent - planned if is_finished and spent is not None else None
            status = shown[0].get_status_display()
            rows.append([name, site_link(line.code), link, status, planned, spent, over])
        elif year <= now:
            rows.append([name, site_link(line.code), None, _("No work order"), planned, None, None])

    money = [
        Column("planned", _("Programmed"), "money", 16, True),
        Column("spent", _("Spent"), "money", 16, True, missing=_("None recorded")),
    ]
    note = _("As of %(date)s. Programmed amounts include the price escalation.") % {
        "date": date_text(regional.today(), regional)
    }
    year_columns = [
        Column("year", _("Year")),
        Column("plans", _("Plans"), "whole", 12, True),
        Column("orders", _("Work orders"), "whole", 12, True),
        Column("finished", _("Finished"), "whole", 12, True),
        *money,
    ]
    order_columns = [
        Column("year", _("Year"), width=8),
        Column("site", _("Site")),
        Column("work_order", _("Work order")),
        Column("status", _("Status")),
        *money,
        Column("over", _("Finished over or under"), "money", 16, True),
    ]
    year_rows = [[name, *sums] for name, sums in by_year.items()]
    return [
        Table("spending", _("Spending against it"), year_columns, year_rows, note=note),
        Table("orders", _("Its work orders"), order_columns, rows),
    ]
