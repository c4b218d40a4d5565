"""From needs and a budget to a programme, with what it is compared against."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import accumulate

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.money import money_text
from inventory.choices import Rank
from reports.budget import allocation
from reports.budget.needs import Candidate, Needs
from reports.budget.outcome import ZERO, Clearing, Lists, ProgrammeLine, Result, Summary, Terms, Why
from reports.budget.solver import Starts, Work
from reports.models import PlanRule
from reports.register import from_paisa
from reports.risk.formulas import Group

FIRST, BY_BENEFIT, LEFT_OVER = range(3)  # The groups, in the order in which they are served.
CURVE_POINTS = 60


class _Planner:
    def __init__(self, needs: Needs, terms: Terms) -> None:
        self.needs, self.terms, self.plans = needs, terms, needs.candidates
        self.assumed, self.regional = needs.settings.assumptions, needs.settings.office.regional
        self.risk, self.delayed = cache(self.assumed.annual_risk), cache(self.assumed.delayed)
        self.years = terms.years(needs.ordered)
        self.whys = [self._why(plan) for plan in self.plans]
        self.fixed = [self._fixed_start(*pair) for pair in zip(self.plans, self.whys, strict=True)]
        self.whole_funds = [int(year.available * 100) for year in self.years]
        self.funds = self._after_fixed(list(self.whole_funds))
        groups = {"rank-a": FIRST, "benefit": BY_BENEFIT, "left-over": LEFT_OVER}
        self.free = [index for index, why in enumerate(self.whys) if why in groups]
        # A plan whose benefit is unknown is weighed as the least of those that are known.
        least = min((plan.benefit for plan in self.plans if plan.benefit), default=Decimal(1))
        self.works = tuple(
            Work(self.plans[i].costs, float(self.plans[i].benefit or least), groups[self.whys[i]])
            for i in self.free
        )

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
                self.fixed[index] = next(
                    (y for y in tried if allocation.fits(work, y, funds)), None
                )
                if self.fixed[index] is None and why == "pinned":
                    raise ValidationError(self._pin_refusal(self.plans[index], start, funds))
                allocation.spend(work, self.fixed[index], funds)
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

    def with_fixed(self, found: Sequence[int | None]) -> Starts:
        starts = list(self.fixed)
        for index, start in zip(self.free, found, strict=True):
            starts[index] = start
        return starts

    def removed(self, plan: Candidate) -> Decimal:
        before = plan.entry.exposure
        if before.condition is None:
            return ZERO
        after = before._replace(condition=min(plan.entry.after or 1, before.condition))
        return (self.risk(before) or ZERO) - (self.risk(after) or ZERO)

    def benefit(self, plan: Candidate, start: int | None) -> Decimal | None:
        if start is None or plan.benefit is None:
            return plan.benefit
        return self.delayed(plan.benefit, start + len(plan.costs) - 1)

    def result(self, starts: Starts) -> Result:
        funded = [
            (p, start) for p, start in zip(self.plans, starts, strict=True) if start is not None
        ]
        spent = [0] * len(self.years)
        repaired = dict.fromkeys(self.needs.under_way, 0)
        for plan, start in funded:
            for year, cost in enumerate(plan.costs, start):
                spent[year] += cost
            repaired[plan.entry.site_id] = start + len(plan.costs) - 1
        kinds = Counter(
            (e.exposure.condition, e.exposure.consequence, repaired.get(e.site_id), e.after or 1)
            for e in self.needs.entries
            if e.exposure.condition
        )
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
        if any(allocation.fits(work, year, self.funds) for year in years):
            return "outbid"
        had_room = any(allocation.fits(work, year, self.whole_funds) for year in years)
        return "crowded-out" if had_room else "too-dear"

    def line(self, plan: Candidate, why: Why, start: int | None) -> ProgrammeLine:
        if start is None and why in ("rank-a", "begun", "benefit", "left-over"):
            why = self._why_not(plan, why)
        return ProgrammeLine(
            *(plan.plan_id, plan.road, plan.s_no, plan.from_m, plan.entry.rank, plan.title),
            costs=tuple(map(from_paisa, plan.costs)),
            benefit=self.benefit(plan, start),
            start=start,
            why=why,
            reason=plan.rule.reason,
        )

    def curve(self, order: Sequence[int]) -> list[tuple[float, float]]:
        """Return money spent and yearly risk removed, as the fixed plans and then `order` are
        funded.
        """
        fixed = [index for index, start in enumerate(self.fixed) if start is not None]
        plans = [self.plans[index] for index in [*fixed, *(self.free[each] for each in order)]]
        costs = accumulate((sum(plan.costs) / 100 for plan in plans), initial=0.0)
        risks = accumulate((float(self.removed(plan)) for plan in plans), initial=0.0)
        points = list(zip(costs, risks, strict=True))
        return [*points[: -1 : max(1, len(points) // CURVE_POINTS)], points[-1]]

    def clearing(self) -> Clearing:
        """Find the budget that funds the wanted plans.

        Bisects on the budget, in whole units. Pinned and begun works are paid for first.
        """
        count = self.needs.settings.clearing_years
        works = [work for work in self.works if work.group == FIRST]
        fixed = [0] * (count + 2 * len(self.years))
        for plan, start in zip(self.plans, self.fixed, strict=True):
            allocation.spend(Work(plan.costs, 0, FIRST), start, fixed, -1)

        def funds(budget: int) -> list[int]:
            terms = self.terms.model_copy(update={"budgets": [Decimal(budget)] * count})
            years = terms.years(self.needs.ordered)
            return [int(year.available * 100) - fixed[i] for i, year in enumerate(years)]

        def may_do(left: list[int]) -> bool:
            dearest = max(max(work.costs) for work in works)
            is_enough = sum(left) >= sum(sum(work.costs) for work in works)
            return min(left) >= 0 and is_enough and max(left) >= dearest

        def does(left: list[int]) -> bool:
            return may_do(left) and allocation.pack_all(works, left) is not None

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
    starts, worst_first = planner.with_fixed(found.starts), range(len(works))
    summary = Summary(
        as_of=planner.regional.today(),
        basis=needs.digest(terms),
        terms=terms,
        assumptions=planner.assumed,
        years=planner.years,
        gap=found.gap,
        chosen=planner.result(starts),
        worst_first=planner.result(
            planner.with_fixed(allocation.first_fit(works, funds, worst_first))
        ),
        nothing=planner.result([None] * len(starts)),
        curves={
            "chosen": planner.curve(allocation.by_value_for_money(works)),
            "worst_first": planner.curve(worst_first),
        },
        clearing=planner.clearing(),
        routine=needs.routine,
        allowance=needs.allowance,
        unrated_sites=sum(entry.exposure.condition is None for entry in needs.entries),
        stale_sites=needs.stale_sites,
    )
    lines = list(map(planner.line, planner.plans, planner.whys, starts))
    return summary, Lists.model_construct(lines=lines, unestimated=needs.unestimated)
