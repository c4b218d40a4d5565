"""An estimate as a workbook whose amounts and totals are formulas.

Each formula is stored with its value, because a preview shows that and works nothing out.
"""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.money import spreadsheet_format
from common.tables.workbook_writer import HEADING_LOOK, Workbook, keep_headings
from design.calculations.models import Verdict
from design.models import Plan, PlanLine
from design.plans.review import printed_findings
from design.plans.sheets import lines_of
from design.rates.names import unit_name
from inventory.stations import stretch_text

WIDTHS = {"A": 6, "B": 46, "C": 9, "D": 12, "E": 16, "F": 20, "G": 60}
HEADING_ROW = 4


def estimate_workbook(plan: Plan) -> bytes:
    writer = _Writer(plan)
    with writer.book:
        writer.add_heading()
        for line in lines_of(plan, plan.designs.select_related("calculation")):
            writer.add_line(line)
        writer.add_totals()
    return writer.content()


def _cautions(plan: Plan) -> list[str]:
    cautions = [plan.get_status_display()]
    if plan.unpriced_lines:
        cautions.append(_("incomplete: a rate is missing"))
    if plan.lines.filter(has_made_up_price=True).exists():
        cautions.append(_("Some unit prices are made-up starter prices."))
    findings = printed_findings(plan)
    if findings is None and plan.designs.exists():
        cautions.append(_("This plan was approved before the present checks."))
        if plan.designs.filter(calculation__passes=False).exists():
            cautions.append(_("A design fails its checks"))
    for each in findings or []:
        cautions.append(
            f"{each.name}: {Verdict(each.verdict).label if each.verdict else _('No verdict')}"
        )
    return cautions


class _Writer(Workbook):
    def __init__(self, plan: Plan) -> None:
        super().__init__(in_memory=True)
        self.plan, self.heading = plan, plan.signed.heading
        self.sheet = self.new_sheet("Estimate")
        self.row = HEADING_ROW  # The last one written, as a spreadsheet counts.

    def text(self, cell: str, text: str, **look: Any) -> None:
        self.sheet.write_string(cell, text, self.style(**look))

    def money(self, amount: Decimal | None, **look: Any) -> Any:
        number_format = spreadsheet_format(amount or Decimal(0), self.heading.regional)
        return self.style(num_format=number_format, align="right", indent=1, **look)

    def add_heading(self) -> None:
        heading, sheet = self.heading, self.sheet
        self.text("A1", f"{heading.code}: {self.plan.title}", bold=True, font_size=13)
        self.text("A2", f"{heading.road}, {stretch_text(heading.from_m, heading.until_m)}")
        self.text("A3", "; ".join(_cautions(self.plan)))
        currency = heading.regional.currency
        titles = [_("No."), _("Work"), _("Unit"), _("Quantity")]
        titles += [f"{_('Unit price')} ({currency})", f"{_('Amount')} ({currency})", _("Working")]
        for (column, width), title in zip(WIDTHS.items(), titles, strict=True):
            sheet.set_column(f"{column}:{column}", width)
            look = {"align": "right" if column in "DEF" else "left", "indent": int(column in "EF")}
            self.text(f"{column}{HEADING_ROW}", title, **HEADING_LOOK, **look)
        keep_headings(sheet, HEADING_ROW - 1)
        sheet.set_landscape()

    def add_line(self, line: PlanLine) -> None:
        self.row += 1
        at, sheet = self.row, self.sheet
        sheet.write_number(f"A{at}", at - HEADING_ROW, self.style(align="left"))
        for column, text in [
            ("B", line.shown_work),
            ("C", unit_name(line.unit)),
            ("G", line.working),
        ]:
            self.text(f"{column}{at}", text, text_wrap=True)
        sheet.write_number(f"D{at}", line.quantity, self.style())
        if line.unit_price is None:
            sheet.write_string(f"E{at}", _("No rate"), self.money(None))
        else:
            sheet.write_number(f"E{at}", line.unit_price, self.money(line.unit_price))
        formula = f"=IF(ISNUMBER(E{at}),ROUND(D{at}*E{at},2),E{at})"
        shown = _("No rate") if line.amount is None else line.amount
        sheet.write_formula(f"F{at}", formula, self.money(line.amount), shown)

    def add_totals(self) -> None:
        estimate = self.plan.estimate
        label = _("Works") if estimate.stages else _("Total Cost")
        self.add_sum(label, HEADING_ROW + 1, estimate.works)
        for stage in estimate.stages:
            base = self.row
            for charge in stage.charges:
                self.row += 1
                self.text(f"B{self.row}", charge.name)
                self.text(f"C{self.row}", "%")
                self.sheet.write_number(f"D{self.row}", charge.percent, self.style())
                formula, look = f"=ROUND(F{base}*D{self.row}/100,2)", self.money(charge.amount)
                self.sheet.write_formula(f"F{self.row}", formula, look, charge.amount)
            label = _("Total Cost") if stage is estimate.stages[-1] else _("Subtotal")
            self.add_sum(label, base, stage.subtotal)

    def add_sum(self, label: str, first_row: int, amount: Decimal) -> None:
        formula = f"=SUM(F{first_row}:F{self.row})" if self.row >= first_row else "=0"
        self.row += 1
        self.text(f"B{self.row}", label, bold=True)
        look = self.money(amount, bold=True, top=1)
        self.sheet.write_formula(f"F{self.row}", formula, look, amount)
