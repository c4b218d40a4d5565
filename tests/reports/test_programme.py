"""From a budget to an approved programme and its work orders."""

import io
import subprocess
import sys
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from openpyxl import load_workbook

from common.errors import ConflictError
from design.rates.models import this_fiscal_year
from inspections.visits.services.ranks import set_rank
from maintenance.models import WorkOrder
from maintenance.works.services.orders import order_plan, propose
from reports.budget import services as programmes
from reports.budget.needs import split
from reports.budget.outcome import Terms
from reports.budget.services import save_rule
from reports.models import IssuedReport, Programme, RiskSettings
from tests.builders import exported, pdf_text
from tests.reports import by_hand


def funded(*budgets, flags=()):
    rows = exported("programme", *(f"--budget={each}" for each in budgets), *flags)
    return [(int(row["year"]), int(row["s_no"]), float(row["cost"])) for row in rows]


def rule(site, **values):
    return save_rule(None, site.plan, values)


@pytest.fixture
def three(add_site):
    """One of rank A that is poor value, and two of rank B that are good value."""
    return [add_site(5, "medium", 900_000), *(add_site(3, "high", 100_000 * n) for n in (1, 2))]


@pytest.fixture
def table(api, viewer):
    def read(name, query):
        answer = api(viewer).get(f"/api/v1/reports/programme/?table={name}&{query}")
        assert answer.status_code == 200, answer.json()
        return answer.json()

    return read


@pytest.fixture
def save(office, engineer):
    def save(*budgets, name="Asked", ahead=0, **more):
        terms = Terms(first_year=this_fiscal_year(office) + ahead, budgets=budgets, **more)
        return programmes.save_scenario(engineer, office, None, name, terms)

    return save


def test_rank_a_is_served_first_and_a_delay_is_discounted(three):
    assert funded(900_000) == [(1, 1, 900_000)]
    assert funded("8,99,999.99") == [(1, 2, 100_000), (1, 3, 200_000)]
    rows = exported("programme", "--budget=10 lakh", "--budget=Rs 2,00,000")
    assert list(rows[0]) == ["year", "road", "s_no", "cost", "benefit"]
    assert [(row["year"], row["s_no"]) for row in rows] == [("1", "1"), ("1", "2"), ("2", "3")]
    assert float(rows[2]["benefit"]) == pytest.approx(by_hand.benefit(3, "high") / 1.08, abs=0.011)


def test_each_year_of_delay_discounts_once_more(add_site):
    add_site(3, "high", 100_000)
    (row,) = exported("programme", *["--budget=1"] * 3, "--budget=1 lakh")
    assert row["year"] == "4"
    assert float(row["benefit"]) == pytest.approx(by_hand.benefit(3, "high") / 1.08**3, abs=0.011)


def test_pins_exclusions_and_the_reasons_for_the_unfunded(three, add_site, office, table):
    rule(three[0], choice="exclude", reason="The road moves")
    rule(three[2], choice="pin", reason="Promised", fiscal_year=this_fiscal_year(office) + 1)
    add_site(None, cost=1000)
    add_site(1, cost=1000)
    add_site(4, cost=10**7)
    add_site(2, "low", 150_000)
    rule(add_site(4, cost=3000), shares=[40, 30, 30])
    assert funded(200_000, 200_000) == [(1, 2, 100_000), (2, 3, 200_000)]
    rows = table("unfunded", "budget=200000&budget=200000")["results"]
    assert {row["site"]: row["why"][:24] for row in rows} == {
        "TR-1": "Excluded: The road moves",
        "TR-4": "The site has no rating, ",
        "TR-5": "It leaves the site in no",
        "TR-6": "It costs more than any y",
        "TR-7": "The money ran out: it we",
        "TR-8": "Its shares run beyond th",
    }
    with pytest.raises(CommandError, match=r"TR-3 is pinned and needs Rs.2,00,000"):
        funded(200_000, 199_999)
    with pytest.raises(ValidationError, match="Say why"):
        rule(three[1], choice="pin")
    with pytest.raises(ValidationError, match="add up to 100"):
        rule(three[1], shares=[60, 30])


def test_a_rank_with_no_condition_is_still_funded(add_site):
    for rank in "BAC":
        set_rank(None, add_site(None, cost=100), rank, "From the old sheet 4")
    add_site(3, cost=100)
    assert [s_no for _year, s_no, _cost in funded(200)] == [2, 4]
    assert [s_no for _year, s_no, _cost in funded(1000)] == [2, 1, 4]


def test_shares_add_up_to_the_paisa():
    assert split(10_001, (33, 33, 34)) == (3300, 3301, 3400)
    assert split(10_000, (60, 40), Decimal("0.6")) == (4000,)
    assert split(10_000, (), Decimal("0.25")) == (7500,)


