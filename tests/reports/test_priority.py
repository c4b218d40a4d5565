"""Risk, benefit, the forecast, and the order of priority."""

import io
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from inspections.visits.services.ranks import set_rank
from reports.models import RiskSettings
from reports.risk.formulas import Exposure, Group
from tests.benchmarks.register import build
from tests.builders import exported, pdf_text
from tests.reports import by_hand

USUAL = RiskSettings().assumptions


@pytest.mark.parametrize(
    ("site", "risk"),
    [
        (Exposure(4, "high", 8000), 6_900_000),  # 0.15 × (1 crore + 3 × 8,000 × 1,500)
        (Exposure(5, "medium", None), 1_300_000),  # 0.40 × (25 lakh + 0.5 × 1,000 × 1,500)
        (Exposure(5, "medium", 0), 1_000_000),  # No traffic is not unknown traffic.
        (Exposure(1, "low", 8000), 1000),  # 0.002 × 5 lakh
        (Exposure(None, "high", 8000), None),
    ],
)
def test_annual_risk(site, risk):
    assert USUAL.annual_risk(site) == risk


@pytest.mark.parametrize(("before", "after"), [(5, 1), (4, 1), (4, 2), (3, 1), (2, 1), (1, 1)])
def test_benefit_matches_matrix_powers(before, after):
    found = USUAL.benefit(Exposure(before, "high", None), after)
    assert float(found) == pytest.approx(by_hand.benefit(before, "high", after), abs=0.006)


def test_benefit_over_two_years_by_hand():
    # Year 0: 0.15 − 0.002 = 0.148. Year 1, with stays of 0.840896 and 0.943874:
    # (0.840896 × 0.15 + 0.159104 × 0.40) − (0.943874 × 0.002 + 0.056126 × 0.01) = 0.187327.
    assumed = RiskSettings(horizon_years=2).assumptions
    assert assumed.failures_avoided(4, 1) == pytest.approx(0.148 + 0.187327 / 1.08, abs=1e-6)
    assert assumed.failures_avoided(1, 4) == 0


def test_forecast():
    found = USUAL.forecast([Group(10, 1, "low"), Group(2, 4, "high", repaired=3, after=2)])
    assert found.conditions[12][0] == pytest.approx(
        5
    )  # The median stay in condition 1 is 12 years.
    for year in range(20):
        repaired = by_hand.state(4, year) if year < 3 else by_hand.state(2, year - 3)
        assert found.conditions[year] == pytest.approx(10 * by_hand.state(1, year) + 2 * repaired)
        assert found.days_closed[year] == pytest.approx(2 * 3 * repaired @ by_hand.CHANCE)


def test_the_order_is_rank_then_risk_then_station(add_site):
    add_site(None, cost=7)
    add_site(4, "medium", at=900)  # B, 4,87,500
    add_site(4, "medium", at=800)
    add_site(3, "high")  # B, 5,80,000
    add_site(5, "medium", 100_000)  # A, 13,00,000
    set_rank(None, add_site(2, "low"), "A", "A school stands below")  # 5,000
    rows = exported("priority")
    assert list(rows[0]) == [
        *["order", "road", "s_no", "rank", "annual_risk", "cost", "benefit"],
        *["failure_risk", "closure_risk", "life_risk"],
    ]
    assert [(row["order"], row["s_no"], row["rank"], row["annual_risk"]) for row in rows] == [
        ("1", "5", "A", "1300000.00"),
        ("2", "6", "A", "5000.00"),
        ("3", "4", "B", "580000.00"),
        ("4", "3", "B", "487500.00"),
        ("5", "2", "B", "487500.00"),
        ("6", "1", "", ""),
    ]
    assert float(rows[0]["benefit"]) == pytest.approx(by_hand.benefit(5, "medium"), abs=0.006)
    assert [(row["cost"], row["benefit"]) for row in rows[-2:]] == [("", ""), ("7.00", "")]


def test_each_row_explains_itself_and_the_totals_agree(add_site, viewer, pages, api, report, load):
    site = add_site(4, "high", 100_000, days_ago=400)
    add_site(5, "low", 50_000)
    add_site(None)
    load("incidents", "date,road,station,closed_hours\n2025-07-01,TR,3+000,6.5\n")
    page, printed = (
        pages(viewer).get("/reports/priority/").text,
        pdf_text(report("priority", "pdf")),
    )
    for text in (page.replace("\xa0", " "), printed):
        assert "Condition 4 (poor) with high consequence gives rank A." in text
        assert "Rs 1,00,00,000 + 3 days × 1,000 vehicles × Rs 1,500 = Rs 1,45,00,000" in text
        assert "15% × loss = Rs 21,75,000 a year" in text
        assert text.count("is stale") == 1
        assert "28 lakh" in text  # 21,75,000 + 0.40 × 5 lakh + 6.5 ÷ 24 × 1,000 × 1,500
        assert "0.2%; 1%; 4%; 15%; 40%" in text
    answer = api(viewer).get("/api/v1/reports/priority/").json()
    first = answer["results"][0]
    assert (first["site"], first["incidents"], first["closed_hours"]) == (site.code, 1, 6.5)
    sheet = load_workbook(io.BytesIO(report("priority", "xlsx")), data_only=True).worksheets[0]
    for column, key in zip("EFG", ["annual_risk", "cost", "benefit"], strict=True):
        cells = [cell.value for cell in sheet[column][4:6]]
        assert (
            sheet[f"{column}9"].value == pytest.approx(sum(cells)) == float(answer["totals"][key])
        )


def test_sensitivity_names_the_places_that_change(add_site, office, viewer, api):
    RiskSettings.objects.create(office=office, top_places=1)
    add_site(4, "high")  # 0.15 × 1,45,00,000 = 21,75,000
    add_site(5, "medium")  # 0.40 × 32,50,000 = 13,00,000
    # TR-2 leads with half the chance at 4 (10,87,500), twice that at 5 (26,00,000), or twice the
    # medium restoration (23,00,000). Half the high restoration leaves TR-1 at 14,25,000.
    rows = api(viewer).get("/api/v1/reports/priority/?table=sensitivity").json()["results"]
    assert [(e["assumption"], e["change"], e["enter"], e["leave"]) for e in rows] == [
        ("Chance in condition 4", "Halved", "TR-2", "TR-1"),
        ("Chance in condition 5", "Doubled", "TR-2", "TR-1"),
        ("Restoration, medium consequence", "Doubled", "TR-2", "TR-1"),
    ]


def test_a_manager_changes_the_assumptions_from_the_page(add_site, office, manager, pages):
    add_site(4, "high")
    client, address = pages(manager), f"/offices/{office.pk}/assumptions/"
    given = {
        key: "" if v is None else v
        for key, v in client.get(address).context["form"].initial.items()
    }
    assert "less likely" in client.post(address, given | {"chance_5": "0.1"}).text
    assert "greater than or equal to 0.1" in client.post(address, given | {"median_stay_1": 0}).text
    assert client.post(address, given | {"chance_4": "0.2", "vehicle_day": 1000}).status_code == 302
    assert Decimal(exported("priority")[0]["annual_risk"]) == 2_600_000  # 0.2 × 1,30,00,000
    assert "0.2%; 1%; 4%; 20%; 40%" in client.get("/reports/priority/").text


@pytest.mark.parametrize("address", ["/", "/reports/priority/", "/reports/results/"])
def test_queries_do_not_grow_with_the_register(db, pages, address):
    counts = []
    for size in (5, 60):
        office = build(size, visits=2, name=f"Office of {size}")
        person = office.memberships.first().person
        person.memberships.exclude(office=office).delete()
        client = pages(person)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
