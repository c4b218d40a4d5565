"""The demo's situation report and scenarios. None is approved, so that a visitor can do that."""

from decimal import Decimal

from design.rates.models import this_fiscal_year
from inventory.choices import Role
from inventory.demo import Demo
from reports.budget.needs import read_needs
from reports.budget.outcome import Terms
from reports.budget.services import save_scenario
from reports.register import from_paisa
from reports.situation.services import issue

YEARS = 3


def build(demo: Demo) -> None:
    issue(demo.people[Role.ENGINEER], demo.office)
    needs, year = read_needs(demo.office, None), this_fiscal_year(demo.office)
    whole = from_paisa(sum(sum(plan.costs) for plan in needs.candidates))
    for name, share in [("As requested", "0.9"), ("If we get less", "0.6")]:
        yearly = whole * Decimal(share) / YEARS
        budgets = [round(yearly + needs.ordered.get(year + i, 0), -5) for i in range(YEARS)]
        terms = Terms(
            first_year=year,
            budgets=[Decimal(int(each)) for each in budgets],
            reserve_percent=Decimal(5),
            escalation_percent=Decimal(6),
            routine_budget=Decimal(1_500_000),
        )
        save_scenario(demo.people[Role.ENGINEER], demo.office, None, name, terms)
