"""An approved programme against its sites' work orders and what they have cost."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.calendars import date_text, fiscal_year_text
from design.rates.models import this_fiscal_year
from inventory.models import Site
from maintenance.models import WorkOrder
from maintenance.works.choices import FINISHED, WorkStatus
from maintenance.works.models.orders import MONEY_FIELDS
from reports.budget.funding import Stage, stage_in
from reports.budget.outcome import ZERO
from reports.models import Programme
from reports.register import site_link
from reports.rendering.content import Column, LazyRows, Link, Row, Table


@dataclass
class Account:
    """One site's money in one year: what the programme gave it, and its orders."""

    year: int
    code: str | None  # None for a stretch of road.
    planned: Decimal | None = None
    is_first: bool = False  # Its plan starts in this year.
    is_withdrawn: bool = False
    orders: list[WorkOrder] = field(default_factory=list)

    @property
    def standing(self) -> list[WorkOrder]:
        return [order for order in self.orders if order.status != WorkStatus.CANCELLED]

    @property
    def spent(self) -> Decimal | None:
        return _sum([order.spent_by_year().get(self.year) for order in self.orders])

    @property
    def committed(self) -> Decimal | None:
        return _sum([order.committed_by_year()[self.year] for order in self.orders])


def _sum(amounts: Sequence[Decimal | None]) -> Decimal | None:
    known = [amount for amount in amounts if amount is not None]
    return sum(known, ZERO) if known else None


def _own_orders(programme: Programme) -> list[WorkOrder]:
    """List the rehabilitation of its roads and years, where no later programme has taken over."""
    in_force = Programme.objects.in_force().filter(office=programme.office).latest_first()
    spans = list(in_force.values_list("pk", "road", "first_year", "last_year"))

    def payer(order: WorkOrder) -> int | None:
        for pk, road, first, last in spans:
            if road in (None, order.road_id) and first <= order.fiscal_year <= last:
                return pk
        return None

    years = (programme.first_year, programme.last_year)
    orders = WorkOrder.objects.rehabilitation().filter(
        office=programme.office, fiscal_year__range=years
    )
    orders = orders.select_related("site").prefetch_related("payments")
    orders = orders.only("uuid", "number", "road", "site__code", *MONEY_FIELDS)
    return [order for order in orders.order_by("pk") if payer(order) == programme.pk]


def _accounts(programme: Programme) -> list[Account]:
    accounts: dict[tuple[int, object], Account] = {}
    begun = set()
    for year, site, code, amount, is_withdrawn in programme.allocations.values_list(
        "fiscal_year", "site", "site__code", "amount", "is_withdrawn"
    ):
        accounts[year, site] = Account(year, code, amount, site not in begun, is_withdrawn)
        begun.add(site)
    for order in _own_orders(programme):
        for year in order.committed_by_year():
            new = Account(year, order.site.code if order.site else None)
            accounts.setdefault((year, order.site_id or order.code), new).orders.append(order)
    return sorted(accounts.values(), key=lambda account: account.year)


def _money_columns() -> list[Column]:
    return [
        Column("planned", _("Programmed"), "money", 16, True),
        Column("spent", _("Spent"), "money", 16, True, missing=_("None recorded")),
    ]


def _by_year(programme: Programme, accounts: list[Account]) -> Table:
    regional, by_year = programme.office.regional, defaultdict(list)
    for account in accounts:
        by_year[account.year].append(account)
    rows: list[Row] = []
    for year, own in by_year.items():
        standing = [
            each for account in own for each in account.standing if each.fiscal_year == year
        ]
        rows.append(
            [
                fiscal_year_text(year, regional),
                sum(account.is_first for account in own),
                len(standing),
                sum(order.status in FINISHED for order in standing),
                _sum([account.planned for account in own]),
                _sum([account.spent for account in own]),
                _sum([account.committed for account in own]),
            ]
        )
    columns = [
        Column("year", _("Year")),
        Column("plans", _("Plans that start"), "whole", 12, True),
        Column("orders", _("Work orders"), "whole", 12, True),
        Column("finished", _("Finished"), "whole", 12, True),
        *_money_columns(),
        Column("committed", _("Spent or still owed"), "money", 16, True),
    ]
    note = _("As of %(date)s. Programmed amounts include the price escalation.") % {
        "date": date_text(regional.today(), regional)
    }
    whose = _("Each order counts in its own fiscal year, under the programme that holds for it.")
    note = " ".join([note, whose, _("A contract’s payments count in the year of each.")])
    return Table("spending", _("Spending against it"), columns, rows, note=note)


def _figures(account: Account) -> dict[str, Decimal | None]:
    planned, standing = account.planned, account.standing
    own = [order for order in account.orders if order.fiscal_year == account.year]
    cost = _sum([order.final_cost for order in own])
    is_finished = standing and all(order.status in FINISHED for order in standing)
    over = cost - planned if is_finished and cost is not None and planned is not None else None
    return {"planned": planned, "spent": account.spent, "over": over}


def _by_site(programme: Programme, accounts: list[Account]) -> Table:
    office = programme.office

    def rows(shown: Sequence[Account]) -> list[Row]:
        sites = Site.objects.filter(road__office=office, code__in=[each.code for each in shown])
        stages = dict(sites.values_list("code", stage_in(office)))
        found: list[Row] = []
        for each in shown:
            link: Any = None
            status = (
                _("Taken over by a later programme") if each.is_withdrawn else _("No work order")
            )
            for order in (each.standing or each.orders)[-1:]:
                link, status = (
                    Link(order.code, order.get_absolute_url()),
                    order.get_status_display(),
                )
            found.append(
                [
                    fiscal_year_text(each.year, office.regional),
                    site_link(each.code) if each.code else None,
                    *(link, status, *_figures(each).values()),
                    str(Stage(stages[each.code]).label) if each.code in stages else None,
                ]
            )
        return found

    columns = [
        Column("year", _("Year"), width=8),
        Column("site", _("Site")),
        Column("work_order", _("Work order")),
        Column("status", _("Status")),
        *_money_columns(),
        Column("over", _("Finished over or under"), "money", 16, True),
        Column("stage", _("The site now")),
    ]
    now = this_fiscal_year(office)
    due = [account for account in accounts if account.orders or account.year <= now]
    figures = list(map(_figures, due))
    totals: dict[str, Any] = {
        key: _sum([each[key] for each in figures]) for key in ("planned", "spent", "over")
    }
    return Table("orders", _("Its work orders"), columns, LazyRows(due, rows), known_totals=totals)


def tracking_tables(programme: Programme) -> list[Table]:
    """Tabulate an approved programme against its work orders.

    These alone follow the present. The rest of the report is frozen.
    """
    accounts = _accounts(programme)
    return [_by_year(programme, accounts), _by_site(programme, accounts)]
