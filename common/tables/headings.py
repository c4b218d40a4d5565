"""Finding the headings of a sheet, and the column that each one means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from openpyxl.utils import get_column_letter

from common.tables.columns import Column, Date, Number
from common.tables.dates import BIKRAM_SAMBAT, stated_calendar
from common.tables.labels import may_be_unit, parse_label
from common.tables.limits import MAX_HEADING_ROWS
from common.tables.questions import LEAVE_OUT
from common.tables.sheets import Sheet
from common.tables.spelling import squash
from common.tables.units import MONEY, currencies_in, factor, unit_named

DEEPEST_HEADINGS = 3
_IN_WORDS = re.compile(r"\bin words?\b|अक्षर(मा|ेपी|ुपी)", re.IGNORECASE)


@dataclass(frozen=True)
class Match:
    """A column of the file. Of two that mean the same column, the lower `rank` is read."""

    index: int
    text: str
    column: str = ""
    unit: str = ""
    rank: tuple[int, ...] = ()
    name: str = ""  # The part of its text that was recognised.
    per: str = ""  # This and the next two are as in `Label`.
    doubt: str = ""
    is_multiple: bool = False


@dataclass(frozen=True)
class Header:
    top: int  # Index of its first row.
    end: int  # Index of the first row below it.
    matches: list[Match]

    @property
    def found(self) -> set[str]:
        return {match.column for match in self.matches if match.column}


class Vocabulary:
    """The headings that a kind of file knows, and those that its owner explained."""

    def __init__(self, columns: Sequence[Column], told: Mapping[str, str]) -> None:
        self.columns = {column.name: column for column in columns}
        self.told = {squash(heading): name for heading, name in told.items()}
        self.names: dict[str, tuple[int, str]] = {}
        for column in columns:
            names = [column.name, *column.also, str(column.label)]
            if column.unit:
                names.insert(1, parse_label(column.name).name)
            for rank, name in enumerate(names):
                key = squash(name)
                if key and rank < self.names.get(key, (len(names), ""))[0]:
                    self.names[key] = (rank, column.name)

    def knows(self, text: str) -> bool:
        return bool(self.match(0, [text]).column)

    def missing(self, header: Header) -> list[str]:
        found = header.found | {self.columns[name].partner for name in header.found}
        needed = (name for name, c in self.columns.items() if c.is_required and not c.is_implied)
        return [name for name in needed if name not in found]

    def is_told(self, match: Match) -> bool:
        return bool(self._told(match.text, match.index))

    def _told(self, text: str, index: int) -> str | None:
        return self.told.get(squash(text)) or self.told.get(squash(lettered(text, index)))

    def match(self, index: int, stack: Sequence[str]) -> Match:
        """`stack` is the column's headings from the top down: `Station`, `From`, `km`."""
        text, labels = " ".join(stack), [parse_label(each) for each in reversed(stack)]
        units = [each.unit for each in labels if each.unit]
        unknown = Match(
            index,
            text,
            unit=next((unit for unit in units if unit != MONEY), MONEY if units else ""),
            per=next((each.per for each in labels if each.per), ""),
            doubt=next((each.doubt for each in labels if each.doubt), ""),
            is_multiple=any(each.is_multiple for each in labels),
        )
        told = self._told(text, index)
        if told in self.columns:
            return replace(unknown, column=told, rank=(-1,))
        if told == LEAVE_OUT or _IN_WORDS.search(text):
            return unknown
        named = [each for each in stack if parse_label(each).name] or stack
        for size in range(len(named), 0, -1):
            for chosen in reversed(list(combinations(named, size))):
                if found := self._look_up(" ".join(chosen)):
                    rank, name = found
                    column = self.columns[name]
                    if unknown.unit and column.unit and not factor(unknown.unit, column.unit):
                        continue
                    is_second = isinstance(column.type, Date) and (
                        stated_calendar(text) == BIKRAM_SAMBAT
                    )
                    # A group's heading names only the first column beneath it, and that weakly.
                    is_group = chosen[-1] is not named[-1]
                    doubt = named[-1] if is_group and may_be_unit(named[-1]) else unknown.doubt
                    order = (is_group, is_second, rank, text != name)
                    return replace(
                        unknown, column=name, rank=order, name=" ".join(chosen), doubt=doubt
                    )
        return unknown

    def _look_up(self, text: str) -> tuple[int, str] | None:
        name = parse_label(text).name
        keys = [squash(text), name, name.removesuffix("s"), f"{name}s" if name else ""]
        # Two languages in one cell: `Road / सडक`.
        halves = [re.sub(script, "", name) for script in ("[\u0900-\u097f]", "[a-z]")]
        return next((self.names[key] for key in keys + halves if key in self.names), None)


