"""Reading one sheet, column by column, into the rows of a table."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.flags import with_flag
from common.tables import titles
from common.tables.body import ADD_ON, TOTAL, Aside, Line, body_of
from common.tables.clocks import stated_zone
from common.tables.columns import (
    Cells,
    Column,
    Date,
    Number,
    Rewrite,
    Text,
    TimeOfDay,
    decimal_marks,
)
from common.tables.fonts import check_text, preeti_hint
from common.tables.headings import Header, Match, Vocabulary, lettered
from common.tables.positions import convert_grid
from common.tables.qualifiers import apply_qualifiers
from common.tables.questions import Answers, Heading
from common.tables.rows import Remark, Row, Table
from common.tables.serials import counts_rows, is_serial_heading
from common.tables.sheets import Exact, Sheet
from common.tables.spelling import squash
from common.tables.totals import ROUNDING, Entry, check_totals
from common.tables.units import MONEY, factor

AS_ABOVE = "as-above"
DITTO = {'"', "”", "“", "''", ",,", "〃", "do", "-do-", "ditto", "ऐजन", "ऐ."}
_FAILED_FORMULA = re.compile(r"#(VALUE!|REF!|DIV/0!|NAME\?|NUM!|NULL!|#{3,})")


class SheetReader:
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
        self.asides: list[Aside] = []
        self.remarks: list[str] = []
        self.numbers: dict[int, dict[str, str]] = defaultdict(dict)  # Of the asides, by row.

    def _sources(self) -> dict[str, list[Match]]:
        """The file's columns that each column is read from: one, or one of km and one of m."""
        rivals = defaultdict(list)
        for match in self.header.matches:
            if match.column:
                rivals[match.column].append(match)
        sources = {}
        for name, matches in rivals.items():
            matches = self._less_row_numbers(matches)
            first = min(match.rank for match in matches)
            best = [match for match in matches if match.rank == first]
            takes_first = first[0] == 1 or self.columns[name].is_extra
            sources[name] = best[:1] if takes_first and not self._are_parts(best) else best
        return sources

    def _less_row_numbers(self, matches: list[Match]) -> list[Match]:
        """An `S.No` of 1, 2, 3 gives way to a `Site no`, though not to a column of names."""
        rows = [Line(0, row) for row in self.sheet.rows[self.header.end : self.header.end + 50]]

        def cells(match: Match) -> list[str]:
            return [cell for row in rows if re.search(r"\d", cell := row.cell(match.index))]

        serials = [m for m in matches if is_serial_heading(m.name)]
        others = [m for m in matches if m not in serials and m.text.lower() not in ("name", "code")]
        is_outdone = serials and all(
            counts_rows(cells(serial))
            and any(len(cells(other)) * 2 > len(cells(serial)) for other in others)
            for serial in serials
        )
        return others if is_outdone else matches

    def _are_parts(self, matches: list[Match]) -> bool:
        parts = {match.unit: "" for match in matches}
        joined = self.columns[matches[0].column].type.join(parts)
        return len(parts) == len(matches) > 1 and joined is not None

    def read(self) -> None:
        required = [
            m.index for n, ms in self.sources.items() for m in ms[:1] if self.columns[n].is_required
        ]
        lines, self.asides = body_of(self.sheet, self.header, required, self.answers)
        self.remarks = [aside.text for aside in self.asides]
        self._describe(lines, self._qualify(lines))
        self._check_headings()
        self.table.zones[self.name] = self._zone()
        values = {name: self._typed(name, lines) for name in self.sources}
        for name in self.sources:
            self._split(self.columns[name], values)
        numbers = [cells for n, cells in values.items() if isinstance(self.columns[n].type, Number)]
        marks = decimal_marks(set().union(*numbers))
        for name, cells in values.items():
            self._rewrite(self.columns[name], cells, marks)
            if self.columns[name].adds_up:
                self._check_totals(name, lines, cells)
        self.table.asides += [
            Remark(line.number, self.name, kind, text, self.numbers[line.number])
            for (line, kind), text in zip(self.asides, self.remarks, strict=True)
        ]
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

    def _qualify(self, lines: list[Line]) -> set[int]:
        read = {matches[0].index: self.columns[name] for name, matches in self.sources.items()}
        unread = [m for m in self.header.matches if not m.column and not self.vocabulary.is_told(m)]
        units = {index: column.unit for index, column in read.items() if column.unit}
        times = [index for index, c in read.items() if isinstance(c.type, Date | TimeOfDay)]
        return apply_qualifiers(lines, unread, units, times)

    def _describe(self, lines: list[Line], qualifiers: set[int]) -> None:
        read = {match.index: name for name, matches in self.sources.items() for match in matches}
        listed = {heading.text for heading in self.answers.headings}
        for match in self.header.matches:
            typed = (line.cell(match.index) for line in lines[:200])
            samples = [str(text)[:60] for text in dict.fromkeys(filter(None, typed))][:3]
            if not match.text or match.index in qualifiers:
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
        if missing := self.vocabulary.missing(self.header):
            message = _(
                "Row %(row)d should hold the headings, but lacks %(missing)s. If a column has "
                "another name, say which it is."
            )
            message %= {"row": row, "missing": ", ".join(missing)}
            message = with_flag(message, f"--column “Its heading={missing[0]}”")
            hint = preeti_hint(match.text for match in self.header.matches)
            raise ValidationError([*hint, ValidationError(message, code="columns")])
        for name, matches in self.sources.items():
            if len(matches) > 1 and not self._are_parts(matches):
                message = _(
                    "Row %(row)d has the heading %(name)s twice: “%(one)s” and “%(other)s”. "
                    "Leave one out."
                )
                facts = {"row": row, "name": name, "one": matches[0].text, "other": matches[1].text}
                flag = f"--column “{matches[1].text}=-”"
                raise ValidationError(with_flag(message % facts, flag), code="columns")

    def _zone(self) -> str:
        """That of the date and the time together, as their headings or else the titles say."""
        headings = [self.sources[name][0].text for name in ("date", "time") if name in self.sources]
        if len({stated_zone([heading]) for heading in headings} - {""}) > 1:
            message = _("“%(one)s” and “%(other)s” are in different time zones. Give both in one.")
            facts = {"one": headings[0], "other": headings[1]}
            raise ValidationError(message % facts, code="columns")
        return stated_zone(headings) or stated_zone(self.remarks)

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

    def _cells(self, column: Column, texts: list[str], marks: set[str]) -> Cells:
        owner = next((n for n in self.sources if self.columns[n].partner == column.name), "")
        match, *parts = self.sources.get(column.name) or self.sources[owner]
        unit, currency, zone = "" if parts else match.unit, "", ""
        if column.unit and texts:
            others = [
                matches[0]
                for name, matches in self.sources.items()
                if name != column.name
                and (measure := self.columns[name].unit or self.columns[name].type.unit)
                and factor(measure, column.unit)
            ]
            unit = titles.unit_of(column, match, others, self.remarks, self.answers)
        if column.unit == MONEY:
            currency = titles.currency_of(match, self.remarks, self.answers)
        if isinstance(column.type, Date | TimeOfDay):
            zone = stated_zone([match.text]) or self.table.zones[self.name]
        self.table.matches[self.name, column.name] = replace(match, unit=unit)
        around = (marks, self.sheet.delimiter, self.remarks, currency, zone)
        return Cells(column, match.text, unit, texts, self.answers, *around)

    def _rewrite(self, column: Column, cells: list[str], marks: set[str]) -> None:
        # A typed 1.250 and a stored one are equal as text, and may differ as numbers.
        spellings = dict.fromkeys((text, type(text) is Exact) for text in cells if text)
        texts = [text for text, _is_exact in spellings if not column.type.is_blank(text)]
        about = self._cells(column, texts, marks)
        if type(column.type) is Text and not check_text(texts, about.heading, self.answers):
            texts = []
        rewrite = column.type.rewriter(about)
        if isinstance(column.type, Number):
            self._read_asides(column, rewrite)
        results: dict[tuple[str, bool], str | list[str]] = {}
        for text in texts:
            try:
                if text[0] == "#" and _FAILED_FORMULA.fullmatch(text):
                    raise ValidationError(_("The formula in this cell has no value."))
                results[text, type(text) is Exact] = rewrite(text)
            except ValidationError as error:
                results[text, type(text) is Exact] = [*error.messages, *preeti_hint([text])]
        for index, text in enumerate(cells):
            result = results.get((text, type(text) is Exact), "")
            if isinstance(result, list):
                self.unread[index][column.name] = result
            else:
                cells[index] = result

    def _read_asides(self, column: Column, rewrite: Rewrite) -> None:
        for line, kind in self.asides:
            if kind in (TOTAL, ADD_ON) and (text := line.cell(self.sources[column.name][0].index)):
                with suppress(ValidationError):
                    self.numbers[line.number][column.name] = rewrite(text)

    def _check_totals(self, name: str, lines: list[Line], cells: list[str]) -> None:
        """Not while a cell can't be read, which is reported by itself."""
        if not self.numbers or any(name in faults for faults in self.unread.values()):
            return
        entries = [Entry(e.number, Decimal(c or 0)) for e, c in zip(lines, cells, strict=True)]
        for (line, kind), text in zip(self.asides, self.remarks, strict=True):
            number = self.numbers[line.number].get(name)
            entries.append(Entry(line.number, Decimal(number) if number else None, kind, text))
        match, wanted = self.table.matches[self.name, name], self.columns[name].unit
        size = factor(match.unit, wanted) if match.unit and wanted else None
        check_totals(entries, match.text, self.answers, ROUNDING * (size or 1))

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
