"""What there is to fund: the register, its plans and its work orders, read once."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from django.db.models import Count, Q

from common.digests import digest_of
from common.money import round_money
from design.models import Plan
from design.plans.models import EFFECT_FIELDS
from design.rates.models import this_fiscal_year
from inventory.choices import Rank
from inventory.models import Office, Road
from maintenance.models import WorkOrder
from maintenance.works.models.orders import MONEY_FIELDS, WorkOrderQuerySet
from maintenance.works.services.orders import WHOLE_PLAN
from reports import register
from reports.budget.funding import Stage, stages_of, unbuilt_plans
from reports.budget.outcome import ZERO, Routine, Terms, Unestimated
from reports.models import Allocation, PlanRule, RiskSettings
from reports.risk.formulas import Effect
from reports.risk.ordering import Entry, in_order, read_entries


class Rule(NamedTuple):
    choice: str = PlanRule.Choice.FREE.value
    fiscal_year: int | None = None
    reason: str = ""
    shares: tuple[int, ...] = ()


class Candidate(NamedTuple):
    """A current plan that work orders and earlier years' money do not yet cover in whole."""

    entry: Entry
    plan_id: int
    road: str
    s_no: int
    from_m: int
    title: str
    costs: tuple[int, ...]  # Paisa in each of its years, less what has been ordered.
    benefit: Decimal | None
    rule: Rule
    ordered_until: int | None  # The last fiscal year in which part of it has money.
    alternatives: tuple["Candidate", ...] = ()  # Each with its own plan in its `entry`.

    @property
    def choices(self) -> tuple["Candidate", ...]:
        return self, *self.alternatives


Picks = list[tuple[Candidate, int | None]]  # For each site a plan, and the year that it starts in.


@dataclass(frozen=True)
class Needs:
    settings: RiskSettings
    entries: list[Entry]  # All of these are in order of priority.
    candidates: list[Candidate]
    under_way: set[int]  # Sites whose whole works have money already, or await their visit.
    built: set[int]  # Those of the candidates' sites whose last works await a visit.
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
        text = cache(repr)  # Most sites share these, and they are slow to write.
        plans = [
            (
                *plan[1:8],
                plan.ordered_until,
                plan.entry.rank,
                *map(text, (plan.rule, plan.entry.exposure, plan.entry.effect)),
            )
            for site in self.candidates
            for plan in site.choices
        ]
        basis = (plans, ordered, *sorted(self.built))
        return digest_of(basis)


def split(paisa: int, shares: tuple[int, ...], ordered: Decimal = ZERO) -> tuple[int, ...]:
    """Return the years' costs, from the share `ordered` on. They add up to the paisa."""
    if not (shares or ordered):
        return (paisa,)
    ends = [Decimal(sum(shares[: index + 1])) / 100 for index in range(len(shares))] or [Decimal(1)]
    marks = [ordered, *(end for end in ends if end - ordered > 1 - WHOLE_PLAN)]
    amounts = [int(round_money(paisa * mark / 100) * 100) for mark in marks]
    return tuple(later - earlier for earlier, later in pairwise(amounts))


