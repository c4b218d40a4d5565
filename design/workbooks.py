"""An estimate as a workbook whose amounts and totals are formulas."""

from typing import Any

from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from common.regional import Grouping
from common.tables.writing import append_row, workbook_bytes
from design.models import Plan
from design.services.approvals import failing_designs
from inventory.stations import stretch_text

NUMBER_FORMATS = {
    Grouping.LAKH.value: r"[>=10000000]##\,##\,##\,##0.00;[>=100000]##\,##\,##0.00;#,##0.00",
    Grouping.WESTERN.value: "#,##0.00",
}
WIDTHS = {"A": 6, "B": 46, "C": 9, "D": 12, "E": 16, "F": 20, "G": 60}
BOLD = Font(bold=True)


def estimate_workbook(plan: Plan) -> bytes:
    heading = plan.signed.heading
    currency = heading.regional.currency
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = "Estimate"
    append_row(sheet, [f"{heading.code}: {plan.title}"])[0].font = Font(bold=True, size=13)
    append_row(sheet, [f"{heading.road}, {stretch_text(heading.from_m, heading.until_m)}"])
    append_row(sheet, ["; ".join(_cautions(plan))])
    titles = [_("No."), _("Work"), _("Unit"), _("Quantity")]
    titles += [f"{_('Unit price')} ({currency})", f"{_('Amount')} ({currency})", _("Working")]
    for title in append_row(sheet, titles):
        title.font, title.fill = BOLD, PatternFill("solid", fgColor="EEF1F0")
    first = sheet.max_row + 1
    sheet.freeze_panes = f"A{first}"
    for number, line in enumerate(plan.lines.all(), 1):
        price = _("No rate") if line.unit_price is None else line.unit_price
        row: list[Any] = [
            number,
            line.work,
            line.unit,
            line.quantity,
            price,
            None,
            line.working or None,
        ]
        cells, at = append_row(sheet, row), sheet.max_row
        cells[5].value = f"=IF(ISNUMBER(E{at}),ROUND(D{at}*E{at},2),E{at})"
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    _totals(sheet, plan, first)
    for cells_of_row in sheet.iter_rows(min_row=first, min_col=5, max_col=6):
        for cell in cells_of_row:
            cell.number_format = NUMBER_FORMATS[heading.regional.grouping]
    for column, width in WIDTHS.items():
        sheet.column_dimensions[column].width = width
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
    return workbook_bytes(workbook)


def _cautions(plan: Plan) -> list[str]:
    cautions = [plan.get_status_display()]
    if plan.unpriced_lines:
        cautions.append(_("incomplete: a rate is missing"))
    if plan.lines.filter(has_made_up_price=True).exists():
        cautions.append(_("Some unit prices are made-up starter prices."))
    if failing_designs(plan):
        cautions.append(_("A design fails its checks"))
    return cautions


def _totals(sheet: Worksheet, plan: Plan, first: int) -> None:
    def add(label: str, formula: str, percent: Any = None) -> int:
        cells = append_row(sheet, [None, label, None if percent is None else "%", percent, None, 0])
        cells[5].value = formula.format(row=sheet.max_row)
        if percent is None:
            cells[1].font = cells[5].font = BOLD
            cells[5].border = Border(top=Side("thin"))
        return sheet.max_row

    stages = plan.estimate.stages
    works = f"=SUM(F{first}:F{sheet.max_row})" if sheet.max_row >= first else "=0"
    base = add(_("Works") if stages else _("Total Cost"), works)
    for stage in stages:
        for charge in stage.charges:
            add(charge.name, f"=ROUND(F{base}*D{{row}}/100,2)", charge.percent)
        label = _("Total Cost") if stage is stages[-1] else _("Subtotal")
        base = add(label, f"=SUM(F{base}:F{sheet.max_row})")
