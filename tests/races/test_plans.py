"""Designs and approvals, at the same moment as other writes."""

from decimal import Decimal
from functools import partial

import pytest
from django.urls import reverse

from common.errors import ConflictError
from design.models import Calculation, CostSettings, Plan, PlanLine
from design.plans.services import approvals, plans
from design.rates import services as rates
from tests.builders import on_the_example
from tests.races.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)


def test_two_clicks_at_once_save_one_design_in_one_plan(site, pages, engineer):
    address = reverse("site-method", args=[site.code, "drainage-ditch"])
    sent = on_the_example(pages(engineer), address).context["inputs"].texts
    sent |= {"do": "save", "save-plan": "new", "form_key": "a" * 64}
    replies = at_once(*(partial(pages(engineer).post, address, sent) for _ in range(2)))
    assert {reply["Location"] for reply in replies} == {Plan.objects.get().get_absolute_url()}
    assert Calculation.objects.count() == 1


def test_an_approval_a_new_line_and_new_add_ons_leave_a_total_that_adds_up(draft_plan, office):
    for percent in range(1, 6):
        pk = plans.copy_plan(None, draft_plan).pk
        line = PlanLine(plan=Plan.objects.get(pk=pk), code="gabion", quantity=Decimal(1))
        add_ons = {"add_ons": [{"stage": 1, "name": "VAT", "percent": str(percent)}]}
        _plan, added, _settings = at_once(
            partial(approvals.approve_plan, None, Plan.objects.get(pk=pk)),
            partial(plans.save_line, None, line),
            partial(rates.save_cost_settings, None, CostSettings.of(office), add_ons),
        )
        plan = Plan.objects.get(pk=pk)
        assert plan.works_total == (620_000 if isinstance(added, ConflictError) else 626_200)
        assert (plan.is_current, plan.total) == (True, plan.estimate.total)
