"""Sheet 4, and what every report shares: its page, its PDF and its workbook."""

import io
import re
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from common.jobs.models import Job
from inventory.sites import services as sites
from reports.printing import catalogue
from reports.rendering import pdf
from tests.benchmarks.register import build
from tests.builders import exported, pdf_text


@pytest.fixture
def register(site, bare_site, rate_site, make_plan):
    """TR-1 is of rank B and costs 12,34,567.89. TR-2 has no rank and no plan."""
    rate_site(site, 4)
    make_plan(site, "1234567.89")


def test_the_examples_give_their_published_ranks_and_cost(highway, examples):
    for kind in ("sites", "inspections", "estimates"):
        call_command("load", kind, examples / f"{kind}.csv")
    rows = sorted(exported("results"), key=lambda row: int(row["s_no"]))
    assert [row["rank"] for row in rows] == [*"ABABCADCBCD", ""]
    assert rows[1]["cost"] == "1420934.77"


def test_export_leaves_an_unknown_rank_and_cost_empty(register):
    assert [list(row.values()) for row in exported("results")] == [
        ["TR", "1", "2+000 – 2+060", "gabion-wall", "B", "1234567.89"],
        ["TR", "2", "5+000", "", "", ""],
    ]
    assert list(exported("results")[0]) == ["road", "s_no", "location", "measures", "rank", "cost"]


def test_page_pdf_workbook_and_api_agree(register, viewer, pages, api, report):
    page = pages(viewer).get("/reports/results/").text
    printed = pdf_text(report("results", "pdf"))
    for text in (page, printed):
        assert all(words in text for words in ("Inspection Result", "Not rated", "No plan"))
        assert text.count("12,34,567.89") == 4  # The site, its rank, and both totals.
        assert not re.search(r"\b0\.00", text)
    content = report("results", "xlsx")
    sheet = load_workbook(io.BytesIO(content))["Sites"]
    assert [[cell.value for cell in row] for row in sheet["A4:E6"]] == [
        ["S.No.", "Location", "Implemented Measures", "Rank", "Rehabilitation Cost (Rs)"],
        [1, "2+000 – 2+060, right", "Gabion wall", "B", 1234567.89],
        [2, "5+000", "None", "Not rated", "No plan"],
    ]
    assert (sheet["E8"].value, sheet.freeze_panes) == ("=SUM(E5:E6)", "A5")
    assert sheet.print_title_rows == "$4:$4"
    assert load_workbook(io.BytesIO(content), data_only=True)["Sites"]["E8"].value == 1234567.89
    answer = api(viewer).get("/api/v1/reports/results/").json()
    assert answer["totals"] == {"cost": "1234567.89"}
    assert [row["cost"] for row in answer["results"]] == ["1234567.89", None]


def test_a_retired_site_leaves_the_sheet(register, site, viewer, api):
    sites.retire_site(None, site, "Realigned")
    answer = api(viewer).get("/api/v1/reports/results/").json()
    assert (answer["count"], answer["totals"]) == (1, {"cost": None})


def test_the_four_sheets_come_in_the_guides_order(register, report):
    text = pdf_text(report("sheets", "pdf", "--site", "tr-1"))
    titles = ["General Information", "Evaluation of Existing", "Rehabilitation Plan"]
    places = [text.index(title) for title in [*titles, "Inspection Result"]]
    assert places == sorted(places)
    assert "12,34,567.89" in text[places[-1] :]
    assert "5+000" not in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["sheets", "pdf", "--site", "TR-9"], "no site “TR-9”"),
        (["sheets", "xlsx", "--site", "TR-1"], "as a .pdf"),
        (["results", "docx"], "Use .pdf or .xlsx"),
        (["results", "pdf", "--road", "XX"], "no road “XX”"),
        (["results", "pdf", "--fiscal-year", "2083/85"], "no fiscal year"),
        (["results", "pdf", "--fiscal-year", "2026/27"], "far from"),
    ],
)
def test_the_command_refuses_with_the_cause(site, report, tmp_path, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        report(*arguments)
    assert not list(tmp_path.iterdir())


def test_a_name_is_never_a_formula_in_a_workbook(site, office, report):
    office.name = "=1+1"
    office.save()
    notes = load_workbook(io.BytesIO(report("results", "xlsx")))["Notes"]
    assert (notes["B3"].value, notes["B3"].data_type) == ("=1+1", "s")


def test_a_long_report_is_a_job_and_its_pieces_lose_no_row(db, api, run_jobs, monkeypatch):
    office = build(170, visits=1)
    monkeypatch.setattr(pdf, "ROWS_PER_PIECE", 100)
    monkeypatch.setitem(catalogue.MOST_ROWS_AT_ONCE, "pdf", 100)
    client = api(office.memberships.first().person)
    assert client.get("/api/v1/reports/results/file/").status_code == 202
    run_jobs()
    text = pdf_text(Job.objects.get().file.read())
    stations = [f"{m // 1000}+{m % 1000:03d}" for m in range(100, 17_001, 100)]
    assert re.findall(r"(\d+\+\d00) –", text) == stations
    numbers = re.findall(r"(\d+) / (\d+)", text)
    assert numbers == [(str(page), str(len(numbers))) for page in range(1, len(numbers) + 1)]
    total = sum(Decimal(row["cost"] or 0) for row in exported("results"))
    assert text.replace(",", "").count(str(total)) == 2
