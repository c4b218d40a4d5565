"""A report as a workbook: a sheet for each table, with real numbers and formulas for totals."""

from datetime import date
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from common.money import spreadsheet_format
from common.tables.workbook_writer import HEADING_LOOK, Workbook, keep_headings
from reports.rendering.content import Column, Fact, Report, Table

HEADING_ROW = 3
WIDTHS = {"rank": 10, "whole": 10, "number": 12, "chance": 14, "money": 20, "day": 14}
NUMBER_FORMATS = {"whole": "0", "number": "0.00", "chance": "0.000000", "day": "d mmm yyyy"}


def workbook(report: Report) -> bytes:
    writer = _Writer(report)
    with writer.book:
        for table in report.shown_tables:
            writer.add_table(table)
        writer.add_notes()
    return writer.content()


class _Writer(Workbook):
    def __init__(self, report: Report) -> None:
        super().__init__(constant_memory=True)
        self.report = report
        self.book.set_properties({"title": report.title})

    def add_sheet(self, title: str) -> Any:
        sheet = self.new_sheet(title)
        sheet.set_footer("&L&A&R&P / &N")
        heading = ": ".join(dict.fromkeys([self.report.title, title]))
        sheet.write_string(0, 0, heading, self.style(bold=True, font_size=14))
        return sheet

    def add_table(self, table: Table) -> None:
        report, sheet = self.report, self.add_sheet(table.title)
        sheet.write_string(1, 0, " · ".join(f"{label}: {text}" for label, text in report.facts))
        stamps = [report.warning, _("Demo: made-up data") if settings.IS_DEMO else ""]
        if stamp := " ".join(filter(None, stamps)):
            sheet.write_string(2, 0, stamp, self.style(bold=True, font_color="#a51d2d"))
        for index, column in enumerate(table.columns):
            text_width = 70 if column.is_remark else round(1.2 * column.width) or 45
            sheet.set_column(index, index, WIDTHS.get(column.type, max(14, text_width)))
            align = "right" if column.is_figure else "left"
            look = self.style(**HEADING_LOOK, bottom=1, text_wrap=True, align=align)
            sheet.write_string(HEADING_ROW, index, column.title(report.regional), look)
        last = HEADING_ROW
        for last, row in enumerate(table.rows, HEADING_ROW + 1):
            for index, (column, value) in enumerate(zip(table.columns, row, strict=True)):
                self.write(sheet, last, index, column, value)
        if last == HEADING_ROW:
            sheet.write_string(last + 1, 0, table.empty)
        else:
            sheet.autofilter(HEADING_ROW, 0, last, len(table.columns) - 1)
            self.add_totals(sheet, table, last)
        keep_headings(sheet, HEADING_ROW)
        if report.is_wide:
            sheet.set_landscape()

    def add_totals(self, sheet: Any, table: Table, last: int) -> None:
        """Write the totals as formulas.

        A row is left empty above them, so that sorting the table does not take them along.
        """
        from xlsxwriter.utility import xl_range

        if table.totals:
            sheet.write_string(last + 2, 0, _("Total"), self.style(bold=True))
        for index, column in enumerate(table.columns):
            if (total := table.totals.get(column.key)) is not None:
                look = self.style(bold=True, top=1, num_format=self.number_format(column, total))
                formula = f"=SUM({xl_range(HEADING_ROW + 1, index, last, index)})"
                sheet.write_formula(last + 2, index, formula, look, total)

    def number_format(self, column: Column, value: Any) -> str:
        if column.type != "money":
            return NUMBER_FORMATS.get(column.type, "General")
        return spreadsheet_format(value, self.report.regional)

    def write(self, sheet: Any, row: int, index: int, column: Column, value: Any) -> None:
        if value is None:
            look = self.style(font_color="#546066", align="right" if column.is_figure else "left")
            sheet.write_string(row, index, column.missing, look)
        elif isinstance(value, str):
            sheet.write_string(row, index, str(value), self.style(text_wrap=True))
        elif isinstance(value, date):
            look = self.style(num_format=NUMBER_FORMATS["day"], align="left")
            sheet.write_datetime(row, index, value, look)
        else:
            look = self.style(num_format=self.number_format(column, value))
            sheet.write_number(row, index, value, look)

    def add_notes(self) -> None:
        report, sheet = self.report, self.add_sheet(_("Notes"))
        sheet.set_column(0, 0, 34)
        sheet.set_column(1, 1, 90)
        facts = [
            *report.facts,
            *(Fact(_("Summary"), line) for line in report.sentences),
            *(Fact(table.title, table.note) for table in report.shown_tables if table.note),
            *report.assumptions,
        ]
        for row, (label, text) in enumerate(facts, 2):
            sheet.write_string(row, 0, label, self.style(bold=True, text_wrap=True))
            sheet.write_string(row, 1, text, self.style(text_wrap=True))
