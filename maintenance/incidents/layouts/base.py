"""What an outside layout tells the loader of incidents."""

import re
from collections.abc import Sequence
from typing import ClassVar

from common.tables.columns import Column
from common.tables.limits import MAX_HEADING_ROWS
from common.tables.rows import Row
from common.tables.sheets import Sheet
from common.tables.spelling import squash
from inventory.loading.tables import TableLoader
from maintenance.incidents.events import is_another_event, other_event

_REFERENCE = re.compile(r"\[(?:DoR|BIPAD) \d+\]$")


def reference_in(description: str) -> str:
    """Return the number that an outside system knows an incident by, as `[DoR 932]`, or ""."""
    return match[0] if (match := _REFERENCE.search(description[-40:])) else ""


class Layout:
    """The product's own layout. Those of other systems turn each of their rows into one of it."""

    marks: ClassVar[set[str]] = set()  # Headings, squashed. Any one shows the layout.
    names_sites = True  # Whether its places are exact enough to tie an incident to a site.

    def __init__(self, loader: TableLoader) -> None:
        self.loader = loader

    @classmethod
    def fits(cls, sheets: Sequence[Sheet]) -> bool:
        rows = (row for sheet in sheets for row in sheet.rows[:MAX_HEADING_ROWS])
        return any(len(cell) < 40 and squash(cell) in cls.marks for row in rows for cell in row)

    def columns(self, own: dict[str, Column]) -> Sequence[Column]:
        """List the columns to read, given the product's own by name."""
        return list(own.values())

    def ask(self) -> None:
        """Put the layout's own questions, once the table is read."""

    def translate(self, row: Row) -> Row:
        """Return the row in the product's own columns, or raise ValidationError."""
        told = row.cells.get("description", "")
        if not row.cells.get("hazard") and is_another_event(told, or_trigger=False):
            raise other_event(told)
        return row

    def taken(self) -> None:
        """Hear that the row translated last is a good one."""

    def notes(self) -> list[str]:
        return []
