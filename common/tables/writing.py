"""Writing a table as CSV or XLSX, so that text stays text and numbers stay numbers."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.money import plain_number
from common.tables.maps import MAP_FORMATS, Feature, map_file
from common.tables.workbook_writer import Workbook, keep_headings

Cell = str | int | float | Decimal | date | None
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "kml": "application/vnd.google-earth.kml+xml",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FORMULA_START = re.compile(r"'*\s*[=+\-@]")


def guard_formula(text: str) -> str:
    """Lead with an apostrophe what a spreadsheet would run. The reader takes it off again."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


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

    def features(self) -> Iterator[Feature]:
        """Each row at its `latitude` and `longitude`, labelled as `NM-7` or by its first cell."""
        for row in self.rows:
            fields: dict[str, Any] = dict(zip(self.headings, row, strict=True))
            x, y = fields["longitude"], fields["latitude"]
            point = None if x is None else {"type": "Point", "coordinates": [float(x), float(y)]}
            is_site = {"road", "s_no"} <= fields.keys() and fields["s_no"]
            label = f"{fields['road']}-{fields['s_no']}" if is_site else str(row[0] or "")
            yield Feature(label, fields, point)

    def file(self, extension: str) -> bytes:
        has_positions = {"latitude", "longitude"} <= set(self.headings)
        if extension == "csv":
            return self.text().encode("utf-8-sig")  # Without the mark, Excel garbles Nepali.
        if extension == "xlsx":
            return workbook_of([self])
        if extension in MAP_FORMATS and has_positions:
            return map_file(self.name, self.headings, self.features(), extension)
        raise cannot_write(extension, ["csv", "xlsx", *(MAP_FORMATS if has_positions else [])])


def cannot_write(extension: str, formats: Iterable[str]) -> ValidationError:
    listed = ", ".join(f".{each}" for each in formats)
    message = _("Can't write “.%(extension)s”. Use one of %(formats)s.")
    return ValidationError(message % {"extension": extension, "formats": listed})


def workbook_of(tables: Iterable[Export]) -> bytes:
    """Write a sheet for each table. Rows are written as they come, so memory stays small."""
    workbook = Workbook(constant_memory=True)
    with workbook.book:
        for table in tables:
            sheet, rows = workbook.new_sheet(table.name), iter(table.rows)
            first = list(islice(rows, 200))
            for index, heading in enumerate(table.headings):
                lengths = (len(str(row[index] or "")) for row in first if index < len(row))
                sheet.set_column(index, index, min(max([len(heading), 6, *lengths]), 60) + 3)
            keep_headings(sheet, 0)
            for number, row in enumerate(chain([table.headings], first, rows)):
                style = None if number else workbook.style(bold=True)
                for index, cell in enumerate(row):
                    write = sheet.write_string if cell and isinstance(cell, str) else sheet.write
                    write(number, index, cell, style)
    return workbook.content()


def typed_cell(text: str) -> Cell:
    """A cell of someone's file, to be written again. A plain number stays a number."""
    is_plain = re.fullmatch(r"-?(0|[1-9][0-9]{0,13})(\.([0-9]{1,2}|[0-9]{4,9}))?", text)
    return Decimal(text) if is_plain else text


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return guard_formula(cell)
    if isinstance(cell, float):
        return plain_number(cell)
    return f"{cell:f}" if isinstance(cell, Decimal) else cell
