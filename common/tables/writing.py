"""Writing a table as CSV or XLSX, so that text stays text and numbers stay numbers."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from common.money import plain_number

Cell = str | int | float | Decimal | date | None
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "geojson": "application/geo+json",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FORMULA_START = re.compile(r"'*\s*[=+\-@]")


def guard_formula(text: str) -> str:
    """Lead with an apostrophe what a spreadsheet would run. The reader takes it off again."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def append_row(sheet: Worksheet, values: Sequence[Cell]) -> list[Any]:
    """Add a row in which no text is a formula, and return its cells."""
    cells = []
    for value in values:
        cell = WriteOnlyCell(sheet)
        if isinstance(value, str):
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
            cell.data_type = "s"
        else:
            cell.value = value
        cells.append(cell)
    sheet.append(cells)
    return cells


def workbook_bytes(workbook: Workbook) -> bytes:
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


@dataclass(frozen=True)
class Export:
    name: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Cell]]

    def text(self) -> str:
        buffer = io.StringIO()
        writer = csv.writer(buffer)
        writer.writerow(self.headings)
        writer.writerows([_csv_cell(cell) for cell in row] for row in self.rows)
        return buffer.getvalue()

    def xlsx(self) -> bytes:
        workbook = Workbook()
        sheet = workbook.worksheets[0]
        sheet.title = self.name
        for index, cell in enumerate(append_row(sheet, self.headings), 1):
            cell.font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(index)].width = 18
        for row in self.rows:
            append_row(sheet, row)
        sheet.freeze_panes = "A2"
        return workbook_bytes(workbook)

    def file(self, extension: str) -> bytes:
        if extension == "csv":
            return self.text().encode("utf-8-sig")  # Without the mark, Excel garbles Nepali.
        if extension == "xlsx":
            return self.xlsx()
        raise ValidationError(
            _("Can't write “.%(extension)s”. Use .csv or .xlsx.") % {"extension": extension}
        )


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return guard_formula(cell)
    if isinstance(cell, float):
        return plain_number(cell)
    return f"{cell:f}" if isinstance(cell, Decimal) else cell
