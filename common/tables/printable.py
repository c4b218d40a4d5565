"""A workbook that is read and printed, as against a plain export: styles, formulas and A4 pages."""

import io
from collections.abc import Callable
from functools import cache
from typing import Any

A4 = 9
HEADING_LOOK = {"bold": True, "bg_color": "#eef1f0"}


class PrintableBook:
    """Fill it inside `with its.book`, then take its `content`. `options` are XlsxWriter's."""

    def __init__(self, **options: bool) -> None:
        from xlsxwriter import Workbook

        self._buffer = io.BytesIO()
        self.book: Any = Workbook(self._buffer, options)
        self.style: Callable[..., Any] = cache(
            lambda **look: self.book.add_format({"valign": "top", **look})
        )

    def new_sheet(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        return sheet

    def content(self) -> bytes:
        return self._buffer.getvalue()


def keep_headings(sheet: Any, row: int) -> None:
    """On the screen and on every page. Rows count from 0."""
    sheet.freeze_panes(row + 1, 0)
    sheet.repeat_rows(row)
