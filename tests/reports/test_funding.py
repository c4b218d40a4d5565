"""Money follows the site through revised plans and programmes, cancelled orders and new years."""

from datetime import timedelta
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from design.plans.services import approvals, plans
from design.rates.models import this_fiscal_year
from inspections.visits.services import review
from inventory.models import Road, Site
from inventory.roads.services import save_road
from inventory.sites.services import save_site
from maintenance.models import WorkOrder
from maintenance.works.services import orders, progress
from reports.budget import services as programmes
from reports.budget.funding import Funding
from reports.budget.outcome import Terms
from reports.models import Allocation, PlanRule, Programme
from tests.builders import exported, pdf_text
from tests.maintenance.test_work_orders import carry_out

LAKH = 100_000


@pytest.fixture
def save(office):
    def save(*lakhs, name="A", ahead=0, road=None, **more):
        budgets = [lakh * LAKH for lakh in lakhs]
        terms = Terms(first_year=this_fiscal_year(office) + ahead, budgets=budgets, **more)
        return programmes.save_scenario(None, office, road, name, terms)

    return save


@pytest.fixture
def approve(save):
    def approve(*lakhs, **more):
        programme = programmes.approve(None, save(*lakhs, **more))
        programmes.order_this_year(None, programme)
        return programme

    return approve


@pytest.fixture
def table(api, viewer):
    def read(programme, name):
        return (
            api(viewer)
            .get(f"/api/v1/reports/programme/?table={name}&saved={programme.uuid}")
            .json()
        )

    return read


@pytest.fixture
def count(api, viewer):
    return lambda key: api(viewer).get(f"/api/v1/dashboard/{key}/").json()["count"]


@pytest.fixture
def next_year(monkeypatch):
    later = timezone.now() + timedelta(days=365)
    return lambda: monkeypatch.setattr(timezone, "now", lambda: later)


@pytest.fixture
def spread(add_site):
    """Rank A, for 30 lakh, spread 60, 40."""
    site = add_site(5, cost=30 * LAKH)
    programmes.save_rule(None, site.plan, {"shares": [60, 40]})
    return site


def revise(plan, total=None):
    copy = plans.copy_plan(None, plan)
    if total:
        plans.save_line(None, copy.lines.get(), {"unit_price": Decimal(total)})
    return approvals.approve_plan(None, copy)


def stage(site):
    return Funding.of(site).stage


def asked(scenario):
    return {line.code: line.costs for line in scenario.lists.lines if line.start is not None}


def test_a_site_goes_through_every_stage(add_site, save, count, send_visit, engineer, api, pages):
    site = add_site(5, cost=10 * LAKH)

    def shown():
        found = api(engineer).get(f"/api/v1/sites/{site.code}/funding/").json()["stage"]
        assert str(stage(site).label) in pages(engineer).get(site.plan.get_absolute_url()).text
        return found, count("no-money"), count("no-plan")

    assert shown() == ("unfunded", 1, 0)
    programme = programmes.approve(None, save(10))
    assert shown() == ("funded", 0, 0)
    (order,) = programmes.order_this_year(None, programme)
    assert shown() == ("ordered", 0, 0)
    progress.verify(None, carry_out(order, None, actual_cost=Decimal(9 * LAKH)))
    assert shown() == ("built", 0, 0)
    again = save(50)
    assert (again.lists.unestimated, again.summary.chosen.rank_a_left) == ([], 0)
    visit = send_visit({"cut-slope": 5}, site.office.regional.today(), at=site)
    review.check_visit(engineer, visit, version=visit.version)
    assert shown() == ("closed", 0, 1)


def test_works_that_are_sent_back_and_cancelled_return_to_the_programme(add_site, save, count):
    site = add_site(5, cost=10 * LAKH)
    order = progress.send_back(None, carry_out(orders.order_plan(None, site.plan), None), "Bad")
    assert (stage(site), asked(save(50))) == ("ordered", {})
    progress.cancel(None, order, "The contractor left")
    assert (count("no-money"), asked(save(50))) == (1, {"TR-1": (10 * LAKH,)})