def test_commitments_reserve_and_escalation_come_off_first(three, table):
    query = "budget=1000000&budget=1000000&commitment=50000&reserve=5&escalation=10"
    first, second = table("years", query)["results"]
    assert (first["available"], first["cost"], first["left"]) == ("900000.00", "900000.00", "0.00")
    # (10,00,000 − 50,000) ÷ 1.1 = 8,63,636.36
    assert (second["available"], second["escalation"]) == ("863636.36", "86363.64")


def test_sites_with_no_estimate_and_routine_work_stand_apart(three, add_site, engineer, table):
    site = add_site(4, "high")
    propose(engineer, WorkOrder(site=site, title="Clear the drain", own_estimate=Decimal(7000)))
    propose(engineer, WorkOrder(site=site, title="Weed"))
    query = "budget=1200000&routine_budget=5000"
    assert table("funded", query)["totals"]["cost"] == "1200000.00"
    assert table("unestimated", query)["results"][0]["allowance"] == "200000.00"  # The median.
    assert table("routine", query)["results"] == [
        {"orders": 2, "unpriced": 1, "cost": "7000.00", "budget": "5000.00", "short": "2000.00"}
    ]


def test_it_is_compared_with_worst_first_and_with_doing_nothing(add_site, table):
    add_site(3, "high", 300_000)
    for _each in range(3):
        add_site(4, "medium", 100_000)
    chosen, worst_first, nothing = table("comparison", "budget=300000")["results"]
    assert float(chosen["benefit"]) == pytest.approx(3 * by_hand.benefit(4, "medium"), abs=0.02)
    assert float(worst_first["benefit"]) == pytest.approx(by_hand.benefit(3, "high"), abs=0.01)
    assert chosen["risk_removed"] == "1443000.00"  # 3 × (0.15 − 0.002) × 32,50,000

    def days(high, medium):
        states = [3 * by_hand.state(high, t) + 1.5 * by_hand.state(medium, t) for t in range(20)]
        return pytest.approx(sum(states) @ by_hand.CHANCE, abs=0.006)

    found = [way["days_closed"] for way in (chosen, worst_first, nothing)]
    assert found == [days(3, 1), days(1, 4), days(3, 4)]


def test_the_budget_that_clears_rank_a_does_so_and_no_less_does(add_site, save):
    for lakh in (5, 4, 4, 3, 3):
        add_site(5, cost=lakh * 100_000)
    clearing = save(1).summary.clearing  # 5 | 4 + 3 | 4 + 3, where a third of all is 6.33.
    assert (clearing.budget, clearing.at_least) == (pytest.approx(700_000, abs=70), 633_334)
    assert len(funded(*[clearing.budget] * 3)) == 5
    assert len(funded(*[699_999] * 3)) == 4


def test_approval_freezes_it_and_orders_this_year_alone(three, save, manager, api, table):
    rule(three[0], shares=[60, 40])
    saved = save(640_000, 616_000, escalation_percent=10)
    address = f"/api/v1/programmes/{saved.uuid}/"
    assert api(manager).post(f"{address}approve/", {"version": 2}).status_code == 409
    assert api(manager).post(f"{address}approve/", {"version": 1}).json()["status"] == "approved"
    assert api(manager).post(f"{address}order/").status_code == 200
    orders = WorkOrder.objects.order_by("pk").values_list(
        "site__s_no", "estimated_cost", "plan_share"
    )
    assert list(orders) == [(1, 540_000, Decimal("0.6")), (2, 100_000, 1)]
    assert api(manager).post(f"{address}work-out/").json()["code"] == "frozen"
    assert api(manager).delete(address).status_code == 409

    before = funded()
    assert before == [(1, 1, 540_000), (1, 2, 100_000), (2, 1, 360_000), (2, 3, 200_000)]
    RiskSettings.objects.create(office=saved.office, vehicle_day=1)
    set_rank(None, three[0], "D", "Wrong site")
    WorkOrder.objects.filter(site=three[1]).update(actual_cost=110_000, status="done")
    assert funded() == before
    spending = table("spending", f"saved={saved.uuid}")
    assert "1,500" in spending["assumptions"]["Cost of a closure"]
    assert [
        (e["orders"], e["finished"], e["planned"], e["spent"]) for e in spending["results"]
    ] == [
        (2, 1, "640000.00", "110000.00"),
        (0, 0, "616000.00", None),
    ]
    assert table("orders", f"saved={saved.uuid}")["totals"]["over"] == "10000.00"


def test_a_later_year_is_ordered_when_it_comes_at_its_prices(three, save, manager, monkeypatch):
    saved = programmes.approve(manager, save(0, 990_000, escalation_percent=10), version=1)
    assert programmes.order_this_year(manager, saved) == []
    for module in ("reports.budget.services", "maintenance.works.services.orders"):
        monkeypatch.setattr(f"{module}.this_fiscal_year", lambda office: saved.last_year)
    (order,) = programmes.order_this_year(manager, saved)
    assert (order.fiscal_year, order.estimated_cost, order.plan_share) == (
        saved.last_year,
        990_000,
        1,
    )


