"""Plans that differ, the choice between them, and the request that explains it."""

import io
from datetime import timedelta
from decimal import Decimal

import pytest
from pypdf import PdfReader

from common.errors import ConflictError
from common.regional import Regional
from design.plans.services import approvals
from design.rates.models import this_fiscal_year
from maintenance.models import WorkOrder
from maintenance.works.services import progress
from maintenance.works.services.orders import order_plan
from reports.budget import services as programmes
from reports.budget.funding import Funding
from reports.budget.outcome import Terms
from reports.rendering.estimates import estimate_text
from tests.builders import exported

SCALING = {"resulting_condition": 3, "service_life_years": 5, "closures_stopped_percent": 40}
SHED = {"resulting_condition": 1, "service_life_years": 50, "closures_stopped_percent": 95}


def costs(*budgets):
    rows = exported("programme", *(f"--budget={each}" for each in budgets))
    return [(int(row["year"]), int(row["s_no"]), float(row["cost"])) for row in rows]


def test_a_plan_is_asked_what_it_achieves(draft_plan, engineer, manager, pages):
    page = pages(engineer).get(draft_plan.get_absolute_url())
    suggested = page.context["effect_form"].initial  # For gabions; 2% of 7,28,624 is 14,572.
    assert list(suggested.values()) == [2, 20, 15_000, 60]
    address = f"/plans/{draft_plan.uuid}/"
    assert (
        pages(engineer).get(f"{address}effect/?works=shed").context["form"].initial.items()
        >= SHED.items()
    )
    assert (
        "which condition"
        in pages(engineer).post(f"{address}effect/", {"service_life_years": 9}).text
    )
    assert "taken as 1 Good" in pages(manager).get(f"/sites/{draft_plan.site}/plans/").text
    shown = pages(manager).get(f"{address}approve/").context["effect_form"].initial
    assert pages(manager).post(f"{address}approve/", shown).status_code == 302
    draft_plan.refresh_from_db()
    assert (draft_plan.is_current, draft_plan.resulting_condition) == (True, 2)


def test_a_small_budget_buys_the_scaling_and_a_large_one_the_shed(
    add_site, make_plan, office, engineer, manager, pages, api, load
):
    site = add_site(5, "high", 9_000_000, title="Old shed", **SHED)
    scaling = make_plan(site, 400_000, approve=False, title="Scaling", **SCALING)
    address = f"/plans/{scaling.uuid}/approve/"
    assert pages(manager).get(address).context["form"]["as_alternative"].initial == "yes"
    pages(manager).post(address, {"as_alternative": "yes"})
    shed = make_plan(site, 10_000_000, title="Shed", **SHED)  # A revision, and no third choice.
    assert costs(500_000) == costs(9_500_000) == [(1, 1, 400_000)]
    assert costs(20_000_000, 20_000_000) == [(1, 1, 10_000_000)]
    with pytest.raises(ConflictError, match="is an alternative"):
        order_plan(engineer, scaling)
    programmes.save_rule(None, shed, {"choice": "pin", "reason": "Promised"})
    assert (
        "is pinned and needs" in api(manager).get("/api/v1/reports/programme/?budget=500000").text
    )
    programmes.save_rule(None, shed, {"choice": "free"})

    terms = Terms(first_year=this_fiscal_year(office), budgets=[500_000])
    saved = programmes.approve(manager, programmes.save_scenario(None, office, None, "Lean", terms))
    (order,) = programmes.order_this_year(manager, saved)
    assert (order.plan, order.estimated_cost, site.plans.current().get()) == (
        scaling,
        400_000,
        scaling,
    )
    assert (list(site.plans.alternatives()), Funding.of(site).stage) == ([shed], "ordered")
    assert costs(20_000_000) == []  # The shed is not bought as well.

    progress.issue(None, order, crew="A", due=order.proposed_on)
    progress.finish(engineer, order, actual_cost=Decimal(1))
    make_plan(site, 7, title="Much later")
    assert not site.plans.alternatives()
    WorkOrder.objects.update(done_on=office.regional.today().replace(2022, 3, 1) + timedelta())
    days = ["2020-07-01", "2021-07-01", "2021-07-02", "2021-07-03", "2022-07-01"]
    load(
        "incidents", "date,road,station,closed_hours\n" + "".join(f"{e},TR,3+000,3\n" for e in days)
    )
    works = api(manager).get(f"/api/v1/sites/{site}/risk/").json()["works"]
    sides = [
        (works[e]["incidents"], works[e]["hours_closed"], works[e]["seasons"])
        for e in ("before", "after")
    ]
    assert sides == [(4, "12.00", 2), (1, "3.00", 1)]
    assert "expected to stop 40%" in pages(manager).get(site.get_absolute_url()).text


