"""XLSX, XLS and ODS. The reader lays out every cell up to the last, so size is checked first."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from common.tables import limits
from common.tables.sheets import NO_VALUE, Sheet, cell_text

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX and ODS; XLS.
Place = tuple[int, int]  # Row and column, from 0.
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br=["\']([A-Za-z]+)(\d+)["\'][^<>]*(?<!/)>')
_FAILED_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^<>]* t="e"|(?![^<>]*t="str")[^<>]*>'
    rb"<f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)"
)


@dataclass
class _Survey:
    """What the reader would not tell, by the name of the sheet."""

    failed: dict[str, list[Place]] = field(default_factory=dict)
    merged: dict[str, list[tuple[Place, Place]]] = field(default_factory=dict)
    cells: int = 0

    def count(self, rows: int, columns: int) -> None:
        self.cells += rows * columns
        limits.check_extent(rows, columns, self.cells)


def read_workbook(content: bytes) -> list[Sheet]:
    survey = _Survey()
    try:
        if content.startswith(b"PK"):
            with limits.open_zip(content) as archive:
                _survey_zip(archive, survey)
        else:
            _survey_xls(content, survey)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _sheet(workbook.get_sheet_by_name(about.name), about, survey)
            for about in workbook.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except (ValidationError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise ValidationError(_("The workbook has a password. Save it without one.")) from error
    except BaseException as error:  # A panic of the reader, which is Rust, is no Exception.
        raise ValidationError(_("This workbook is damaged, or is no workbook.")) from error


def _sheet(source: Any, about: Any, survey: _Survey) -> Sheet:
    rows = source.to_python(skip_empty_area=False)
    for index, row in enumerate(rows):
        rows[index] = [cell_text(cell) for cell in row]
    for row, column in survey.failed.get(about.name, []):
        rows.extend([] for _each in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = NO_VALUE
    merged = survey.merged.get(about.name) or source.merged_cell_ranges or []
    spanned = 0
    for (top, left), (bottom, _right) in merged:
        if top < len(rows) and left < len(rows[top]):
            below = rows[top + 1 : bottom + 1]
            spanned += len(below)
            limits.check_extent(0, 0, spanned)
            for row in below:
                if any(row) and left < len(row):  # A tall cell by itself is still one row.
                    row[left] = rows[top][left]
    return Sheet(about.name, rows, is_hidden=about.visible != SheetVisibleEnum.Visible)


def _survey_zip(archive: zipfile.ZipFile, survey: _Survey) -> None:
    names = archive.namelist()
    if "content.xml" in names:
        _OdsSurveyor(survey).read(archive)
    elif "xl/workbook.xml" in names:
        for name, path in _xlsx_sheets(archive):
            _survey_xlsx_sheet(archive, path, survey, survey.failed.setdefault(name, []))
    else:
        raise ValidationError(_("This zip is no XLSX or ODS workbook. Unpack it first."))


def _parse(archive: zipfile.ZipFile, path: str, start: Any, end: Any = None) -> None:
    def refuse(*_args: Any) -> None:
        raise ValueError("A workbook declares no document type.")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = refuse
    with archive.open(path) as file:
        parser.ParseFile(file)


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    targets, sheets = {}, []

    def start(tag: str, attributes: dict[str, str]) -> None:
        plain = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if tag.endswith("Relationship"):
            targets[plain["Id"]] = plain["Target"]
        elif tag.rpartition(":")[2] == "sheet":
            sheets.append((plain["name"], plain["id"]))

    _parse(archive, "xl/workbook.xml", start)
    _parse(archive, "xl/_rels/workbook.xml.rels", start)
    for name, key in sheets:
        yield name, "xl/" + targets[key].removeprefix("/").removeprefix("xl/")


def _survey_xlsx_sheet(
    archive: zipfile.ZipFile, path: str, survey: _Survey, failed: list[Place]
) -> None:
    rows = columns = cells = 0
    rest = b""
    with archive.open(path) as file:
        while block := file.read(2**22):
            text, mark, rest = (rest + block).rpartition(b"c>")
            text += mark
            if len(rest) > 2**20:  # Empty cells that only carry a format.
                rest = rest[-(2**16) :]
            if places := _FILLED_CELL.findall(text):
                rows = max(rows, *(int(row) for _letters, row in places))
                letters = {each for each, _row in places}
                columns = max(columns, *(column_index_from_string(c.decode()) for c in letters))
            cells += text.count(b"c>")
            limits.check_extent(rows, columns, survey.cells + max(cells, rows * columns))
            if b"<f" in text or b't="e"' in text:
                failed += [
                    (int(row) - 1, column_index_from_string(column.decode()) - 1)
                    for column, row in _FAILED_CELL.findall(text)
                ]
    survey.count(rows, columns)


def _survey_xls(content: bytes, survey: _Survey) -> None:
    """Each sheet states its extent in a DIMENSIONS record: 0x0200, 14 bytes long."""
    for record in re.findall(rb"\x00\x02\x0e\x00(\0\0\0\0.{4}\0\0..)\0\0", content, re.DOTALL):
        _first, rows, _left, columns = struct.unpack("<IIHH", record)
        if rows <= 65_536 and columns <= 256:
            survey.count(rows, columns)


class _OdsSurveyor:
    """ODS says "this cell, so many times", so a small file can stand for a huge sheet."""

    def __init__(self, survey: _Survey) -> None:
        self.survey = survey
        self.name = ""
        self.row = self.column = self.repeats = self.rows = self.columns = 0

    def read(self, archive: zipfile.ZipFile) -> None:
        _parse(archive, "content.xml", self.start, self.end)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.name = attributes.get("table:name", "")
            self.row = self.rows = self.columns = 0
        elif tag == "table:table-row":
            self.column, self.repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            place = (self.row, self.column)
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.rows = self.row + self.repeats
                self.columns = max(self.columns, self.column)
                limits.check_extent(self.rows, self.columns, self.rows * self.columns)
            if attributes.get("calcext:value-type") == "error":
                self.survey.failed.setdefault(self.name, []).append(place)
            if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                last = (self.row + span - 1, place[1])
                self.survey.merged.setdefault(self.name, []).append((place, last))
        elif tag == "text:s":  # So many spaces, which take memory as cells do.
            self.survey.cells += int(attributes.get("text:c", 1))
            self.survey.count(0, 0)

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self.row += self.repeats
        elif tag == "table:table":
            self.survey.count(self.rows, self.columns)
