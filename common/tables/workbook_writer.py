"""The one writer of workbooks: text stays text, and every sheet prints on A4."""

import io
import re
from collections.abc import Callable
from functools import cache
from typing import Any

A4 = 9
HEADING_LOOK = {"bold": True, "bg_color": "#eef1f0"}


class Workbook:
    """Fill it inside `with its.book`, then take its `content`. `options` are XlsxWriter's."""

    def __init__(self, **options: bool) -> None:
        import xlsxwriter  # Most commands never write a workbook.

        self._buffer = io.BytesIO()
        self.book: Any = xlsxwriter.Workbook(
            self._buffer, {"default_date_format": "yyyy-mm-dd", **options}
        )
        self.style: Callable[..., Any] = cache(
            lambda **look: self.book.add_format({"valign": "top", **look})
        )

    def new_sheet(self, title: str) -> Any:
        """Add a sheet, under as much of `title` as a sheet's name may hold."""
        name = re.sub(r"[\[\]:*?/\\']", " ", title)[:28].strip()
        if name.casefold() in map(str.casefold, self.book.sheetnames):
            name += f" {len(self.book.sheetnames)}"
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        return sheet

    def content(self) -> bytes:
        return self._buffer.getvalue()


def keep_headings(sheet: Any, row: int) -> None:
    """Keep the rows down to `row`, counted from 0, on the screen and on every page."""
    sheet.freeze_panes(row + 1, 0)
    sheet.repeat_rows(row)