def test_an_alternative_changes_places_and_can_be_withdrawn(site, make_plan, manager, api):
    first, second, third = (make_plan(site, cost) for cost in (1, 2, 3))
    for plan in (first, second):
        said = api(manager).post(
            f"/api/v1/plans/{plan.uuid}/alternative/", {"is_alternative": True}
        )
        assert said.json()["is_alternative"]
    approvals.make_current(manager, first)
    assert set(site.plans.alternatives()) == {second, third}
    approvals.set_alternative(manager, second, is_alternative=False)
    assert list(site.plans.alternatives()) == [third]
    with pytest.raises(ConflictError):
        approvals.set_alternative(manager, first, is_alternative=True)


def test_a_failed_site_that_waits_is_flagged_and_offered_a_spread(add_site, manager, pages, report):
    dear, _cheap, _unplanned = add_site(5, "high", 900_000), add_site(5, cost=400_000), add_site(5)
    assert costs(1_000_000, 1_000_000) == [(1, 1, 900_000), (2, 2, 400_000)]
    said = pages(manager).get("/reports/programme/?budget=1000000&budget=1000000").text
    assert (
        "Other plans of rank A leave too little of the first year’s money. It could start" in said
    )

    budgets = ["--budget=800000", "--budget=1000000"]
    page = pages(manager).get("/reports/programme/?budget=800000&budget=1000000")
    waits, unplanned = page.context["report"].alerts
    assert "TR-1 has failed, and waits until" in waits.text
    assert "more at once than the first year has" in waits.text
    assert "as 44%, 56%" in waits.text  # TR-2 leaves 4 of the 8 lakh, and 4 ÷ 9 is 44.4%.
    assert unplanned.text == "TR-3 has failed, and is not funded. It has no approved plan."

    printed = PdfReader(io.BytesIO(report("programme", "pdf", *budgets))).pages
    summary, first, second, *annex = (" ".join(each.extract_text().split()) for each in printed)
    assert all(words in summary for words in ("TR-1 has failed", "Rs 58 lakh", "Approved by"))
    assert "Cost of waiting a year" in first
    assert "Rs 13 lakh" in second  # (0.40 − 0.002) × 32,50,000 = 12,93,500
    for words in ("this is proven", "Loss = ", "Days closed, worst first"):
        assert words in " ".join(annex)
        assert words not in summary + first

    shares = pages(manager).get(waits.remedy.address).context["form"].initial["shares"]
    pages(manager).post(f"/plans/{dear.plan.uuid}/rule/", {"choice": "free", "shares": shares})
    assert costs(800_000, 1_000_000) == [(1, 1, 396_000), (1, 2, 400_000), (2, 1, 504_000)]


def test_a_failed_site_of_rank_b_is_offered_what_the_others_leave(add_site, viewer, api):
    add_site(5, "low", 1000), add_site(3, "high", 300)
    rows = api(viewer).get("/api/v1/reports/programme/?table=put-off&budget=900&budget=900")
    (row,) = rows.json()["results"]
    assert (row["site"], row["year"], row["spread"]) == ("TR-1", None, "60%, 40%")


@pytest.mark.parametrize(
    ("amount", "text"),
    [
        (0, "0"),
        (5049, "5,000"),
        (99_600, "1 lakh"),
        (6_949_999, "69 lakh"),
        (9_960_000, "1 crore"),
        (12_345_000_000, "1,200 crore"),
    ],
)
def test_estimates_have_two_figures(amount, text):
    assert estimate_text(Decimal(amount), Regional()).replace("\xa0", " ") == text
