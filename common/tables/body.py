"""Telling a table's rows from what stands among them: totals, notes and repeated headings."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.tables.headings import Header
from common.tables.questions import Answers
from common.tables.sheets import Sheet
from common.tables.spelling import squash, western_digits

MOST_ROWS_NAMED = 10
_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|page)\W*)?(?:totals?|sum|(?:कुल\s*)?जम्मा|कुल)(?![\w\u0900-\u097f])", re.I
)
_BARE_TOTAL = re.compile(_TOTAL.pattern + r"\W*$", re.I)
_ADD_ON = re.compile(
    r"\W*(?:add\W+)?(?:[\d.]+ ?%\s*)?(?:vat|contingenc\w+|मू\.?अ\.?कर|भ्याट)(?![a-z])", re.I
)
_SIGNATURE = re.compile(
    r"#\s|\W*(?:(?:prepared|checked|approved|recommended|submitted|verified) by|signature"
    r"|(?:notes?|source|date|name|designation)\s*:|तयार गर्ने|जाँच गर्ने|स्वीकृत गर्ने|प्रमाणित गर्ने)",
    re.I,
)


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def body_of(
    sheet: Sheet, header: Header, required: list[int], answers: Answers, remarks: list[str]
) -> list[Line]:
    """The rows of data. Those left out are named in a note, and their text joins `remarks`."""
    if sheet.is_layer:
        return [Line(number, cells) for number, cells in enumerate(sheet.rows[1:], 1)]
    above = [cells for cells in sheet.rows[: header.end] if any(cells)]
    remarks += [" ".join(filter(None, cells)) for cells in sheet.rows[: header.top] if any(cells)]
    repeated = {_outline(cells) for cells in above}
    starts = {squash(next(filter(None, cells))) for cells in above}
    lines: list[Line] = []
    skipped: list[int] = []
    for number, cells in enumerate(sheet.rows[header.end :], header.end + 1):
        filled = [cell for cell in cells if cell]
        if not any(map(_has_content, filled)):
            continue
        line = Line(number, cells)
        if not filled[0].isdigit() and squash(filled[0]) in starts and _outline(cells) in repeated:
            continue
        if (not lines and _numbers_the_columns(filled)) or _is_aside(line, filled, required):
            skipped.append(number)
            remarks.append(" ".join(filled))
        else:
            lines.append(line)
    if skipped:
        rows = ", ".join(map(str, skipped[:MOST_ROWS_NAMED])) + "…" * (
            len(skipped) > MOST_ROWS_NAMED
        )
        message = _("These rows hold totals or notes, and were not read: %(rows)s.")
        answers.note(f"{sheet.name} {message % {'rows': rows}}".strip())
    return lines


def _has_content(cell: str) -> bool:
    """A rule of dashes has none."""
    return cell[0].isalnum() or bool(squash(cell))


def _outline(cells: list[str]) -> tuple[str, ...]:
    return tuple(squash(cell) for cell in cells if cell)


def _numbers_the_columns(filled: list[str]) -> bool:
    """Official forms put 1, 2, 3… under their headings."""
    numbers = [western_digits(cell).strip("()") for cell in filled]
    return len(numbers) > 3 and numbers == [str(n) for n in range(1, len(numbers) + 1)]


def _is_aside(line: Line, filled: list[str], required: list[int]) -> bool:
    if _BARE_TOTAL.match(filled[0]):
        return True
    if len(filled) == 1:
        is_prose = " " in filled[0] and not re.search(r"\d[,;\t]|[,;\t]\d|\d\+\d", filled[0])
        if is_prose:
            return True
    if _SIGNATURE.match(filled[0]):
        return True
    if all(line.cell(index) for index in required):
        return False
    texts = [cell for cell in filled if not re.fullmatch(r"[\d\W]+", cell)]
    return len(texts) <= 2 and any(_TOTAL.match(text) or _ADD_ON.match(text) for text in texts)