def lettered(text: str, index: int) -> str:
    return f"{text} [{get_column_letter(index + 1)}]".strip()


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The first rows that name the most columns; None for a sheet with nothing in it."""
    best: Header | None = None
    seen = 0
    for top, row in enumerate(sheet.rows):
        if not any(row):
            continue
        header = _header(sheet.rows, top, top + 1, vocabulary)
        for end in range(top + 2, min(top + DEEPEST_HEADINGS, len(sheet.rows)) + 1):
            if sheet.is_layer or not _may_be_headings(sheet.rows[end - 1], vocabulary):
                break
            if len(set(filter(None, row))) > 1:  # One cell by itself is a title.
                header = _header(sheet.rows, top, end, vocabulary)
        if best is None or _worth(header) > _worth(best):
            best = header
        seen += 1
        if sheet.is_layer or seen == MAX_HEADING_ROWS:
            break
    if best is None:
        return None
    lower = _header(sheet.rows, best.top + 1, best.end, vocabulary)
    if best.end - best.top > 1 and _reading(lower, vocabulary) == _reading(best, vocabulary):
        best = lower  # The upper row was a title, or the same in another language.
    texts = [match.text for match in best.matches]
    matches = [
        replace(m, text=lettered(m.text, m.index)) if m.text and texts.count(m.text) > 1 else m
        for m in best.matches
    ]
    return replace(best, matches=matches)


def _worth(header: Header) -> tuple[int, int]:
    """Where no heading is known, the first row with the most cells is the likeliest."""
    return len(header.found), 0 if header.found else sum(bool(m.text) for m in header.matches)


def _reading(header: Header, vocabulary: Vocabulary) -> list[tuple[int, str, str]]:
    return [
        (match.index, match.column, match.unit if _is_measured(column) else "")
        for match in header.matches
        if (column := vocabulary.columns.get(match.column))
    ]


def _is_measured(column: Column) -> bool:
    return isinstance(column.type, Number) or bool(column.type.unit)


def _may_be_headings(row: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Strict, since a row of data that is taken for headings would be lost."""
    cells = [cell for cell in row if squash(cell) or currencies_in(cell)]
    if not cells or any(re.match(r"\W*(?!000s?\W*$)\d", cell) for cell in cells):
        return False
    known = sum(
        not parse_label(cell).name
        or bool(unit_named(cell) or _IN_WORDS.search(cell))
        or vocabulary.knows(cell)
        for cell in cells
    )
    return known * 2 >= len(cells)


def _header(rows: list[list[str]], top: int, end: int, vocabulary: Vocabulary) -> Header:
    lines = rows[top:end]
    matches = []
    before: list[str] = []
    for index in range(max(map(len, lines), default=0)):
        cells = [" ".join(line[index].split()) if index < len(line) else "" for line in lines]
        own = next((depth for depth, cell in enumerate(cells) if cell), 0)
        if before:  # A merged heading stands over the columns to its right.
            cells[:own] = before[:own]
        before = cells if any(cells) else []
        stack = list(dict.fromkeys(filter(None, cells)))
        is_sign = bool(stack) and not squash(stack[-1]) and not currencies_in(stack[-1])
        if is_sign and squash(cells[own]):  # A dash in a row of units, under the column's name.
            stack, is_sign = stack[:-1], False
        match = vocabulary.match(index, stack) if stack and not is_sign else None
        matches.append(match or Match(index, " ".join(stack)))
    return Header(top, end, matches)
