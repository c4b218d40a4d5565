"""What calamine does not tell of a workbook: its size, failed formulas and hidden rows.

Calamine lays out every cell up to the last, so the size must be known before it starts.
"""

import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.parsers import expat

import xlrd
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from openpyxl.utils import column_index_from_string
from python_calamine import PasswordError

from common.tables import limits

Place = tuple[int, int]  # Row and column, from 0.
Attributes = dict[str, str]
_DIGITS = "0123456789"


class DamagedError(Exception):
    pass


@dataclass
class Outline:
    """Of one sheet."""

    rows: int = 0
    columns: int = 0
    failed: list[Place] = field(default_factory=list)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)  # From 1.


class Outlines(defaultdict[str, Outline]):
    """By the name of the sheet."""

    def __init__(self) -> None:
        super().__init__(Outline)
        self.cells = 0

    def grow(self, outline: Outline, rows: int, columns: int) -> None:
        before = outline.rows * outline.columns
        outline.rows, outline.columns = max(outline.rows, rows), max(outline.columns, columns)
        self.cells += outline.rows * outline.columns - before
        limits.check_extent(outline.rows, outline.columns, self.cells)


def outline_workbook(content: bytes) -> Outlines:
    outlines = Outlines()
    if not content.startswith(b"PK"):
        _outline_xls(content, outlines)
        return outlines
    with limits.open_zip(content) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            ods = _Ods(outlines)
            _parse(archive, "content.xml", ods.start, ods.end)
        elif "xl/workbook.xml" in names:
            for name, path in _xlsx_sheets(archive):
                sheet = _XlsxSheet(outlines, outlines[name])
                _parse(archive, path, sheet.start, parser=sheet.parser)
        else:
            raise ValidationError(_("This zip is no XLSX or ODS workbook. Unpack it first."))
    return outlines


@contextmanager
def _damage(*errors: type[Exception]) -> Iterator[None]:
    try:
        yield
    except errors as error:
        raise DamagedError from error


def _whole(text: str) -> int:
    if not (text.isdecimal() and len(text) < 12):
        raise DamagedError(f"{text[:20]!r} is no count.")
    return int(text)


def _parse(
    archive: zipfile.ZipFile,
    path: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    parser: expat.XMLParserType | None = None,
) -> None:
    def refuse(*_args: object) -> None:
        raise DamagedError("A workbook declares no document type.")

    parser = parser or expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = refuse
    with _damage(KeyError, NotImplementedError, ValueError, OSError):
        file = archive.open(path)
    with file:
        parser.ParseFile(file)


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    targets, sheets = {}, []

    def start(tag: str, attributes: Attributes) -> None:
        plain = defaultdict(str, {key.rpartition(":")[2]: v for key, v in attributes.items()})
        if tag.endswith("Relationship"):
            targets[plain["Id"]] = plain["Target"]
        elif tag.rpartition(":")[2] == "sheet":
            sheets.append((plain["name"], plain["id"]))

    _parse(archive, "xl/workbook.xml", start)
    _parse(archive, "xl/_rels/workbook.xml.rels", start)
    for name, key in sheets:
        if key:
            yield name, "xl/" + targets.get(key, "").removeprefix("/").removeprefix("xl/")


class _XlsxSheet:
    """A cell counts once it has content: many carry only a format."""

    def __init__(self, outlines: Outlines, outline: Outline) -> None:
        self.outlines, self.outline = outlines, outline
        self.row = self.unnamed = 0
        self.name = ""  # The last cell's that had one, such as `B7`. Those after it are counted.
        self.kind = "n"
        self.parser = expat.ParserCreate()
        self.letters: dict[str, int] = {"": 0}

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "c":
            self.parser.CharacterDataHandler = None
            self.kind = attributes.get("t", "n")
            if name := attributes.get("r"):
                self.name, self.unnamed = name, 0
            else:
                self.unnamed += 1
        elif tag in ("v", "is", "f"):
            row, column = self._place()
            if row > self.outline.rows or column > self.outline.columns:
                self.outlines.grow(self.outline, row, column)
            if tag == "f" or self.kind == "e" or self.outline.failed:
                self._check_value(tag, (row - 1, column - 1))
        elif tag == "extLst":  # Its rules of validation have formulas too.
            self.parser.StartElementHandler = self.parser.CharacterDataHandler = None
        elif tag == "row":
            self.row = _whole(attributes["r"]) if "r" in attributes else self.row + 1
            self.name, self.unnamed = "", 0
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") in ("0", "0.0"):
                self.outline.hidden_rows.add(self.row)

    def _place(self) -> Place:
        letters = self.name.rstrip(_DIGITS)
        if letters not in self.letters:
            with _damage(ValueError):
                self.letters[letters] = column_index_from_string(letters)
        row = _whole(self.name[len(letters) :]) if self.name else self.row
        return row, self.letters[letters] + self.unnamed

    def _check_value(self, tag: str, place: Place) -> None:
        """A formula counts as failed until some text is seen in its cell's value."""
        failed = self.outline.failed
        if self.kind == "e" or (tag == "f" and self.kind != "str"):
            failed.append(place)
        elif failed and failed[-1] == place:
            self.parser.CharacterDataHandler = self._found_value

    def _found_value(self, text: str) -> None:
        if text.strip():
            self.outline.failed.pop()
            self.parser.CharacterDataHandler = None


def _outline_xls(content: bytes, outlines: Outlines) -> None:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
    except Exception as error:  # Only xlrd runs here, and it raises whatever a bad byte leads to.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in content:
            raise PasswordError from error
        raise DamagedError from error
    for sheet in book.sheets():
        outline = outlines[sheet.name]
        outline.hidden_rows = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    outlines.grow(outline, row + 1, column + 1)
                if kind == xlrd.XL_CELL_ERROR:
                    outline.failed.append((row, column))


class _Ods:
    """ODS says "this cell, so many times", so a small file can stand for a huge sheet."""

    def __init__(self, outlines: Outlines) -> None:
        self.outlines, self.outline = outlines, Outline()
        self.row = self.column = self.repeats = 0
        self.is_hidden = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table:table":
            self.outline, self.row = self.outlines[attributes.get("table:name", "")], 0
        elif tag == "table:table-row":
            self.column = 0
            self.repeats = _whole(attributes.get("table:number-rows-repeated", "1"))
            self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "text:s":  # So many spaces, which take memory as cells do.
            self.outlines.cells += _whole(attributes.get("text:c", "1"))
            self.outlines.grow(self.outline, 0, 0)

    def _cell(self, attributes: Attributes) -> None:
        place = (self.row, self.column)
        self.column += _whole(attributes.get("table:number-columns-repeated", "1"))
        if any(key.startswith("office:") or key == "table:formula" for key in attributes):
            self.outlines.grow(self.outline, self.row + self.repeats, self.column)
            if self.is_hidden:
                self.outline.hidden_rows.update(range(self.row + 1, self.row + self.repeats + 1))
                self.is_hidden = False
        if attributes.get("calcext:value-type") == "error":
            self.outlines.grow(self.outline, self.row + 1, place[1] + 1)
            self.outline.failed.append(place)
        if (span := _whole(attributes.get("table:number-rows-spanned", "1"))) > 1:
            self.outline.merged.append((place, (self.row + span - 1, place[1])))

    def end(self, tag: str) -> None:
        if tag == "table:table-row":
            self.row += self.repeats
