"""From needs and a budget to a programme, with what it is compared against."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import accumulate
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.money import money_text
from inventory.choices import Condition, Rank
from reports.budget import allocation, packing
from reports.budget.cases import dossiers, put_off, shares_within
from reports.budget.needs import Candidate, Needs, Picks, split
from reports.budget.outcome import (
    ZERO,
    Clearing,
    Lists,
    ProgrammeLine,
    Result,
    Summary,
    Terms,
    Why,
    WhyLater,
)
from reports.budget.solver import Work
from reports.models import PlanRule
from reports.register import from_paisa
from reports.risk.formulas import Effect, Group

FIRST, BY_BENEFIT, LEFT_OVER = range(3)  # The groups, in the order in which they are served.
CURVE_POINTS = 60
NO_PLAN = Effect()


def _worth_weighing(site: Candidate) -> Sequence[Candidate]:
    """List a site's plans that have a benefit. Where none has, the current one stands alone."""
    return [plan for plan in site.choices if plan.benefit] or [site]


class _Planner:
    def __init__(self, needs: Needs, terms: Terms) -> None:
        self.needs, self.terms, self.plans = needs, terms, needs.candidates
        self.assumed, self.regional = needs.settings.assumptions, needs.settings.office.regional
        self.risk_removed = cache(self.assumed.risk_removed)
        self.delayed = cache(self.assumed.delayed)
        self.years = terms.years(needs.ordered)
        self.choices = [_worth_weighing(site) for site in self.plans]
        self.whys = [self._why(choices[0]) for choices in self.choices]
        self.fixed = [self._fixed_start(*pair) for pair in zip(self.plans, self.whys, strict=True)]
        self.whole_funds = [int(year.available * 100) for year in self.years]
        self.funds = self._after_fixed(list(self.whole_funds))
        groups = {"rank-a": FIRST, "benefit": BY_BENEFIT, "left-over": LEFT_OVER}
        self.free = [
            (index, plan)
            for index, why in enumerate(self.whys)
            if why in groups
            for plan in self.choices[index]
        ]
        # A plan whose benefit is unknown is weighed as the least of those that are known.
        least = min((plan.benefit for _, plan in self.free if plan.benefit), default=Decimal(1))
        self.works = tuple(
            Work(plan.costs, float(plan.benefit or least), groups[self.whys[index]], index)
            for index, plan in self.free
        )
        self.cheapest = [min(choices, key=lambda plan: sum(plan.costs)) for choices in self.choices]

    def _why(self, plan: Candidate) -> Why:
        """Say why it would be funded, or why it can't be."""
        if plan.rule.choice == PlanRule.Choice.EXCLUDE:
            return "excluded"
        if plan.ordered_until is not None:
            return "begun"
        if plan.rule.choice == PlanRule.Choice.PIN:
            is_later = (plan.rule.fiscal_year or 0) > self.terms.last_year
            return "pinned-later" if is_later else "pinned"
        if plan.entry.site_id in self.needs.built:
            return "built"
        if plan.entry.rank == Rank.A:
            return "rank-a"
        if plan.benefit:
            return "benefit"
        if plan.entry.rank == Rank.B:
            return "left-over"
        return "unrated" if plan.benefit is None else "no-benefit"

    def _fixed_start(self, plan: Candidate, why: Why) -> int | None:
        if why not in ("pinned", "begun"):
            return None
        year = max(plan.rule.fiscal_year or 0, (plan.ordered_until or 0) + 1)
        return max(0, year - self.terms.first_year)

    def _after_fixed(self, funds: list[int]) -> list[int]:
        """Place the begun and the pinned works.

        Begun works go on where they fit. A pin that does not fit is refused.
        """
        for why in ("pinned", "begun"):
            for index, start in enumerate(self.fixed):
                if start is None or self.whys[index] != why:
                    continue
                work = Work(self.plans[index].costs, 0, FIRST)
                tried = range(start, start + 1 if why == "pinned" else len(funds))
                self.fixed[index] = next((y for y in tried if packing.fits(work, y, funds)), None)
                if self.fixed[index] is None and why == "pinned":
                    raise ValidationError(self._pin_refusal(self.plans[index], start, funds))
                packing.spend(work, self.fixed[index], funds)
        return funds

    def _pin_refusal(self, plan: Candidate, start: int, funds: list[int]) -> str:
        facts = {"site": f"{plan.road}-{plan.s_no}"}
        for year, cost in enumerate(plan.costs, start):
            facts["year"] = fiscal_year_text(self.terms.first_year + year, self.regional)
            if year < len(funds) and cost > funds[year]:
                facts["cost"] = money_text(from_paisa(cost), self.regional)
                facts["left"] = money_text(from_paisa(funds[year]), self.regional)
                message = _(
                    "The plan of %(site)s is pinned and needs %(cost)s in %(year)s, where only "
                    "%(left)s is left. Raise that budget, or change the pin on the plan’s page."
                )
                return message % facts
        return (
            _("The plan of %(site)s is pinned and runs to %(year)s. Give a budget up to it.")
            % facts
        )

    def picks(self, found: Sequence[int | None]) -> Picks:
        """Join the works' starts to the fixed ones. A site with none shows its cheapest plan."""
        picks: Picks = list(zip(self.cheapest, self.fixed, strict=True))
        for (index, plan), start in zip(self.free, found, strict=True):
            if start is not None:
                picks[index] = plan, start
        return picks

    def removed(self, plan: Candidate) -> Decimal:
        return self.risk_removed(plan.entry.exposure, plan.entry.effect)

    def benefit(self, plan: Candidate, start: int | None) -> Decimal | None:
        if start is None or plan.benefit is None:
            return plan.benefit
        return self.delayed(plan.benefit, start + len(plan.costs) - 1)

    def result(self, picks: Picks) -> Result:
        funded = [(plan, start) for plan, start in picks if start is not None]
        spent, effects = [0] * len(self.years), {}
        repaired = dict.fromkeys(self.needs.under_way, 0)
        for plan, start in funded:
            for year, cost in enumerate(plan.costs, start):
                spent[year] += cost
            repaired[plan.entry.site_id] = start + len(plan.costs) - 1
            effects[plan.entry.site_id] = plan.entry.effect
        kinds: Counter[Any] = Counter()
        for site_id, _rank, site, _paisa, effect in self.needs.entries:
            if site.condition:
                after, life, _upkeep, stopped = effects.get(site_id, effect) or NO_PLAN
                done = (repaired[site_id], after, life) if site_id in repaired else (None, 1, None)
                record = (stopped, site.record.hours_a_season) if site.record else ()
                kinds[site.condition, site.consequence, *done, *record] += 1
        return Result(
            plans=len(funded),
            spent=[from_paisa(paisa) for paisa in spent],
            benefit=sum((self.benefit(plan, start) or ZERO for plan, start in funded), ZERO),
            risk_removed=sum((self.removed(plan) for plan, _start in funded), ZERO),
            rank_a_left=sum(
                e.rank == Rank.A and e.site_id not in repaired for e in self.needs.entries
            ),
            forecast=self.assumed.forecast(Group(count, *kind) for kind, count in kinds.items()),
        )

    def _why_not(self, plan: Candidate, why: Why) -> Why:
        """Say why a plan that was wanted got no money."""
        work = Work(plan.costs, 0, FIRST)
        years = range(self._fixed_start(plan, why) or 0, len(self.years))
        if len(plan.costs) > len(years):
            return "too-long"
        if any(packing.fits(work, year, self.funds) for year in years):
            return "outbid"
        had_room = any(packing.fits(work, year, self.whole_funds) for year in years)
        return "crowded-out" if had_room else "too-dear"

    def _why_later(self, plan: Candidate, why: Why, after_rank_a: Sequence[int]) -> WhyLater:
        """Say why a plan that has money does not have it in the first year."""
        if why in ("pinned", "begun") and self._fixed_start(plan, why):
            return "pinned" if why == "pinned" else "begun"
        if plan.costs[0] > self.whole_funds[0]:
            return "too-dear"
        if why == "begun" or plan.costs[0] > self.funds[0]:
            return "crowded-out"
        return "rank-a" if plan.costs[0] > after_rank_a[0] else "outbid"

    def after_rank_a(self, picks: Picks) -> list[int]:
        left = list(self.funds)
        for (plan, start), why in zip(picks, self.whys, strict=True):
            if why == "rank-a":
                packing.spend(Work(plan.costs, 0, FIRST), start, left)
        return left

    def lines(self, picks: Picks) -> list[ProgrammeLine]:
        lines, after_rank_a = [], self.after_rank_a(picks)
        for site, why, (plan, start) in zip(self.plans, self.whys, picks, strict=True):
            later = self._why_later(plan, why, after_rank_a) if start else ""
            if start is None and why in ("rank-a", "begun", "benefit", "left-over"):
                why = self._why_not(plan, why)
            lines.append(
                ProgrammeLine(
                    *(plan.plan_id, plan.road, plan.s_no, plan.from_m, plan.entry.rank, plan.title),
                    costs=tuple(map(from_paisa, plan.costs)),
                    benefit=self.benefit(plan, start),
                    start=start,
                    why=why,
                    reason=plan.rule.reason,
                    later=later,
                    choices=len(site.choices),
                )
            )
        return lines

    def spreads(self, picks: Picks) -> dict[int, tuple[int, ...]]:
        """Find, by line, the shares with which failed sites could start in the first year.

        They use only what the plans that are served before them or with them leave, and they
        hold together.
        """
        free, found = list(self.funds), {}
        for served in (["rank-a"], ["benefit", "left-over"]):
            members = [index for index, why in enumerate(self.whys) if why in served]
            for plan, start in (picks[index] for index in members):
                packing.spend(Work(plan.costs, 0, FIRST), start, free)
            for index in members:
                plan, start = picks[index]
                if start != 0 and plan.entry.exposure.condition == Condition.FAILED:
                    room = list(free)
                    packing.spend(Work(plan.costs, 0, FIRST), start, room, -1)
                    if shares := shares_within(sum(plan.costs), room):
                        packing.spend(Work(split(sum(plan.costs), shares), 0, FIRST), 0, room)
                        found[index], free = shares, room
        return found

    def curve(self, picks: Picks, *, by_value: bool) -> list[tuple[float, float]]:
        """Return money spent and yearly risk removed, as the fixed plans and then the rest are
        funded.
        """
        fixed = [index for index, start in enumerate(self.fixed) if start is not None]
        free = [
            work
            for work, (index, plan) in zip(self.works, self.free, strict=True)
            if plan is picks[index][0]
        ]
        order = packing.by_value_for_money(free) if by_value else range(len(free))
        plans = [picks[index][0] for index in [*fixed, *(free[each].site or 0 for each in order)]]
        costs = accumulate((sum(plan.costs) / 100 for plan in plans), initial=0.0)
        risks = accumulate((float(self.removed(plan)) for plan in plans), initial=0.0)
        points = list(zip(costs, risks, strict=True))
        return [*points[: -1 : max(1, len(points) // CURVE_POINTS)], points[-1]]

    def clearing(self) -> Clearing:
        """Find the budget that funds the wanted plans.

        Bisects on the budget, in whole units. Pinned and begun works are paid for first.
        """
        count = self.needs.settings.clearing_years
        of_rank_a = zip(self.cheapest, self.whys, strict=True)
        works = [Work(plan.costs, 0, FIRST) for plan, why in of_rank_a if why == "rank-a"]
        fixed = [0] * (count + 2 * len(self.years))
        for plan, start in zip(self.plans, self.fixed, strict=True):
            packing.spend(Work(plan.costs, 0, FIRST), start, fixed, -1)

        def funds(budget: int) -> list[int]:
            terms = self.terms.model_copy(update={"budgets": [Decimal(budget)] * count})
            years = terms.years(self.needs.ordered)
            return [int(year.available * 100) - fixed[i] for i, year in enumerate(years)]

        def may_do(left: list[int]) -> bool:
            dearest = max(max(work.costs) for work in works)
            is_enough = sum(left) >= sum(sum(work.costs) for work in works)
            return min(left) >= 0 and is_enough and max(left) >= dearest

        def does(left: list[int]) -> bool:
            return may_do(left) and packing.pack_all(works, left) is not None

        if not works or any(len(work.costs) > count for work in works):
            return Clearing(years=count, plans=len(works), budget=None)
        at_least = allocation.least(lambda budget: may_do(funds(budget)), 0)
        enough = allocation.least(lambda budget: does(funds(budget)), at_least, within=1e-4)
        return Clearing(
            years=count, plans=len(works), budget=Decimal(enough), at_least=Decimal(at_least)
        )


def work_out(needs: Needs, terms: Terms) -> tuple[Summary, Lists]:
    planner = _Planner(needs, terms)
    works, funds = planner.works, tuple(planner.funds)
    found = allocation.allocate(works, funds, float(planner.assumed.yearly_discount))
    picks = planner.picks(found.starts)
    worst_first = planner.picks(packing.first_fit(works, funds, range(len(works))))
    summary = Summary(
        as_of=planner.regional.today(),
        basis=needs.digest(terms),
        terms=terms,
        assumptions=planner.assumed,
        years=planner.years,
        gap=found.gap,
        chosen=planner.result(picks),
        worst_first=planner.result(worst_first),
        nothing=planner.result([]),
        curves={
            "chosen": planner.curve(picks, by_value=True),
            "worst_first": planner.curve(worst_first, by_value=False),
        },
        clearing=planner.clearing(),
        routine=needs.routine,
        allowance=needs.allowance,
        unrated_sites=sum(entry.exposure.condition is None for entry in needs.entries),
        stale_sites=needs.stale_sites,
        weighs_record=True,
    )
    return summary, Lists.model_construct(
        lines=planner.lines(picks),
        unestimated=needs.unestimated,
        put_off=put_off(needs, picks, planner.spreads(picks)),
        dossiers=dossiers(needs, picks),
    )
