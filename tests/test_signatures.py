"""A signature on a page of its own could be attached to any figures.

Each sheet grows two lines at a time, less than its signatures need, until it runs over a page.
"""

from decimal import Decimal
from io import BytesIO

from pypdf import PdfReader

from design.models import PlanLine
from design.plans.services import plans
from design.plans.sheets import plan_document
from inspections.visits.sheets import visit_document
from maintenance.models import WorkItem
from maintenance.works.services import orders
from maintenance.works.sheets import order_document


def last_page_once_it_runs_over(grow, *, first_lines):
    """`grow(n)` adds n lines to a sheet and gives its document."""

    def pages(lines):
        return PdfReader(BytesIO(grow(lines).pdf())).pages

    at_first = len(pages(first_lines))
    for _step in range(20):
        if len(now := pages(2)) > at_first:
            return " ".join(now[-1].extract_text().split())
    raise AssertionError("The sheet never ran over a page.")


def test_sheet_2_is_signed_below_its_rank(send_visit):
    remarks = []

    def grow(lines):
        remarks.extend(["Wet"] * lines)
        part = {"part": "gabion-wall", "condition": 3, "remarks": "\n".join(remarks)}
        return visit_document(send_visit(parts=[part]))

    page = last_page_once_it_runs_over(grow, first_lines=10)
    assert "Priority rank" in page
    assert "Checked by" in page


def test_sheet_3_is_signed_below_its_total(draft_plan):
    def grow(lines):
        for _line in range(lines):
            plans.save_line(None, PlanLine(plan=draft_plan, code="gabion", quantity=Decimal(1)))
        return plan_document(draft_plan)

    page = last_page_once_it_runs_over(grow, first_lines=6)
    assert "Total Cost" in page
    assert "Approved by" in page


def test_a_work_order_is_signed_below_its_remarks(work_order, engineer):
    def grow(lines):
        for _line in range(lines):
            orders.save_item(engineer, WorkItem(order=work_order, work="Clear the ditch"))
        return order_document(work_order)

    page = last_page_once_it_runs_over(grow, first_lines=10)
    assert "Remarks of the crew" in page
    assert "Verified by" in page
