from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from common.errors import ConflictError
from design.plans.services import approvals, designs
from design.rates.models import this_fiscal_year
from inventory.models import Site
from inventory.sites import services as sites
from maintenance.models import RegisterChange, WorkItem, WorkOrder
from maintenance.works.services import orders, progress


def carry_out(order, by, **values):
    return progress.finish(by, progress.issue(by, order, crew="A", due=order.proposed_on), **values)


def test_estimate_follows_the_priced_lines_until_one_sum_is_given(work_item, engineer):
    order = work_item.order
    orders.save_item(engineer, WorkItem(order=order, work="Not priced yet"))
    order.refresh_from_db()
    assert order.estimated_cost == 77_500
    assert orders.save_order(engineer, order, {"own_estimate": 90_000}).estimated_cost == 90_000


def test_open_estimates_and_spending_by_year(make_order, engineer, office):
    year = this_fiscal_year(office)
    make_order(1000), make_order(None), make_order(7000, kind="emergency")
    progress.cancel(engineer, make_order(500), "Not needed")
    make_order(10, spent=20), make_order(10, spent=30), make_order(1, spent=5, fiscal_year=year - 1)
    assert WorkOrder.objects.open().routine().estimated_total() == 1000
    assert WorkOrder.objects.spending() == {(year, "routine"): 50, (year - 1, "routine"): 5}


def test_steps_come_in_order_and_a_second_person_verifies(work_order, engineer, manager, inspector):
    with pytest.raises(ConflictError, match="Proposed"):
        progress.finish(engineer, work_order)
    with pytest.raises(PermissionDenied):
        progress.issue(inspector, work_order, crew="A", due=work_order.proposed_on)
    with pytest.raises(ValidationError, match="who is to do it"):
        progress.issue(engineer, work_order)
    order = carry_out(work_order, engineer)
    with pytest.raises(ValidationError, match="someone else verifies"):
        progress.verify(engineer, order)
    with pytest.raises(ValidationError, match="actual cost"):
        progress.verify(manager, order)
    order = progress.verify(
        manager, orders.save_order(engineer, order, {"actual_cost": Decimal(10)})
    )
    assert order.status == "verified"
    for change in (orders.save_order, lambda by, order: progress.cancel(by, order, "No")):
        with pytest.raises(ConflictError):
            change(manager, order)


def test_cancelling_needs_a_reason_and_finishing_a_past_date(issued_order, engineer):
    with pytest.raises(ValidationError, match="Say why"):
        progress.cancel(engineer, issued_order, " ")
    with pytest.raises(ValidationError, match="future"):
        progress.finish(engineer, issued_order, done_on=issued_order.due + timedelta(days=2))


def test_finishing_changes_the_register_once(work_order, site, wall, engineer, manager):
    for values in (
        {"action": "extended", "countermeasure": wall, "length_m": Decimal(80)},
        {"action": "built", "kind": "gabion-wall", "height_m": Decimal(3)},
    ):
        orders.save_change(engineer, RegisterChange(order=work_order, **values))
    assert site.countermeasures.count() == 1
    order = progress.send_back(manager, carry_out(work_order, engineer), "Boxes half full")
    orders.save_change(engineer, RegisterChange(order=order, action="removed", countermeasure=wall))
    order = progress.finish(engineer, order)
    old, new = site.countermeasures.all()
    assert (old.length_m, old.removed_on) == (80, order.done_on)
    assert (new.part.key, new.height_m, new.year_built) == ("gabion-wall#2", 3, order.done_on.year)


def test_a_line_stays_within_its_order(work_order, road, engineer):
    other = sites.save_site(None, Site(road=road, from_m=9000))
    with pytest.raises(ValidationError, match="not for TR-2"):
        orders.save_item(engineer, WorkItem(order=work_order, site=other, work="Elsewhere"))


