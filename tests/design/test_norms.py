"""Rates that come from norms and prices."""

import csv
import re
from decimal import Decimal
from itertools import groupby

import pytest
from django.core.management import CommandError
from django.urls import reverse

from common.money import round_money
from design.models import Norm, PlanLine, Rate
from design.plans.services import approvals, plans
from design.rates import services as rates
from design.rates.book import book_of
from design.rates.models import this_fiscal_year
from design.rates.norms import services as norms
from tests import spreadsheets
from tests.builders import exported

NORMS = "code,work,unit,per,resource,quantity,tools_percent\n"


def test_the_seven_printed_analyses_come_out_to_the_paisa(real_data, office, load):
    with (real_data / "rate_analysis_cases.csv").open() as file:
        cases = [list(rows) for _key, rows in groupby(csv.DictReader(file), lambda r: r["item"])]
    assert len(cases) == 7
    for rows in cases:
        prices = [[r["resource"], "day", r["kind"], r["price"]] for r in rows]
        load("prices", spreadsheets.text([["resource", "unit", "kind", "price"], *prices]))
        columns = ["item", "unit", "resource", "quantity", "tools_pct_of_labour", "overhead_pct"]
        headings = "code work unit resource quantity tools_percent overhead_percent"
        lines = [["case", *map(row.get, columns)] for row in rows]
        load("norms", spreadsheets.text([headings.split(), *lines]))
        (rate,), case = exported("rates"), rows[0]
        assert rate["unit_price"] == (case["printed_rate"] or case["printed_direct"]), case["item"]
        assert str(round_money(book_of(office)["case"].analysis.direct)) == case["printed_direct"]


def test_haulage_and_the_output(office, load):
    """(10 × 315 × 1.03 + 11 × (1,500 + 450)) × 1.15 ÷ 10 = 2,839.8675."""
    heading = ["विवरण", "एकाइ", "Type", "District rate (Rs)", "Transport"]
    prices = [heading, ["Labourer", "day", "Labor", 315], ["Stone", "cum", "सामग्री", "1,500", 450]]
    load("prices", spreadsheets.xlsx([["District rates"], *prices]))
    load("norms", NORMS + "s,Soling,m3,10,LABOURER,10,3%\n,,,,stone ,11,\n")
    assert book_of(office)["s"].unit_price == Decimal("2839.87")
    for kind in ("prices", "norms"):
        rows = exported(kind)
        load(kind, spreadsheets.text([list(rows[0]), *(row.values() for row in rows)]))
    assert Norm.history.count() == 1
    assert office.prices.model.history.count() == 2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("s,Soling,m3,1,Stone,1,0.03\n", r"Is this 0\.03% or 3%"),
        ("s,Soling,m3,1,Stone,1,\ns,Soling,m2,1,Sand,1,\n", "must all say the same"),
        ("s,Soling,m3,1,Stone,1,\ns,Soling,m3,1,stone,2,\n", "is there twice"),
        ("s,Soling,m3,1,Stone,1,\n,,,,Sand,much,\n", "Row 3, quantity"),
        ("gabion,Gabion,m2,1,Stone,1,\n", "must be per m3"),
    ],
)
def test_a_norm_with_a_bad_row_is_left_out_whole(office, load, rows, cause, capsys):
    with pytest.raises(CommandError) as refusal:
        load("norms", NORMS + rows)
    assert re.search(cause, "".join([str(refusal.value), *capsys.readouterr()]))
    assert not Norm.objects.exists()


def test_a_price_in_another_unit_gives_no_rate(office, load, capsys):
    load("prices", "resource,unit,kind,price\nCement,bag,material,800\n")
    load("norms", "code,work,unit,resource,quantity,resource_unit\nm,Mortar,m3,Cement,0.1,tonne\n")
    assert "no rate: Cement (tonne)" in capsys.readouterr().err
    assert book_of(office) == {}


def test_a_typed_rate_holds_until_a_later_years_prices(norm, wage, office):
    year = this_fiscal_year(office)
    typed = {"code": "tree", "work": "Tree", "unit": "no", "unit_price": Decimal(400)}
    rates.save_rate(None, Rate(office=office), typed)
    rates.revise_rates(None, office, year + 1, Decimal(10))
    assert [book_of(office, y)["tree"].unit_price for y in (year, year + 1)] == [400, 440]
    wage.pk, wage.fiscal_year = None, year + 1
    wage._state.adding = True
    norms.save_price(None, wage)
    assert book_of(office, year + 1)["tree"].unit_price == Decimal("343.27")


def test_a_wage_shows_what_it_changes_first_and_never_an_approved_plan(
    norm, wage, draft_plan, manager, pages
):
    """0.92 × 400 × 1.03 × 1.15 = 435.896, and ten trees rise by 926.30."""
    plans.save_line(None, PlanLine(plan=draft_plan, code="tree", quantity=Decimal(10)))
    signed = approvals.approve_plan(manager, plans.copy_plan(None, draft_plan))
    before, client = list(signed.lines.values()), pages(manager)
    address = reverse("edit-price", args=[wage.pk])
    sent = {"kind": "labour", "unit": "day", "price": 400, "haulage": 0}
    preview = client.post(address, sent)
    assert all(text in preview.text for text in ("343.27", "435.90", "+926.30"))
    assert len(preview.context["effect"].drafts) == 1
    sent["shown"] = preview.context["shown"]
    assert client.post(address, sent | {"price": 4000}).status_code == 200
    assert book_of(wage.office)["tree"].unit_price == Decimal("343.27")

    assert client.post(address, sent).status_code == 302
    assert book_of(wage.office)["tree"].unit_price == Decimal("435.90")
    assert list(signed.lines.values()) == before
    plans.reprice(None, draft_plan)
    assert draft_plan.lines.last().analysis.inputs[0].price == 400
    assert plans.save_line(None, draft_plan.lines.last(), {"unit_price": 1}).analysis is None