def test_sending_back_leaves_aside_a_plan_that_a_manager_set_aside(add_site):
    site = add_site(5, cost=LAKH)
    order = orders.order_plan(None, site.plan)
    approvals.set_aside(None, site.plan, "Not wanted")
    progress.send_back(None, carry_out(order, None), "Bad")
    assert not site.plans.current().exists()


def test_a_revised_plan_spends_against_its_programme(add_site, save, table):
    site = add_site(5, cost=10 * LAKH)
    programme = programmes.approve(None, save(10))
    copy = revise(site.plan, 12 * LAKH)
    (order,) = programmes.order_this_year(None, programme)
    assert (order.plan, order.estimated_cost) == (copy, 12 * LAKH)
    assert orders.order_plan(None, revise(copy)) == order
    carry_out(order, None, actual_cost=Decimal(11 * LAKH))
    assert not site.plans.current().exists()
    assert table(programme, "orders")["totals"] == {
        "planned": "1000000.00",
        "spent": "1100000.00",
        "over": "100000.00",
    }


def test_a_revised_plan_keeps_its_ordered_share_and_its_spread(
    spread, approve, save, count, table, next_year
):
    programme = approve(20, 20, escalation_percent=6)
    copy = revise(spread.plan)
    assert (count("no-money"), PlanRule.of(copy).shares) == (0, [60, 40])
    assert asked(save(50, ahead=1)) == {"TR-1": (12 * LAKH,)}
    assert table(programme, "spending")["totals"]["plans"] == 1
    next_year()
    (rest,) = programmes.order_this_year(None, programme)
    assert (rest.plan, rest.plan_share, rest.estimated_cost) == (copy, Decimal("0.4"), 1_272_000)


def test_a_copy_of_a_built_plan_waits_for_the_visit(add_site, save):
    site = add_site(5, cost=LAKH)
    carry_out(orders.order_plan(None, site.plan), None)
    revise(site.plan)
    assert [line.why for line in save(50).lists.lines] == ["built"]


def test_a_revised_programme_keeps_the_years_spending(
    add_site, approve, save, table, manager, pages
):
    add_site(5, cost=31 * LAKH)
    first = approve(40)
    orders.save_order(None, WorkOrder.objects.get(), {"actual_cost": Decimal(16 * LAKH)})
    less = save(10, name="Less")
    page = pages(manager).get(f"{less.get_absolute_url()}approve/").text.replace("\xa0", " ")
    assert "exceed the budget by Rs 21,00,000" in page
    assert "It replaces “A”" in page
    programmes.approve(None, less)
    assert table(less, "spending")["totals"]["spent"] == "1600000.00"
    assert table(first, "spending")["totals"]["spent"] is None


def test_a_site_that_next_years_programme_drops_has_no_money(
    add_site, approve, save, count, manager, pages
):
    add_site(5, cost=10 * LAKH)
    approve(0, 10)
    assert count("no-money") == 0
    lean = save(5, ahead=1)
    assert (
        "1 site that has money now" in pages(manager).get(f"{lean.get_absolute_url()}approve/").text
    )
    programmes.approve(None, lean)
    assert count("no-money") == 1


def test_a_later_programme_does_not_fund_what_an_earlier_year_has(add_site, approve, save):
    add_site(5, cost=10 * LAKH)
    approve(0, 10)
    assert asked(save(50, ahead=2)) == {}


def test_a_cancelled_order_leaves_no_money_until_a_programme_gives_it_again(
    add_site, approve, count
):
    add_site(5, cost=10 * LAKH)
    approve(10)
    progress.cancel(None, WorkOrder.objects.get(), "No bid")
    assert count("no-money") == 1
    approve(10)
    assert (count("no-money"), WorkOrder.objects.standing().count()) == (0, 1)


def test_money_that_was_never_ordered_lapses_with_its_year(add_site, save, next_year):
    site = add_site(5, cost=LAKH)
    programmes.approve(None, save(1, 0))
    next_year()
    assert stage(site) == "unfunded"