def read_needs(office: Office, road: Road | None, first_year: int | None = None) -> Needs:
    """Read what a programme that starts in `first_year`, by default this one, has to fund."""
    settings, sites = RiskSettings.of(office), register.active_sites(office, road)
    assumed = settings.assumptions
    entries = in_order(read_entries(sites, settings), assumed)
    orders = WorkOrder.objects.filter(office=office, **({"road": road} if road else {}))
    ordered: dict[int, Decimal] = defaultdict(Decimal)
    for order in orders.rehabilitation().only(*MONEY_FIELDS).prefetch_related("payments"):
        for year, amount in order.committed_by_year().items():
            ordered[year] += amount
    shares, until = _covered(office, orders, first_year)
    stages = stages_of(office, sites)
    ruled = PlanRule.objects.in_force().filter(plan__site__road__office=office)
    rules = {
        site_id: Rule(choice, year, reason, tuple(spread))
        for site_id, choice, year, reason, spread in ruled.values_list("plan__site", *Rule._fields)
    }
    current = unbuilt_plans().filter(site__in=sites).order_by()
    plans: dict[int, list[Any]] = {
        site_id: rest
        for site_id, *rest in current.values_list(
            "site", "pk", "site__road__code", "site__s_no", "site__from_m", "title"
        )
    }
    benefit, free = cache(assumed.benefit), Rule()
    candidates, built, alternatives = [], set(), _alternatives(office)
    under_way = {
        pk
        for pk, stage in stages.items()
        if stage == Stage.BUILT or (stage == Stage.ORDERED and pk not in plans)
    }
    for entry in entries:
        if entry.paisa is None or entry.site_id not in plans:
            continue
        pk, code, s_no, from_m, title = plans[entry.site_id]
        rule, taken = rules.get(entry.site_id, free), shares.get(entry.site_id, ZERO)
        if taken >= WHOLE_PLAN:
            under_way.add(entry.site_id)
            continue
        if not taken and stages.get(entry.site_id) in (Stage.BUILT, Stage.ORDERED):
            built.add(entry.site_id)
        is_open = rule.choice == PlanRule.Choice.FREE and entry.site_id not in until
        *others, own = [
            Candidate(
                Entry(entry.site_id, entry.rank, entry.exposure, paisa, effect),
                *(key, code, s_no, from_m, name),
                split(paisa, rule.shares, taken),
                benefit(entry.exposure, *effect),
                rule,
                until.get(entry.site_id),
            )
            for key, name, paisa, effect in [
                *(alternatives.get(pk, ()) if is_open else ()),
                (pk, title, entry.paisa, entry.effect),
            ]
        ]
        candidates.append(own._replace(alternatives=tuple(others)) if others else own)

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
        if entry.paisa is None and entry.site_id in places and entry.site_id not in under_way
    ]
    open_routine = orders.routine().open()
    counts = open_routine.aggregate(
        orders=Count("pk"), unpriced=Count("pk", filter=Q(estimated_cost=None))
    )
    routine = Routine(**counts, cost=open_routine.estimated_total())
    stale = sites.filter(rated_on__lt=settings.stale_before(office.regional.today())).count()
    return Needs(
        settings,
        entries,
        candidates,
        under_way,
        built,
        unestimated,
        allowance,
        dict(ordered),
        routine,
        stale,
    )


def _alternatives(office: Office) -> dict[int, list[Any]]:
    """Read by current plan its alternatives: key, title, paisa and effect."""
    plans = Plan.objects.alternatives().filter(site__road__office=office).order_by("pk")
    rows = plans.values_list(
        "alternative_to", "pk", "title", register.in_paisa("total"), *EFFECT_FIELDS
    )
    found, effect = defaultdict(list), cache(Effect)
    for current, key, title, paisa, *stated in rows:
        found[current].append((key, title, paisa, effect(*stated)))
    return found


def _covered(
    office: Office, orders: WorkOrderQuerySet, first_year: int | None
) -> tuple[dict[int, Decimal], dict[int, int]]:
    """Return by site the share that is ordered or funded before `first_year`, and its last year."""
    now = this_fiscal_year(office)
    rows: list[Any] = list(orders.under_way().values_list("site", "plan_share", "fiscal_year"))
    if first_year and first_year > now:
        earlier = Allocation.objects.waiting(now).filter(
            programme__office=office, fiscal_year__lt=first_year
        )
        rows += earlier.values_list("site", "share", "fiscal_year")
    shares: dict[int, Decimal] = defaultdict(Decimal)
    until: dict[int, int] = {}
    for site_id, share, year in rows:
        shares[site_id] += share or 0
        until[site_id] = max(year, until.get(site_id, year))
    return dict(shares), until
