"""A report as a PDF. A long one is laid out in pieces, since WeasyPrint holds 200 kB a row."""

import gc
import io
from collections.abc import Callable
from typing import Any

from common.pdf import Document, Section
from reports.rendering.content import Report
from reports.rendering.html import shown_table

ROWS_PER_PIECE = 400
Progress = Callable[[int, int], None]


def section(report: Report, start: int = 0, stop: int | None = None) -> Section:
    """Return the report from row `start` to row `stop`, counting through all of its tables."""
    is_last = stop is None or stop >= report.row_count
    parts, first = [], 0
    for table in report.shown_tables:
        end = first + len(table.rows)
        low, high = max(start, first), end if stop is None else min(stop, end)
        is_placed_here = (
            first == end and (start < first or not start) and (is_last or first == high)
        )
        if low < high or is_placed_here:
            part = shown_table(table, table.rows[low - first : high - first], report.regional, low)
            parts.append(part | {"starts": low == first, "ends": high == end})
        first = end
    context = {
        "report": report,
        "parts": parts,
        "is_first": not start,
        "is_last": is_last,
        "is_piece": stop is not None,
        "charts": report.charts if is_last else [],
    }
    return Section("reports/printed.html", context)


def _front(report: Report, start: int = 0) -> list[Section]:
    return report.front(report) if report.front and not start else []


def document(report: Report) -> Document:
    return Document(report.title, report.file_stem, [*_front(report), section(report)])


def pdf(report: Report, progress: Progress = lambda done, total: None) -> bytes:
    if report.row_count <= ROWS_PER_PIECE:
        return document(report).pdf()
    from pypdf import PdfReader, PdfWriter

    whole = PdfWriter()
    start: int | None = 0
    while start is not None:
        progress(start, report.row_count)
        content, start = _piece(report, start)
        whole.append(io.BytesIO(content), import_outline=False)
        gc.collect()  # The layout is full of cycles.
    blank = Section("reports/page_numbers.html", {"report": report, "pages": whole.pages})
    numbers = PdfReader(io.BytesIO(Document(report.title, "", [blank]).pdf()))
    for page, number in zip(whole.pages, numbers.pages, strict=True):
        page.merge_page(number)
        page.compress_content_streams()
    whole.add_metadata({"/Title": report.title})
    whole.compress_identical_objects()
    buffer = io.BytesIO()
    whole.write(buffer)
    return buffer.getvalue()


def _piece(report: Report, start: int) -> tuple[bytes, int | None]:
    """Return whole pages from row `start`, and the row to go on from: a part-filled page is done
    again.
    """
    stop = start + ROWS_PER_PIECE
    sections = [*_front(report, start), section(report, start, stop)]
    with Document(report.title, "", sections).laid_out() as (pages, write):
        if stop >= report.row_count:
            return write(pages), None
        return write(pages[:-1]), max(_rows_on(pages[:-1])) + 1


def _rows_on(pages: list[Any]) -> list[int]:
    anchors = (name for page in pages for name in page.anchors)
    return [int(name.removeprefix("row-")) for name in anchors if name.startswith("row-")]