def test_one_programme_holds_for_a_road_in_a_year(
    add_site, approve, road, office, rate_site, make_plan
):
    other = save_site(
        None, Site(road=save_road(None, Road(office=office, code="PK", name="Lake")), from_m=5)
    )
    make_plan(rate_site(other, 5), LAKH), add_site(5, cost=LAKH)
    whole = approve(0, 2)
    with pytest.raises(ValidationError, match="approved for all roads"):
        approve(0, 2, road=road)
    own = approve(2, road=road, ahead=1)
    waiting = Allocation.objects.waiting(whole.first_year).values_list("site__code", "programme")
    assert list(waiting) == [("PK-1", whole.pk), ("TR-1", own.pk)]


def test_the_reasons_name_exclusions_and_pins(add_site, save, table, pages, viewer):
    excluded, _wanted, pinned = (add_site(each, cost=10 * LAKH) for each in (5, 5, 2))
    programmes.save_rule(None, excluded.plan, {"choice": "exclude", "reason": "The road moves"})
    programmes.save_rule(None, pinned.plan, {"choice": "pin", "reason": "Promised"})
    scenario = save(15)
    assert table(scenario, "unfunded")["results"][1]["why"].startswith("Pinned plans, or works")
    page = pages(viewer).get(scenario.get_absolute_url()).text
    assert "but for 1 that are excluded" in page
    assert "funds every plan" not in page


def test_only_changed_data_is_called_changed(add_site, save, pages, viewer, report):
    add_site(5, cost=LAKH)
    short, _long = save(1), save(1, 1, 1)
    assert "different sites" not in pages(viewer).get("/reports/scenarios/").text
    assert (
        "have changed"
        not in pages(viewer).get(f"/reports/programme.pdf?saved={short.uuid}&page").text
    )
    add_site(5, cost=LAKH), save(1)
    assert "different sites" in pages(viewer).get("/reports/scenarios/").text
    assert "have changed since" in pdf_text(report("programme", "pdf", f"--saved={short.uuid}"))


@pytest.mark.parametrize("text", ["50,00", "Rs 50,00", "50,0000", "५०,००"])
def test_a_budget_with_a_misplaced_comma_is_refused(office, text):
    with pytest.raises(CommandError, match="commas"):
        exported("programme", f"--budget={text}")


def test_pages_take_the_same_queries_however_many_sites_are_funded(
    add_site, approve, viewer, pages
):
    client = pages(viewer)

    def grow():
        add_site(5, cost=LAKH), add_site(5, cost=LAKH), add_site(5)
        programme = approve(50)
        carry_out(WorkOrder.objects.first(), None, actual_cost=Decimal(5))
        with CaptureQueriesContext(connection) as queries:
            for address in ("/", "/today/no-plan/", programme.get_absolute_url()):
                assert client.get(address).status_code == 200
        return len(queries)

    grow()
    assert grow() == grow()


def test_released_programmes_and_orders_are_migrated(spread, add_site, approve, table):
    built, sent_back, cancelled = (add_site(5, cost=LAKH) for _each in range(3))
    progress.cancel(None, orders.order_plan(None, cancelled.plan), "Before the programme")
    replaced, programme = approve(0), approve(21, 20, escalation_percent=6)
    carry_out(built.work_orders.get(), None, actual_cost=Decimal(90_000))
    carry_out(sent_back.work_orders.get(), None)
    sent_back.work_orders.update(status="cancelled", done_on=None)  # Its plan stayed closed.
    fields = ("site", "plan", "fiscal_year", "share", "amount", "is_withdrawn")
    before = list(Allocation.objects.values_list(*fields))
    Allocation.objects.all().delete()  # What follows leaves the released shape.
    Programme.objects.update(last_order=0)
    WorkOrder.objects.update(built_plan=None, was_plan_current=False)
    for name in (
        "maintenance.migrations.0004_mark_built_plans",
        "reports.migrations.0004_fill_allocations",
    ):
        for operation in import_module(name).Migration.operations:
            operation.code(apps, None)
    assert list(Allocation.objects.values_list(*fields)) == before
    assert list(map(stage, [spread, built, sent_back])) == ["ordered", "built", "unfunded"]
    assert sent_back.plans.current().exists()
    programme.refresh_from_db()
    assert programme.last_order == 1
    assert [table(each, "spending")["totals"]["spent"] for each in (programme, replaced)] == [
        "90000.00",
        None,
    ]
