"""From the bytes of a CSV file or a workbook to rows of text under known column names."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from python_calamine import CalamineWorkbook

from common.tables.writing import unguard_formula

T = TypeVar("T")
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX and ODS; XLS.


@dataclass(frozen=True)
class Column:
    name: str
    is_required: bool = False


@dataclass(frozen=True)
class Row:
    number: int  # As a spreadsheet shows it.
    cells: dict[str, str]  # Only the columns that the file has.
    fault: str = ""  # Why its cells can't be trusted to lie under their headings.

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        text = self.cells.get(column, "")
        try:
            return parse(text) if text else None
        except ValidationError as error:
            raise ValidationError({column: error.messages}) from error

    def required(self, column: str, parse: Callable[[str], T]) -> T:
        value = self.optional(column, parse)
        if value is None:
            raise ValidationError({column: _("This cell is empty.")})
        return value


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    unknown_columns: list[str]


def read_table(content: bytes, columns: Sequence[Column]) -> Table:
    """Read a table whose first row with anything in it holds the headings."""
    grid = (
        _workbook_grid(content) if content.startswith(WORKBOOK_SIGNATURES) else _csv_grid(content)
    )
    lines = [(number, cells) for number, cells in enumerate(grid, 1) if any(cells)]
    if not lines:
        raise ValidationError(_("The file is empty."))
    (heading_number, headings), *body = lines
    names = [re.sub(r"\W+", "_", heading.lower()).strip("_") for heading in headings]
    _check_headings(names, columns, heading_number)
    known = {column.name for column in columns}
    return Table(
        rows=[_row(number, cells, names, known) for number, cells in body],
        unknown_columns=[h for h, n in zip(headings, names, strict=True) if h and n not in known],
    )


def _check_headings(names: list[str], columns: Sequence[Column], row_number: int) -> None:
    if missing := [c.name for c in columns if c.is_required and c.name not in names]:
        raise ValidationError(
            _("Row %(row)d should hold the headings, but lacks %(missing)s.")
            % {"row": row_number, "missing": ", ".join(missing)}
        )
    if doubled := [column.name for column in columns if names.count(column.name) > 1]:
        raise ValidationError(
            _("Row %(row)d has the heading %(name)s twice.")
            % {"row": row_number, "name": doubled[0]}
        )


def _row(number: int, cells: list[str], names: list[str], known: set[str]) -> Row:
    padded = cells + [""] * (len(names) - len(cells))
    strays = [cell for i, cell in enumerate(cells) if cell and (i >= len(names) or not names[i])]
    fault = _("“%(cell)s” lies under no heading. Is a comma unquoted?") if strays else ""
    return Row(
        number,
        {name: cell for name, cell in zip(names, padded, strict=False) if name in known},
        fault and fault % {"cell": strays[0]},
    )


def _csv_grid(content: bytes) -> list[list[str]]:
    text = _decode(content)
    first_line = text.lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first_line.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    grid: list[list[str]] = []
    try:
        for cells in reader:
            grid.append([unguard_formula(cell.strip()) for cell in cells])
    except csv.Error as error:
        raise ValidationError(
            _("Row %(row)d can't be read (%(cause)s). Is a quotation mark left open?")
            % {"row": len(grid) + 1, "cause": error}
        ) from error
    return grid


def _decode(content: bytes) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if is_utf16 else ["utf-8-sig", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise ValidationError(_("This is neither a CSV file nor a workbook."))


def _workbook_grid(content: bytes) -> Iterable[list[str]]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in workbook.sheet_names
        }
    except Exception as error:  # The reader has its own error for each kind of damage.
        raise ValidationError(_("This workbook is damaged, or is no workbook.")) from error
    filled = {name: rows for name, rows in sheets.items() if rows}
    if len(filled) > 1:
        raise ValidationError(
            _("The workbook has several sheets (%(names)s). Save the one to load by itself.")
            % {"names": ", ".join(filled)}
        )
    return ([_cell_text(cell) for cell in row] for rows in filled.values() for row in rows)


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"  # What a spreadsheet shows: 3 for 3.0, and no binary noise.
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return cell.isoformat() if isinstance(cell, date) else str(cell).strip()
