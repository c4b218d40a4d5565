"""A table once it is read: rows under known column names, each cell in one spelling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.headings import Match

T = TypeVar("T")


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

    def refused(self, column: str, message: str) -> Self:
        """The same row, made a bad one by what the rest of its table shows."""
        return replace(self, unread={**(self.unread or {}), column: [message]})


class Remark(NamedTuple):
    """A row that is no data. A sheet's name is its title in row 0."""

    number: int
    sheet: str
    kind: str  # As of an `Aside`.
    text: str
    numbers: dict[str, str]  # What it has under the columns of numbers.


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    unknown_columns: list[str] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)  # As the file spells them, by column.
    source_headings: dict[str, list[str]] = field(default_factory=dict)  # By `Row.sheet`.
    matches: dict[tuple[str, str], Match] = field(default_factory=dict)  # By sheet and column.
    asides: list[Remark] = field(default_factory=list)
    zones: dict[str, str] = field(default_factory=dict)  # That headings or titles state, by sheet.

    @property
    def remarks(self) -> list[str]:
        """The text of the titles, totals and notes."""
        return [aside.text for aside in self.asides]

    def match(self, row: Row, column: str) -> Match:
        """What the heading of this cell says, with the unit that it was read in."""
        return self.matches.get((row.sheet, column)) or Match(0, "")
