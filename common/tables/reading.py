"""From any file to rows under known column names, each cell in one spelling."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables import gis, limits
from common.tables.body import Line, body_of
from common.tables.columns import Cells, Column, Number, decimal_marks
from common.tables.grids import read_sheets
from common.tables.headings import Header, Match, Vocabulary, find_header, lettered
from common.tables.positions import convert_grid
from common.tables.questions import Answers, Heading
from common.tables.sheets import Exact, Sheet
from common.tables.spelling import squash

__all__ = ["Column", "Row", "Table", "read_table"]

T = TypeVar("T")
ALL_SHEETS = "all"
AS_ABOVE = "as-above"
DITTO = {'"', "”", "“", "''", ",,", "〃", "do", "-do-", "ditto", "ऐजन", "ऐ."}
_FAILED_FORMULA = re.compile(r"#(VALUE!|REF!|DIV/0!|NAME\?|NUM!|NULL!|#{3,})")


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # As a spreadsheet shows it.
    cells: dict[str, str]  # Only the columns that the file has.
    fault: str = ""  # Why its cells can't be trusted to lie under their headings.
    sheet: str = ""  # Where several are read.
    source: Sequence[str] = ()  # Its cells as they were typed.
    unread: dict[str, list[str]] | None = None  # Why a cell has no value, by column.

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        if self.unread and column in self.unread:
            raise ValidationError({column: self.unread[column]})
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


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    unknown_columns: list[str] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)  # As the file spells them, by column.
    source_headings: dict[str, list[str]] = field(default_factory=dict)  # By `Row.sheet`.
    remarks: list[str] = field(default_factory=list)  # The text of titles, totals and notes.


def read_table(content: bytes, columns: Sequence[Column], answers: Answers | None = None) -> Table:
    """Without `answers`, a doubt is refused at once. With them, the caller must `settle` them."""
    told = answers or Answers()
    vocabulary = Vocabulary(columns, told.columns)
    if gis.is_gis(content):
        sheets = gis.read_features(content, told)
    else:
        sheets = read_sheets(content, vocabulary.knows)
    table = Table()
    chosen = _choose_sheets(sheets, vocabulary, told)
    for sheet, header in chosen:
        name = sheet.name if len(chosen) > 1 else ""
        _SheetReader(sheet, header, vocabulary, told, table, name).read()
        limits.check_extent(len(table.rows), 0, 0)
    if answers is None:
        told.settle()
    return table


def _missing(header: Header, vocabulary: Vocabulary) -> list[str]:
    found = header.found | {vocabulary.columns[name].partner for name in header.found}
    return [name for name, c in vocabulary.columns.items() if c.is_required and name not in found]


def _choose_sheets(
    sheets: list[Sheet], vocabulary: Vocabulary, answers: Answers
) -> list[tuple[Sheet, Header]]:
    headed = [(sheet, header) for sheet in sheets if (header := find_header(sheet, vocabulary))]
    if not headed:
        raise ValidationError(_("The file is empty."))
    fitting = [(s, h) for s, h in headed if h.found and not _missing(h, vocabulary)]
    if not sheets[0].is_layer:  # A summary or a legend shares a few headings with the table.
        most = max((len(header.found) for _sheet, header in fitting), default=0)
        fitting = [(s, h) for s, h in fitting if len(h.found) * 3 > most * 2]
    fitting = [(s, h) for s, h in fitting if any(map(any, s.rows[h.end :]))] or fitting
    fitting = [(s, h) for s, h in fitting if not s.is_hidden] or fitting
    chosen = fitting or [max(headed, key=lambda pair: len(pair[1].found))]
    texts = sorted(squash(match.text) for match in chosen[0][1].matches if match.text)
    answers.layout = hashlib.sha256(" ".join(texts).encode()).hexdigest()[:16]
    if len(headed) > 1:
        choices = {sheet.name: sheet.name for sheet, _header in chosen + headed}
        if len(fitting) > 1:
            choices = {ALL_SHEETS: _("All that have the columns")} | choices
        is_needed = len(fitting) > 1 and not sheets[0].is_layer
        name = answers.ask("sheet", _("Which sheet is to be read?"), choices, is_needed=is_needed)
        named = [(s, h) for s, h in headed if s.name.casefold() == name.casefold()]
        if name and name != ALL_SHEETS and not named:
            message = _("There is no sheet “%(name)s”. There are: %(names)s.")
            raise ValidationError(message % {"name": name, "names": ", ".join(choices)})
        chosen = named or chosen
        read = [sheet.name for sheet, _header in chosen]
        if others := [sheet.name for sheet, _header in headed if sheet.name not in read]:
            message = _("These sheets or layers were not read: %(names)s.")
            answers.note(message % {"names": ", ".join(others)})
    return chosen


class _SheetReader:
    def __init__(
        self,
        sheet: Sheet,
        header: Header,
        vocabulary: Vocabulary,
        answers: Answers,
        table: Table,
        name: str,
    ) -> None:
        self.sheet, self.header, self.answers, self.table = sheet, header, answers, table
        self.vocabulary, self.columns, self.name = vocabulary, vocabulary.columns, name
        self.sources = self._sources()
        self.unread: dict[int, dict[str, list[str]]] = defaultdict(dict)

    def _sources(self) -> dict[str, list[Match]]:
        """The file's columns that each column is read from: one, or one of km and one of m."""
        rivals = defaultdict(list)
        for match in self.header.matches:
            if match.column:
                rivals[match.column].append(match)
        sources = {}
        for name, matches in rivals.items():
            first = min(match.rank for match in matches)
            best = [match for match in matches if match.rank == first]
            sources[name] = best[:1] if first[0] == 1 and not self._are_parts(best) else best
        return sources

    def _are_parts(self, matches: list[Match]) -> bool:
        parts = {match.unit: "" for match in matches}
        joined = self.columns[matches[0].column].type.join(parts)
        return len(parts) == len(matches) > 1 and joined is not None

    def read(self) -> None:
        required = [
            m.index for n, ms in self.sources.items() for m in ms[:1] if self.columns[n].is_required
        ]
        lines = body_of(self.sheet, self.header, required, self.answers, self.table.remarks)
        self._describe(lines)
        self._check_headings()
        values = {name: self._typed(name, lines) for name in self.sources}
        for name in self.sources:
            self._split(self.columns[name], values)
        numbers = [cells for n, cells in values.items() if isinstance(self.columns[n].type, Number)]
        marks = decimal_marks(set().union(*numbers))
        for name, cells in values.items():
            self._rewrite(self.columns[name], cells, marks)
        if "latitude" in values and "longitude" in values and not self.sheet.is_layer:
            convert_grid(values["latitude"], values["longitude"], self.answers)
        unheaded = self._unheaded(lines)
        for index, (line, *cells) in enumerate(zip(lines, *values.values(), strict=True)):
            self.table.rows.append(
                Row(
                    line.number,
                    dict(zip(values, cells, strict=True)),
                    self._fault(line, unheaded),
                    self.name,
                    line.cells,
                    self.unread.get(index),
                )
            )

    def _describe(self, lines: list[Line]) -> None:
        read = {match.index: name for name, matches in self.sources.items() for match in matches}
        listed = {heading.text for heading in self.answers.headings}
        for match in self.header.matches:
            typed = (line.cell(match.index) for line in lines[:200])
            samples = [str(text)[:60] for text in dict.fromkeys(filter(None, typed))][:3]
            if not match.text:
                continue
            if match.text not in listed:
                self.answers.headings.append(
                    Heading(match.text, read.get(match.index, ""), samples)
                )
            if match.index in read:
                self.table.headings.setdefault(read[match.index], match.text)
            elif squash(match.text) and match.text not in self.table.unknown_columns:
                self.table.unknown_columns.append(match.text)
        self.table.source_headings[self.name] = [match.text for match in self.header.matches]

    def _check_headings(self) -> None:
        row = self.header.top + 1
        if missing := _missing(self.header, self.vocabulary):
            message = _(
                "Row %(row)d should hold the headings, but lacks %(missing)s. If a column has "
                "another name, say which it is (--column “Its heading=%(first)s”)."
            )
            facts = {"row": row, "missing": ", ".join(missing), "first": missing[0]}
            raise ValidationError(message % facts, code="columns")
        for name, matches in self.sources.items():
            if len(matches) > 1 and not self._are_parts(matches):
                message = _(
                    "Row %(row)d has the heading %(name)s twice: “%(one)s” and “%(other)s”. "
                    "Leave one out (--column “%(other)s=-”)."
                )
                facts = {"row": row, "name": name, "one": matches[0].text, "other": matches[1].text}
                raise ValidationError(message % facts, code="columns")

    def _typed(self, name: str, lines: list[Line]) -> list[str]:
        column, matches = self.columns[name], self.sources[name]
        if len(matches) == 1:
            cells = [line.cell(matches[0].index) for line in lines]
        else:
            parts = ({match.unit: line.cell(match.index) for match in matches} for line in lines)
            cells = [column.type.join(each) or "" for each in parts]
        if column.repeats:
            fills = bool(cells and cells[0] and not all(cells)) and self._fills_down(matches[0])
            for index in range(1, len(cells)):
                if cells[index].lower() in DITTO or (fills and not cells[index]):
                    cells[index] = cells[index - 1]
        return cells

    def _fills_down(self, match: Match) -> bool:
        question = _("What does an empty cell under “%(heading)s” mean?") % {"heading": match.text}
        choices = {"missing": _("It is missing"), AS_ABOVE: _("The same as the cell above")}
        return self.answers.ask("empty_cells", question, choices, is_needed=False) == AS_ABOVE

    def _split(self, column: Column, values: dict[str, list[str]]) -> None:
        if column.partner not in self.columns:
            return
        cells = values[column.name]
        partners = values.get(column.partner) or [""] * len(cells)
        for index, text in enumerate(cells):
            if (
                text
                and not partners[index]
                and len(text) < 100
                and (pair := column.type.split(text))
            ):
                cells[index], partners[index] = pair
                values[column.partner] = partners

    def _rewrite(self, column: Column, cells: list[str], marks: set[str]) -> None:
        owner = next((n for n in self.sources if self.columns[n].partner == column.name), "")
        matches = self.sources.get(column.name) or self.sources[owner]
        unit = matches[0].unit if len(matches) == 1 else ""
        # A typed 1.250 and a stored one are equal as text, and may differ as numbers.
        spellings = dict.fromkeys((text, type(text) is Exact) for text in cells if text)
        texts = [text for text, _is_exact in spellings if not column.type.is_blank(text)]
        around = (marks, self.sheet.delimiter, self.table.remarks)
        rewrite = column.type.rewriter(
            Cells(column, matches[0].text, unit, texts, self.answers, *around)
        )
        results: dict[tuple[str, bool], str | list[str]] = {}
        for text in texts:
            try:
                if text[0] == "#" and _FAILED_FORMULA.fullmatch(text):
                    raise ValidationError(_("The formula in this cell has no value."))
                results[text, type(text) is Exact] = rewrite(text)
            except ValidationError as error:
                results[text, type(text) is Exact] = error.messages
        for index, text in enumerate(cells):
            result = results.get((text, type(text) is Exact), "")
            if isinstance(result, list):
                self.unread[index][column.name] = result
            else:
                cells[index] = result

    def _unheaded(self, lines: list[Line]) -> set[int]:
        """Columns with no heading that are no accident: in a workbook, or left of the last one."""
        headed = {match.index for match in self.header.matches if match.text}
        width = max((len(line.cells) for line in lines), default=0)
        last = max(headed, default=0) if self.sheet.delimiter else width
        unheaded = set(range(last)) - headed
        for index in sorted(unheaded):
            if any(line.cell(index) for line in lines):
                self.table.unknown_columns.append(lettered("", index))
        return unheaded | headed

    def _fault(self, line: Line, expected: set[int]) -> str:
        for index in range(len(expected), len(line.cells)):
            if line.cells[index]:
                message = _("“%(cell)s” lies under no heading. Is a comma unquoted?")
                return message % {"cell": line.cells[index]}
        return ""
