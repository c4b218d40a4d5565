"""Estimates, approval and repricing."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from common.errors import ConflictError
from common.pdf import Document
from design.methods import WORKS
from design.models import CostSettings, Plan, PlanLine
from design.plans.services import approvals, plans
from design.plans.sheets import sheet_3
from design.rates import services as rates
from design.rates.add_ons import Estimate
from design.rates.book import book_of
from inventory.models import Membership, Site
from tests.builders import make_person, pdf_text

THREE_STAGES = [
    {"stage": 1, "name": "Contingency", "percent": "4"},
    {"stage": 2, "name": "Physical contingency", "percent": "10"},
    {"stage": 2, "name": "Price escalation", "percent": "10"},
    {"stage": 3, "name": "VAT", "percent": "13"},
]


def printed(site):
    return Document("Sheet 3", "sheet", [sheet_3(Site.objects.get(pk=site.pk))])


def set_costs(office, **values):
    rates.save_cost_settings(None, CostSettings.of(office), values)


def test_a_real_three_stage_estimate_comes_out_to_the_paisa():
    """The summary of a municipal bus park in Rautahat, 2078 BS."""
    stages = Estimate.of(Decimal("133034311.36"), THREE_STAGES).stages
    assert [([str(c.amount) for c in s.charges], str(s.subtotal)) for s in stages] == [
        (["5321372.45"], "138355683.81"),
        (["13835568.38", "13835568.38"], "166026820.57"),
        (["21583486.67"], "187610307.24"),
    ]


def test_a_draft_follows_the_add_ons_and_an_approved_plan_keeps_its_own(
    draft_plan, approved_plan, office
):
    set_costs(office, add_ons=[{"stage": 1, "name": "VAT", "percent": "15"}])
    assert Plan.objects.get(pk=draft_plan.pk).total == 713_000  # 620,000 × 1.15
    assert Plan.objects.get(pk=approved_plan.pk).total == 728_624


def test_an_approved_plan_reprints_unchanged(approved_plan, site, office, book_rate, manager):
    before = printed(site).html()
    set_costs(office, add_ons=THREE_STAGES)
    rates.save_rate(manager, book_rate, {"unit_price": Decimal(9000)})
    Site.objects.update(from_m=1900)
    Membership.objects.update(post="Retired")
    office.currency, office.grouping, office.fiscal_year_start_month = "$", "western", 1
    office.save()
    assert printed(site).html() == before
    assert "7,28,624.00" in before


def test_nothing_changes_a_plan_that_was_approved_behind_an_editors_back(draft_plan, manager):
    line = draft_plan.lines.get()
    approvals.approve_plan(manager, Plan.objects.get())
    for change in (
        lambda: plans.save_plan(manager, draft_plan),
        lambda: plans.save_line(manager, line),
        lambda: plans.delete_line(manager, line),
        lambda: plans.reprice(manager, draft_plan),
        lambda: plans.delete_plan(manager, draft_plan),
    ):
        draft_plan.status = "draft"
        with pytest.raises(ConflictError, match="signed"):
            change()


def test_a_total_that_the_manager_did_not_see_is_not_approved(draft_plan, manager):
    with pytest.raises(ConflictError, match="total has changed"):
        approvals.approve_plan(manager, draft_plan, seen_total=Decimal(1))


def test_a_missing_rate_is_flagged_and_stops_the_approval(draft_plan, manager, site):
    line = PlanLine(plan=draft_plan, code="riprap", work="Riprap", unit="m3", quantity=Decimal(5))
    plans.save_line(manager, line)
    assert (line.amount, draft_plan.unpriced_lines) == (None, 1)
    assert "incomplete" in printed(site).html()
    with pytest.raises(ValidationError, match="no price yet: Riprap"):
        approvals.approve_plan(manager, draft_plan)


def test_a_rate_per_another_unit_prices_nothing(draft_plan, engineer):
    line = draft_plan.lines.get()
    assert plans.save_line(engineer, line, {"unit": "m2"}).unit_price is None


def test_above_the_limit_two_managers_sign(draft_plan, manager, office):
    set_costs(office, second_approval_above=Decimal(700_000))
    approvals.approve_plan(manager, draft_plan)
    assert (draft_plan.status, draft_plan.is_current) == ("awaiting-second", False)
    with pytest.raises(ValidationError, match="another manager"):
        approvals.approve_plan(manager, draft_plan)
    approvals.approve_plan(make_person("manager", office, "chief"), draft_plan)
    assert [each.signer.name for each in draft_plan.signed.approvals] == [
        "The manager",
        "The chief",
    ]
    assert list(Plan.objects.current()) == [draft_plan]


def test_a_plan_that_is_sent_back_loses_its_signature(draft_plan, manager, office):
    set_costs(office, second_approval_above=Decimal(0))
    approvals.approve_plan(manager, draft_plan)
    set_costs(office, add_ons=[])
    approvals.send_back(manager, draft_plan, "Too dear")
    assert (draft_plan.is_draft, draft_plan.signed.approvals, draft_plan.total) == (
        True,
        [],
        620_000,
    )


def test_one_of_the_alternatives_is_current(site, make_plan, manager):
    first, second = make_plan(site, 100), make_plan(site, 200)
    assert Plan.objects.current().get() == second
    approvals.make_current(manager, first)
    assert Plan.objects.current().get() == first
    approvals.set_aside(manager, first, "Built")
    assert not Plan.objects.current()


def test_repricing_shows_the_difference_and_keeps_prices_given_by_hand(draft_plan, manager, office):
    own = PlanLine(plan=draft_plan, code="gabion", quantity=Decimal(1), unit_price=Decimal(5000))
    plans.save_line(manager, own)
    next_year = draft_plan.fiscal_year + 1
    rates.revise_rates(manager, office, next_year, Decimal(10))
    preview = plans.preview_repricing(draft_plan, next_year)
    assert [change.difference for change in preview.changes] == [62_000]
    assert preview.difference == Decimal("72862.40")  # 62,000 × 1.04 × 1.13
    assert Plan.objects.get().works_total == 625_000
    plans.reprice(manager, draft_plan, next_year)
    assert Plan.objects.get().total == preview.new_total


def test_starter_prices_cover_every_work_and_replace_none(book_rate, office, manager):
    rates.save_rate(manager, book_rate, {"unit_price": Decimal(7000)})
    rates.add_starter_rates(manager, office)
    book = book_of(office)
    assert book.keys() == WORKS.keys()
    assert [(r.code, r.unit_price) for r in book.values() if not r.is_made_up] == [("gabion", 7000)]


def test_sheet_3_has_the_guides_fields_in_order(approved_plan, site):
    text = pdf_text(printed(site).pdf())
    words = ["Rehabilitation Plan", "Station from", "Name of planner", "4-1 Plan layout"]
    words += ["4-2 Section layout", "Rough Cost Estimation", "Total Cost"]
    assert sorted(words, key=text.index) == words
    assert "Draft" not in text


def test_sheet_3_is_blank_and_then_a_stamped_draft(site, make_plan):
    assert "Total Cost" in printed(site).html()
    make_plan(site, 100, approve=False)
    assert "Draft: not approved" in printed(site).html()
