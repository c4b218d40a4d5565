"""What there is to fund: the register, its plans and its work orders, read once."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet

from common.money import round_money
from design.models import Plan
from inventory.choices import Rank
from inventory.models import Office, Road
from maintenance.models import WorkOrder
from maintenance.works.choices import OPEN, WorkKind, WorkStatus
from maintenance.works.services.orders import WHOLE_PLAN
from reports import register
from reports.budget.outcome import ZERO, Routine, Terms, Unestimated
from reports.models import PlanRule, RiskSettings
from reports.risk.ordering import Entry, in_order, read_entries


class Rule(NamedTuple):
    choice: str = PlanRule.Choice.FREE.value
    fiscal_year: int | None = None
    reason: str = ""
    shares: tuple[int, ...] = ()


class Candidate(NamedTuple):
    """A current plan that work orders do not yet cover in whole."""

    entry: Entry
    plan_id: int
    road: str
    s_no: int
    from_m: int
    title: str
    costs: tuple[int, ...]  # Paisa in each of its years, less what has been ordered.
    benefit: Decimal | None
    rule: Rule
    ordered_until: int | None  # The last fiscal year in which part of it has a work order.


@dataclass(frozen=True)
class Needs:
    settings: RiskSettings
    entries: list[Entry]  # All of these are in order of priority.
    candidates: list[Candidate]
    under_way: set[int]  # Sites whose whole plan is ordered.
    unestimated: list[Unestimated]
    allowance: Decimal | None
    ordered: dict[int, Decimal]  # Rehabilitation by fiscal year.
    routine: Routine
    stale_sites: int

    def digest(self, terms: Terms) -> str:
        """Hash the needs and the terms.

        It changes with anything that could change what is funded.
        """
        ordered = [f"{year.ordered:.2f}" for year in terms.years(self.ordered)]
        return hashlib.sha256(repr((self.candidates, ordered)).encode()).hexdigest()


def split(paisa: int, shares: tuple[int, ...], ordered: Decimal = ZERO) -> tuple[int, ...]:
    """Return the years' costs, from the share `ordered` on. They add up to the paisa."""
    if not (shares or ordered):
        return (paisa,)
    ends = [Decimal(sum(shares[: index + 1])) / 100 for index in range(len(shares))] or [Decimal(1)]
    marks = [ordered, *(end for end in ends if end - ordered > 1 - WHOLE_PLAN)]
    amounts = [int(round_money(paisa * mark / 100) * 100) for mark in marks]
    return tuple(later - earlier for earlier, later in pairwise(amounts))


def read_needs(office: Office, road: Road | None) -> Needs:
    settings, sites = RiskSettings.of(office), register.active_sites(office, road)
    assumed = settings.assumptions
    entries = in_order(read_entries(sites), assumed)
    orders = WorkOrder.objects.filter(office=office, **({"road": road} if road else {}))
    ordered, shares, until = _rehabilitation(orders.filter(kind=WorkKind.REHABILITATION))
    ruled = PlanRule.objects.filter(plan__is_current=True, plan__site__road__office=office)
    rules = {
        rule.plan_id: Rule(rule.choice, rule.fiscal_year, rule.reason, tuple(rule.shares))
        for rule in ruled
    }
    current = Plan.objects.current().filter(site__in=sites).order_by()
    plans: dict[int, list[Any]] = {
        site_id: rest
        for site_id, *rest in current.values_list(
            "site", "pk", "site__road__code", "site__s_no", "site__from_m", "title"
        )
    }
    benefit, free = cache(assumed.benefit), Rule()
    candidates, under_way = [], set()
    for entry in entries:
        if entry.paisa is None or entry.site_id not in plans:
            continue
        pk, code, s_no, from_m, title = plans[entry.site_id]
        rule, taken = rules.get(pk, free), shares.get(pk, ZERO)
        if taken >= WHOLE_PLAN:
            under_way.add(entry.site_id)
            continue
        costs, gain = split(entry.paisa, rule.shares, taken), benefit(entry.exposure, entry.after)
        candidates.append(
            Candidate(entry, pk, code, s_no, from_m, title, costs, gain, rule, until.get(pk))
        )

    totals = sorted(entry.paisa for entry in entries if entry.paisa is not None)
    allowance = settings.allowance
    if allowance is None and totals:
        middle = totals[len(totals) // 2] + totals[(len(totals) - 1) // 2]
        allowance = round_money(register.from_paisa(middle) / 2)
    urgent = sites.filter(rank__in=[Rank.A, Rank.B]).values_list("pk", "code", "from_m")
    places = {pk: (code, from_m) for pk, code, from_m in urgent}
    unestimated = [
        Unestimated(
            *places[entry.site_id],
            entry.rank,
            assumed.annual_risk(entry.exposure),
            assumed.restoration[entry.exposure.consequence] if allowance is None else allowance,
        )
        for entry in entries
        if entry.paisa is None and entry.site_id in places
    ]
    open_routine = orders.routine().open()
    counts = open_routine.aggregate(
        orders=Count("pk"), unpriced=Count("pk", filter=Q(estimated_cost=None))
    )
    routine = Routine(**counts, cost=open_routine.estimated_total())
    stale = sites.filter(rated_on__lt=settings.stale_before(office.regional.today())).count()
    return Needs(
        settings, entries, candidates, under_way, unestimated, allowance, ordered, routine, stale
    )


def _rehabilitation(
    orders: QuerySet[WorkOrder],
) -> tuple[dict[int, Decimal], dict[int, Decimal], dict[int, int]]:
    """Return the money taken in each fiscal year; by plan, the share ordered and its last year."""
    money: dict[int, Decimal] = defaultdict(Decimal)
    shares: dict[int, Decimal] = defaultdict(Decimal)
    until: dict[int, int] = {}
    for plan, share, year, status, estimate, actual in orders.values_list(
        "plan", "plan_share", "fiscal_year", "status", "estimated_cost", "actual_cost"
    ):
        if status in OPEN:  # What has been paid so far may be only a part.
            money[year] += max(estimate or ZERO, actual or ZERO)
        elif actual is not None:
            money[year] += actual
        elif status != WorkStatus.CANCELLED:
            money[year] += estimate or ZERO
        if plan and status != WorkStatus.CANCELLED:
            shares[plan] += share or 0
            until[plan] = max(year, until.get(plan, year))
    return dict(money), dict(shares), until