def test_a_plan_is_ordered_once(make_plan, site, engineer):
    plan = make_plan(site, 100_000)
    order = orders.order_plan(engineer, plan)
    assert (order.kind, order.estimated_cost, order.items.count()) == ("rehabilitation", 100_000, 1)
    assert orders.order_plan(engineer, plan, amount=Decimal(105_000)).estimated_cost == 105_000
    assert orders.order_plan(engineer, plan, fiscal_year=order.fiscal_year + 1) == order
    assert WorkOrder.objects.count() == 1


def test_a_draft_plan_is_not_ordered(make_plan, site, engineer):
    with pytest.raises(ConflictError, match="approved"):
        orders.order_plan(engineer, make_plan(site, 5, approve=False))


def test_a_plan_spread_over_years_stays_current_until_all_is_built(make_plan, site, engineer):
    plan = make_plan(site, 100_000)
    first = orders.order_plan(engineer, plan, amount=Decimal(40_000))
    second = orders.order_plan(engineer, plan, fiscal_year=first.fiscal_year + 1)
    assert (second.estimated_cost, second.items.get().quantity) == (60_000, Decimal("0.6"))
    carry_out(first, engineer)
    assert site.plans.current().exists()
    carry_out(second, engineer)
    assert not site.plans.current().exists()


def test_taking_a_failed_wall_away_leaves_the_rank_until_a_visit(
    work_order, site, wall, engineer, rate, office
):
    rate({"gabion-wall": 5, "cut-slope": 1})
    removal = RegisterChange(order=work_order, action="removed", countermeasure=wall)
    orders.save_change(engineer, removal)
    carry_out(work_order, engineer)
    assert Site.objects.get().rank == "A"
    rate({"cut-slope": 1}, office.regional.today())
    assert Site.objects.get().rank == "D"


def test_a_site_whose_only_rated_part_was_removed_says_so(
    work_order, site, wall, engineer, rate, pages
):
    rate({"gabion-wall": 5})
    orders.save_change(
        None, RegisterChange(order=work_order, action="removed", countermeasure=wall)
    )
    carry_out(work_order, engineer)
    page = pages(engineer).get(site.get_absolute_url()).text
    assert "rated have been removed" in page
    assert "Reason: Kept until a visit after WO-1" in page


def test_work_entered_late_gets_its_visit_and_follows_its_order(issued_order, site, engineer):
    day = issued_order.ordered_on - timedelta(days=35)
    with pytest.raises(ValidationError, match="before it was ordered"):
        progress.finish(engineer, issued_order, done_on=day, ordered_on=day + timedelta(days=1))
    order = progress.finish(engineer, issued_order, done_on=day, ordered_on=day - timedelta(days=9))
    assert order.proposed_on == order.ordered_on < order.done_on
    assert site.tasks.open().get(reason="follow-up").event_date == day


def test_a_script_that_backdates_only_the_work_dates_its_order_back_too(
    issued_order, engineer, api
):
    day = issued_order.ordered_on - timedelta(days=35)
    reply = api(engineer).post(f"/api/v1/work-orders/{issued_order.uuid}/finish/", {"done_on": day})
    assert [reply.json()[f"{step}_on"] for step in ("proposed", "ordered", "done")] == [
        str(day)
    ] * 3


def test_a_designed_wall_enters_the_register_once_with_its_height(draft_plan, calculation, site):
    designs.add_design(None, draft_plan, calculation)
    draft_plan.lines.filter(unit_price=None).update(unit_price=1)
    plan = approvals.approve_plan(None, draft_plan)
    order = progress.send_back(None, carry_out(orders.order_plan(None, plan), None), "Bad")
    progress.cancel(None, order, "Another contractor")
    carry_out(orders.order_plan(None, plan), None)
    _old, new = site.countermeasures.all()
    assert new.height_m == 3  # Three courses of 1 m.


def test_nothing_is_removed_before_it_was_built(wall):
    with pytest.raises(ValidationError, match="before it was built"):
        sites.save_countermeasure(None, wall, {"year_built": 2018, "removed_on": date(1990, 1, 1)})
