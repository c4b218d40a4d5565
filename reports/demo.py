"""The demo's hot spot, situation report and scenarios. A visitor can approve a scenario."""

from datetime import date, time
from decimal import Decimal
from itertools import pairwise

from common.history import save_many_as
from design.rates.models import this_fiscal_year
from inventory.choices import Role
from inventory.demo import Demo
from maintenance.incidents.choices import Blockage
from maintenance.incidents.locating import Locator
from maintenance.incidents.services import incidents, road_states
from maintenance.models import Incident
from reports.budget.needs import read_needs
from reports.budget.outcome import Terms
from reports.budget.services import save_scenario
from reports.register import from_paisa
from reports.risk.services import overrule
from reports.situation.services import issue

YEARS = 3


def build(demo: Demo) -> None:
    _record(demo)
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


def _record(demo: Demo) -> None:
    """Give the road a hot spot in its longest gap between sites, and one site its own figures."""
    engineer, sites = demo.people[Role.ENGINEER], sorted(demo.sites, key=lambda site: site.from_m)
    before, after = max(pairwise(sites), key=lambda pair: pair[1].from_m - pair[0].until_m)
    locator, falls = Locator([demo.road]), []
    for index in range(5):
        fall = Incident(
            road=demo.road,
            station_m=(before.until_m + after.from_m) // 2 + 20 * index,
            date=date(demo.today.year - 1 - index % 2, 7, 3 + 5 * index),
            time=time(6),
            hazard="rockfall",
            blockage=Blockage.CLOSED,
            closed_hours=Decimal(1 + index),
            description="Made-up record.",
            is_imported=True,
        )
        locator.place(fall)
        incidents.prepare(fall)
        falls.append(fall)
    with road_states.following_load(falls, engineer, ""):
        save_many_as(falls, engineer)
    own = {"days_closed": Decimal(7), "reason": "Made up: there is no room to build a diversion"}
    overrule(engineer, sites[len(sites) // 2], own)
