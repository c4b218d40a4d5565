"""The estimate's workbook, recalculated by LibreOffice, and the PDF for sanction."""

import io
import re
import shutil
import subprocess
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from openpyxl import load_workbook
from pypdf import PdfReader

from common.money_words import money_in_words
from design.models import CostSettings, PlanLine
from design.plans.services import approvals, designs, plans
from design.plans.sheets import plan_document
from design.plans.workbooks.estimates import estimate_workbook
from design.rates import services as rates
from design.rates.book import prices_in
from design.rates.norms import services as norms
from reports.printing.sanction import sanction_document
from tests.design.test_plans import THREE_STAGES


@pytest.fixture
def analysed_plan(draft_plan, calculation, norm, office):
    """A designed wall, and typed lines: two of one item whose amounts each end in half a paisa."""
    rates.add_starter_rates(None, office)
    norms.add_starter_norms(None, office)
    rates.save_cost_settings(None, CostSettings.of(office), {"add_ons": THREE_STAGES})
    designs.add_design(None, draft_plan, calculation)
    sizes = {"number": 2, "length_m": Decimal("12.5"), "breadth_m": 3, "height_m": Decimal("1.2")}
    for line in [
        {"code": "excavation", **sizes},
        *[{"code": "tree", "quantity": Decimal("2.5")}] * 2,
        {"work": "=1+1", "quantity": Decimal("210.5"), "unit_price": Decimal("185.75")},
    ]:
        plans.save_line(None, PlanLine(plan=draft_plan, **line))
    return draft_plan


def values_of(content):
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in load_workbook(io.BytesIO(content), data_only=True)
        for row in sheet
        for cell in row
        if cell.value not in (None, "")
    }


def recalculated(folder, **books):
    """Have LibreOffice work the formulas out. Saving with openpyxl drops their stored values."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*convert, *(f"{name}.xlsx" for name in books)], cwd=folder, check=True)
    return [values_of((folder / "out" / f"{name}.xlsx").read_bytes()) for name in books]


def test_libreoffice_gives_the_stored_values_and_follows_a_wage(analysed_plan, tmp_path):
    plan, stored = analysed_plan, estimate_workbook(analysed_plan)
    same, raised = (load_workbook(io.BytesIO(stored)) for _copy in range(2))
    assert [cell.data_type for cell in same["Estimate"]["B"] if cell.value == "=1+1"] == ["s"]
    (wage,) = (row[3] for row in raised["Prices"] if row[0].value == "Unskilled labour")
    wage.value = 935
    as_stored, after_the_rise = recalculated(tmp_path, same=same, raised=raised)
    assert as_stored == pytest.approx(values_of(stored), abs=1e-6)
    total = "Estimate", f"F{same['Estimate'].max_row - 1}"
    assert as_stored[total] == pytest.approx(float(plan.total), abs=1e-6)

    price = prices_in(plan.office, plan.fiscal_year)["unskilled labour"]
    norms.save_price(None, price, {"price": Decimal(935)})
    assert plans.reprice(None, plan).difference > 0
    expected, words = values_of(estimate_workbook(plan)), ("Estimate", f"B{same.active.max_row}")
    assert expected.pop(words) == money_in_words(plan.total, plan.office.regional)
    assert after_the_rise.pop(words) == "The total has changed. Write it in words again."
    assert after_the_rise == pytest.approx(expected, abs=1e-6)


def test_items_are_merged_measured_and_left_unpriced_for_bidders(analysed_plan, office):
    rates.save_cost_settings(None, CostSettings.of(office), {"headings": {"work": "Particulars"}})
    book = load_workbook(io.BytesIO(estimate_workbook(analysed_plan)), data_only=True)
    abstract, details, bill = (
        list(book[name].iter_rows(min_row=4, values_only=True))
        for name in ("Estimate", "Quantities", "Bill of quantities")
    )
    assert abstract[0][1] == "Particulars"
    # Each 2.5 × 343.27 is 858.175, and so 858.18.
    assert [row[2:] for row in abstract if row[1] == "Felling a tree"] == [
        ("no", 5, 343.27, 1716.36, "201")
    ]
    assert (2, 12.5, 3, 1.2, 90) in [row[2:7] for row in details]
    assert sum(row[3] == 60 and row[4] is not None for row in details) >= 2  # The design's.
    assert ("tree", "Felling a tree", "201", "no", 5) in [row[1:6] for row in bill]
    assert {row[6] for row in bill[1:]} == {None}


def test_a_quantity_follows_its_dimensions(draft_plan):
    sizes = {"length_m": Decimal(10), "breadth_m": Decimal(2)}
    with pytest.raises(ValidationError, match="give m², but the line is measured in m³"):
        plans.save_line(None, PlanLine(plan=draft_plan, code="gabion", **sizes))
    line = PlanLine(plan=draft_plan, code="gabion", height_m=Decimal("1.5"), **sizes)
    assert plans.save_line(None, line).quantity == 30
    assert plans.save_line(None, line, {"length_m": Decimal(12)}).quantity == 36
    with pytest.raises(ValidationError, match=r"12 × 2 × 1\.5 is 36"):
        plans.save_line(None, line, {"quantity": Decimal(50)})


def test_a_preview_of_the_workbook_shows_its_amounts(draft_plan):
    """100 × 6,200; 4% of that; then 13% of 644,800. A line with no rate is never a zero."""
    plans.save_line(None, PlanLine(plan=draft_plan, work="Net", quantity=Decimal(5)))
    draft_plan.refresh_from_db()
    sheet = load_workbook(io.BytesIO(estimate_workbook(draft_plan)), data_only=True).active
    amounts = [cell.value for cell in sheet["F"][4:]]
    assert amounts == [620_000, "No rate", 620_000, 24_800, 644_800, 83_824, 728_624, None]


@pytest.mark.parametrize(
    ("language", "amount", "words"),
    [
        ("en", "0", "Rupees zero only"),
        ("en", "100015.07", "Rupees one lakh fifteen and seven paisa only"),
        (
            "en",
            "187610307.24",
            "Rupees eighteen crore seventy-six lakh ten thousand three hundred seven "
            "and twenty-four paisa only",
        ),
        ("ne", "2500199.50", "पच्चीस लाख एक सय उनान्सय रुपैयाँ पचास पैसा मात्र"),
    ],
)
def test_a_total_in_words(office, language, amount, words):
    with translation.override(language):
        assert money_in_words(Decimal(amount), office.regional) == words


def test_sheet_3_of_one_wall_is_one_page(plan_design):
    plan = approvals.approve_plan(None, plan_design.plan, reason="A test")
    assert len(PdfReader(io.BytesIO(plan_document(plan).pdf())).pages) == 1


def test_the_pdf_for_sanction_finds_each_part_by_its_contents(analysed_plan, incident, manager):
    plan = approvals.approve_plan(manager, analysed_plan, reason="A test")
    approvals.record_sanction(manager, plan, {"number": "12/083", "date": plan.approved_on})
    pdf = PdfReader(io.BytesIO(sanction_document(plan).pdf()))
    pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    listed = dict(re.findall(r"\d\. (\w[^.]*?) ?\.[. ]{5,}(\d+)", pages[0].split("Contents")[1]))
    begins = {
        "The site": "Sheet 1",
        "Its record": "Incident",
        "The plan and its drawings": "Sheet 3",
        "Design calculation: Gabion wall": "Governing check",
        "Rate analysis": "343.27",
        "Abstract of cost; signatures": "12/083",
    }
    for title, text in begins.items():
        assert text in pages[int(listed[title]) - 1], title
    assert "12/083" in pages[0]
