"""Saving twice, and saving what has gone stale."""

import re
from decimal import Decimal

import pytest
from django.urls import reverse

from design.models import Calculation, CostSettings, Plan, PlanLine
from design.plans.services import plans
from design.rates import services as rates
from tests.builders import on_the_example


def hidden(page):
    return dict(re.findall(r'type="hidden" name="(seen|form_key)" value="([^"]*)"', page.text))


@pytest.mark.parametrize("change", [{"quantity": Decimal(200)}, {"work": "Dry stone"}])
def test_approving_a_changed_draft_is_refused_once(change, draft_plan, pages, manager):
    client, address = pages(manager), reverse("approve-plan", args=[draft_plan.uuid])
    opened = client.get(address)
    plans.save_line(None, draft_plan.lines.get(), change)
    refused = client.post(address, hidden(opened))
    assert "has changed since you opened it" in refused.text
    assert Plan.objects.get().get_total_display() in refused.text
    assert Plan.objects.get().is_draft
    client.post(address, hidden(refused))
    assert Plan.objects.get().is_current


def test_the_api_approves_only_the_total_that_was_seen(draft_plan, api, manager):
    address = f"/api/v1/plans/{draft_plan.uuid}/approve/"
    assert api(manager).post(address, {"seen_total": "1.00"}).status_code == 409
    assert api(manager).post(address, {"seen_total": "728624.00"}).data["is_current"]


@pytest.mark.parametrize("is_to_a_draft", [False, True])
def test_a_double_click_saves_one_design_priced_once(is_to_a_draft, site, pages, engineer):
    draft = is_to_a_draft and plans.save_plan(engineer, Plan(site=site, title="Wall"))
    client, address = pages(engineer), reverse("site-method", args=[site.code, "gabion-wall"])
    opened = on_the_example(client, address)
    sent = opened.context["inputs"].texts | hidden(opened)
    sent |= {"do": "save", "save-plan": draft.uuid if draft else "new"}
    first, second = client.post(address, sent), client.post(address, sent)
    assert first["Location"] == second["Location"] == Plan.objects.get().get_absolute_url()
    assert Calculation.objects.count() == PlanLine.objects.filter(code="gabion").count() == 1


def test_changes_made_through_stale_copies_are_both_kept(draft_plan, book_rate):
    first, second = PlanLine.objects.get(), PlanLine.objects.get()
    plans.save_line(None, first, {"quantity": Decimal(2)})
    plans.save_line(None, second, {"unit_price": Decimal(50)})
    plans.save_plan(None, draft_plan, {"includes_add_ons": True})
    assert Plan.objects.get().total == 100


def test_add_ons_can_be_changed_a_second_time(office, pages, manager):
    rates.save_cost_settings(None, CostSettings.of(office), {"second_approval_above": 5})
    address = reverse("edit-cost-settings", args=[office.pk])
    pages(manager).post(address, {"stage_0": 1, "name_0": "VAT", "percent_0": 15})
    assert CostSettings.of(office).get_add_ons_display() == "VAT 15%"
