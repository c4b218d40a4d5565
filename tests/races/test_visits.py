"""A visit against a finished work order and the sweep. Either order must give the same end."""

from decimal import Decimal
from functools import partial

import pytest

from common.jobs.periodic import AsOf
from inspections.models import Inspection, Task
from inspections.schedule.services.sweep import sweep_all
from inspections.visits.services import review
from inventory.models import Site
from maintenance.models import RegisterChange, WorkOrder
from maintenance.works.services import orders, progress
from tests.races.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def finish(make_order, engineer, wall, rate):
    """Finishes an order that takes away the gabion wall, which was poor."""
    rate(4)
    order = make_order()
    orders.save_change(engineer, RegisterChange(order=order, action="removed", countermeasure=wall))
    progress.issue(engineer, order, crew="Gang 1", due=order.proposed_on)
    return partial(progress.finish, engineer, WorkOrder.objects.get(), actual_cost=Decimal(9))


@pytest.fixture
def submit(send_visit, office):
    """Submits today's visit, which finds that the stream has failed."""
    return lambda: send_visit({"stream": 5}, office.regional.today(), at=Site.objects.get())


def assert_is_finished(wall):
    wall.refresh_from_db()
    assert wall.removed_on
    assert WorkOrder.objects.get().status == "done"


def test_a_check_and_a_finished_order_are_both_kept(finish, submit, engineer, wall):
    at_once(finish, partial(review.check_visit, engineer, submit(), version=1))
    assert_is_finished(wall)
    site = Site.objects.get()
    assert (site.condition, site.rank, site.rank_set_on) == (5, "A", None)
    assert Inspection.objects.in_force().count() == 2


def test_a_submission_and_a_finished_order_are_both_kept(finish, submit, task, wall):
    _order, visit = at_once(finish, submit)
    assert_is_finished(wall)
    task.refresh_from_db()
    assert task.closed_by == visit
    site = Site.objects.get()
    assert (site.condition, site.rank) == (None, "B")  # The rank is kept until the check.


def test_the_sweep_leaves_no_task_open_that_a_visit_has_met(old_site, submit):
    visit, *_sweeps = at_once(submit, *[partial(sweep_all, AsOf())] * 2)
    assert [task.closed_by for task in Task.objects.all()] in ([], [visit])


def test_a_check_a_finished_order_and_the_sweep_at_once(old_site, finish, submit, engineer, wall):
    check = partial(review.check_visit, engineer, submit(), version=1)
    at_once(check, finish, partial(sweep_all, AsOf()))
    assert_is_finished(wall)
    assert Site.objects.get().rank == "A"
    assert not Task.objects.open().exclude(reason="follow-up")
