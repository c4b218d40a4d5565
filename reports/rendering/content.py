"""What a report says, whatever it is drawn as. Page, PDF and workbook all read this."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, Self, TypeVar

from django.utils.translation import gettext as _

from common.calendars import date_text
from common.charts import Chart
from common.history import BATCH_SIZE
from common.pdf import Section
from common.regional import Regional
from common.tables.writing import Cell
from inventory.models import Office

K = TypeVar("K")
Row = Sequence[Cell]


class Link(str):
    """Text that leads somewhere on a page, and is plain on paper."""

    address: str

    def __new__(cls, text: str, address: str) -> Self:
        link = super().__new__(cls, text)
        link.address = address
        return link


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    type: Literal["text", "rank", "whole", "number", "chance", "money", "day"] = "text"
    width: int = 0  # Percent of the paper, from `report.css`. Those with none share the rest.
    is_summed: bool = False
    missing: str = "–"  # Said in place of an empty cell, which is never shown as zero.
    is_remark: bool = False  # A sentence: it runs below its row, except in a workbook.
    is_estimate: bool = False  # Shown to two figures, except in a workbook and the API.
    is_detail: bool = False  # Only in a workbook and the API.

    @property
    def is_figure(self) -> bool:
        return self.type in ("whole", "number", "chance", "money")

    def title(self, regional: Regional) -> str:
        return f"{self.heading} ({regional.currency})" if self.type == "money" else self.heading


class LazyRows(Sequence[Row], Generic[K]):
    """Rows that are read only when asked for, so that one page of 60,000 stays quick."""

    def __init__(self, keys: Sequence[K], fetch: Callable[[Sequence[K]], list[Row]]) -> None:
        self.keys, self.fetch = keys, fetch

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            return self.fetch([self.keys[index]])[0]
        return list(LazyRows(self.keys[index], self.fetch))

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self.keys), BATCH_SIZE):
            yield from self.fetch(self.keys[start : start + BATCH_SIZE])


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""
    empty: str = ""  # Said where there are no rows. With none, such a table is left out.
    known_totals: dict[str, Decimal | int | None] | None = None  # Spares reading lazy rows.
    folds_remarks: bool = False  # On a page.
    is_annex: bool = False  # On a page it is folded away.

    @cached_property
    def totals(self) -> dict[str, Any]:
        """By column. Where no row has a figure there is no total, rather than zero."""
        if self.known_totals is not None:
            return self.known_totals
        totals: dict[str, Any] = {}
        for index, column in enumerate(self.columns):
            if column.is_summed:
                figures: list[Any] = [row[index] for row in self.rows if row[index] is not None]
                totals[column.key] = sum(figures) if figures else None
        return totals


class Fact(NamedTuple):
    label: str
    text: str


class Alert(NamedTuple):
    """What a reader must not miss, and perhaps a manager's remedy."""

    text: str
    remedy: Link | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    name: str
    title: str
    office: Office
    as_of: date
    tables: Sequence[Table]
    series: str = ""
    filters: Sequence[Fact] = ()
    warning: str = ""
    alerts: Sequence[Alert] = ()
    summary: Sequence[str] = ()
    annex_notes: Sequence[str] = ()
    # Printed first, and signed. All the tables are then its annex.
    front: Callable[["Report"], list[Section]] | None = None
    charts: Sequence[Chart] = ()
    assumptions: Sequence[Fact] = ()
    is_wide: bool = False
    subject: list[str] = field(default_factory=list)  # Codes that go into the file's name.

    @property
    def regional(self) -> Regional:
        return self.office.regional

    @property
    def facts(self) -> list[Fact]:
        return [
            Fact(_("Management office"), self.office.name),
            Fact(_("As of"), date_text(self.as_of, self.regional)),
            *self.filters,
        ]

    @property
    def has_front(self) -> bool:
        return self.front is not None

    @property
    def sentences(self) -> list[str]:
        alerts = (each.text for each in self.alerts)
        return [line for line in [self.warning, *alerts, *self.summary, *self.annex_notes] if line]

    @property
    def shown_tables(self) -> list[Table]:
        return [table for table in self.tables if len(table.rows) or table.empty]

    @property
    def row_count(self) -> int:
        return sum(len(table.rows) for table in self.tables)

    def read_once(self) -> Self:
        """Read the report's rows once.

        With its rows in hand, so that two files made from it can't differ.
        """
        return replace(self, tables=[replace(each, rows=list(each.rows)) for each in self.tables])

    @property
    def file_stem(self) -> str:
        return "-".join([self.name, *self.subject, self.as_of.isoformat()])