def test_money_that_is_ordered_is_not_spent_twice(three, engineer):
    order_plan(engineer, three[0].plan, share=Decimal("0.5"))
    assert funded(550_000, 450_000) == [(1, 2, 100_000), (2, 1, 450_000)]


def test_a_stale_scenario_is_worked_out_again_before_approval(three, add_site, save, manager):
    first, second = save(900_000), save(1_200_000, name="More")
    programmes.approve(manager, first, version=1)
    add_site(5, "high", 300_000)
    with pytest.raises(ConflictError, match="Work it out again"):
        programmes.approve(manager, second, version=1)
    programmes.approve(manager, programmes.work_out_again(manager, second), version=2)
    assert dict(Programme.objects.values_list("name", "status")) == {
        "Asked": "replaced",
        "More": "approved",
    }
    assert funded() == [(1, 4, 300_000), (1, 1, 900_000)]


def test_a_large_register_is_saved_and_ordered_by_jobs(three, manager, api, run_jobs, monkeypatch):
    monkeypatch.setattr(programmes, "MOST_PLANS_AT_ONCE", 2)
    monkeypatch.setattr(programmes, "MOST_ORDERS_AT_ONCE", 2)
    client = api(manager)
    assert client.post("/api/v1/programmes/", {"name": "All", "budget": [2e6]}).status_code == 202
    run_jobs()
    address = f"/api/v1/programmes/{Programme.objects.get().uuid}/approve/"
    assert client.post(address, {"version": 1}).status_code == 202
    run_jobs()
    assert WorkOrder.objects.count() == 3


def test_scenarios_are_compared(three, save, viewer, api):
    save(1_200_000), save(900_000, name="Less")
    answer = api(viewer).get("/api/v1/reports/scenarios/").json()
    assert [(row["way"], row["plans"]) for row in answer["results"]] == [
        *[("Asked", 3), ("Less", 1)],
        *[("Asked, worst first", 3), ("Less, worst first", 1), ("Doing nothing", 0)],
    ]
    rows = api(viewer).get("/api/v1/reports/scenarios/?table=differences").json()["results"]
    assert [(row["site"], row["start_2"]) for row in rows] == [("TR-2", None), ("TR-3", None)]


def test_page_pdf_and_workbook_agree(three, viewer, pages, report):
    page = pages(viewer).get("/reports/programme/?budget=1050000&budget=").text
    printed = pdf_text(report("programme", "pdf", "--budget=1050000"))
    # Funded; its year and their total; two ways; and on paper, the summary's year.
    for text, count in ((page.replace("\xa0", " "), 5), (printed, 6)):
        assert "2 of 3 plans are funded, for Rs 10,00,000." in text
        assert text.count("10,00,000.00") == count
        assert all(words in text for words in ("Forecast closures", "not approved", "12; 10; 6; 4"))
    book = load_workbook(
        io.BytesIO(report("programme", "xlsx", "--budget=1050000")), data_only=True
    )
    assert book["Funded plans"]["G8"].value == book["Budget by year"]["C7"].value == 1_000_000


def test_with_no_budget_the_report_shows_the_whole_need(three, report):
    sheet = load_workbook(io.BytesIO(report("programme", "xlsx")), data_only=True).worksheets[0]
    assert "whole need" in sheet["A3"].value
    assert sheet["G9"].value == 1_200_000


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "No programme is approved"),
        (["--budget=-5"], "below zero"),
        (["--budget=nan"], "not a number"),
        (["--budget=1e30"], "not a number|too large"),
        (["--budget=5 km"], "not an amount"),
        (["--budget=1.005"], "two decimals"),
        (["--budget=", "--budget=5"], "A year is empty"),
        (["--budget=5"] * 11, "up to 10 years"),
        (["--budget=5", "--commitment=1", "--commitment=1"], "no budget"),
        (["--budget=5", "--reserve=120"], "less than or equal"),
    ],
)
def test_bad_terms_are_refused_with_the_cause(office, flags, cause):
    with pytest.raises(CommandError, match=cause):
        exported("programme", *flags)


def test_what_the_solver_prints_never_reaches_standard_output():
    script = (
        "import ctypes; from reports.budget.solver import _quietly\n"
        "with _quietly(): ctypes.CDLL(None).printf(b'noise')\n"
        "print('rows', end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", script]) == b"rows"


def test_an_issued_report_downloads_unchanged(three, add_site, engineer, pages):
    client = pages(engineer)
    assert client.post("/reports/results/issue/").url == "/reports/issued/"
    issued = IssuedReport.objects.get()
    addresses = [f"/reports/issued/{issued.uuid}.{each}" for each in ("pdf", "xlsx")]
    files = [client.get(address).content for address in addresses]
    assert "12,00,000.00" in pdf_text(files[0])
    add_site(5, cost=1)
    assert [client.get(address).content for address in addresses] == files
    with issued.xlsx.open("wb") as file:
        file.write(b"other")
    assert "not the one that was issued" in client.get(addresses[1], follow=True).text
