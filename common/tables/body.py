"""Telling a table's rows from what stands among them: totals, notes and repeated headings."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.tables.headings import Header
from common.tables.questions import Answers
from common.tables.sheets import Sheet
from common.tables.spelling import squash, western_digits
from common.tables.surveys import rejected_rows

MOST_ROWS_NAMED = 10
SKIP, READ = "skip", "read"  # What to do with hidden rows.
TITLE, TOTAL, ADD_ON, NOTE = "title", "total", "add-on", "note"
_END = r"(?![\w\u0900-\u097f])"
_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|page|net)\W*)?(?:totals?(?! station)|sum|(?:कुल\s*)?जम्मा|कुल"
    rf"|(?:carried|brought) (?:forward|over|down|to \w+)|[cb]/f|अ\.? ?ल्या\.?){_END}",
    re.I,
)
_BARE_TOTAL = re.compile(_TOTAL.pattern + r"\W*$", re.I)
_ENDS_AS_TOTAL = re.compile(r"\s(?:(?:sub\W*)?total|जम्मा)\W*$", re.I)
_ADD_ONS = (
    r"(?:vat|value added tax|(?:physical |price )?contingenc\w+|price (?:escalation|adjustment)"
    r"|मू\.? ?अ\.? ?कर|मूल्य अभिवृद्धि कर|भ्याट|कन्टिन्जेन्सी)(?![a-z])"
)
_ADD_ON = re.compile(rf"\W*(?:add\W+)?(?:[\d.]+ ?%\s*)?{_ADD_ONS}", re.I)
_SIGNATURE = re.compile(
    r"#\s|\W*(?:(?:prepared|checked|approved|recommended|submitted|verified) by|signature"
    r"|(?:notes?|source|date|name|designation)\s*:|तयार गर्ने|जाँच गर्ने|स्वीकृत गर्ने|प्रमाणित गर्ने)",
    re.I,
)
_RESTATED = re.compile(r"\W*(?:(?:\w+ )?in words|(?:or )?say\b|rounded|अक्षर(?:मा|ेपी|ुपी))", re.I)


def is_add_on(text: str) -> bool:
    return bool(_ADD_ON.match(text))


def speaks_of_add_ons(text: str) -> bool:
    return bool(re.search(rf"(?<![a-z]){_ADD_ONS}", text, re.I))


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Aside(NamedTuple):
    """A row that is no data: a title, a total, an add-on such as VAT, or a note."""

    line: Line
    kind: str

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.line.cells))


def body_of(
    sheet: Sheet, header: Header, required: list[int], answers: Answers
) -> tuple[list[Line], list[Aside]]:
    """The rows of data, and the others. Those below the headings are named in a note."""
    if sheet.is_layer:
        return [Line(number, cells) for number, cells in enumerate(sheet.rows[1:], 1)], []
    above = [cells for cells in sheet.rows[: header.end] if any(cells)]
    titles = [
        Aside(Line(number, cells), TITLE)
        for number, cells in enumerate([[sheet.name], *sheet.rows[: header.top]])
        if any(cells)
    ]
    repeated = {_outline(cells) for cells in above}
    starts = {squash(next(filter(None, cells))) for cells in above}
    lines: list[Line] = []
    asides: list[Aside] = []
    for number, cells in enumerate(sheet.rows[header.end :], header.end + 1):
        filled = [cell for cell in cells if cell]
        if not any(map(_has_content, filled)):
            continue
        line = Line(number, cells)
        if not filled[0].isdigit() and squash(filled[0]) in starts and _outline(cells) in repeated:
            continue
        if not lines and _numbers_the_columns(filled):
            asides.append(Aside(line, NOTE))
        elif kind := _kind_of_aside(line, filled, required):
            asides.append(Aside(line, kind))
        else:
            lines.append(line)
    message = _("These rows hold totals or notes, and were not read: %(rows)s.")
    note_rows(answers, sheet.name, message, [aside.line.number for aside in asides])
    message = _("These rows were rejected in review, and were not read: %(rows)s.")
    lines = _without(lines, rejected_rows(sheet, header), sheet, answers, message)
    return _less_hidden(lines, sheet, answers), titles + asides


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:MOST_ROWS_NAMED])) + "…" * (len(numbers) > MOST_ROWS_NAMED)


def note_rows(answers: Answers, sheet: str, message: str, numbers: Sequence[int]) -> None:
    if numbers:
        answers.note(f"{sheet} {message % {'rows': _listed(numbers)}}".strip())


def _without(
    lines: list[Line], numbers: set[int], sheet: Sheet, answers: Answers, message: str
) -> list[Line]:
    note_rows(answers, sheet.name, message, [e.number for e in lines if e.number in numbers])
    return [line for line in lines if line.number not in numbers]


def _less_hidden(lines: list[Line], sheet: Sheet, answers: Answers) -> list[Line]:
    """A hidden row may be a dropped option, or only lie behind a filter."""
    hidden = [line.number for line in lines if line.number in sheet.hidden_rows]
    if not hidden:
        return lines
    question = _("These rows are hidden: %(rows)s. Do they count?") % {"rows": _listed(hidden)}
    choices = {SKIP: _("No: leave them out"), READ: _("Yes: read them too")}
    if answers.ask("hidden_rows", question, choices, is_of_layout=False) == READ:
        return lines
    message = _("These rows are hidden, and were not read: %(rows)s.")
    return _without(lines, sheet.hidden_rows, sheet, answers, message)


def _has_content(cell: str) -> bool:
    """A rule of dashes has none."""
    return cell[0].isalnum() or bool(squash(cell))


def _outline(cells: list[str]) -> tuple[str, ...]:
    return tuple(squash(cell) for cell in cells if cell)


def _numbers_the_columns(filled: list[str]) -> bool:
    """Official forms put 1, 2, 3… under their headings."""
    numbers = [western_digits(cell).strip("()") for cell in filled]
    return len(numbers) > 3 and numbers == [str(n) for n in range(1, len(numbers) + 1)]


def _kind_of_aside(line: Line, filled: list[str], required: list[int]) -> str:
    """Empty for a row of data."""
    if _BARE_TOTAL.match(filled[0]):
        return TOTAL
    if len(filled) == 1:
        is_prose = " " in filled[0] and not re.search(r"\d[,;\t]|[,;\t]\d|\d\+\d", filled[0])
        if is_prose or _RESTATED.match(filled[0]):
            return NOTE
    if _SIGNATURE.match(filled[0]):
        return NOTE
    if required and all(line.cell(index) for index in required):
        return ""
    texts = [cell for cell in filled if not re.fullmatch(r"(?i)(?:n?rs|रु|रू)?[\d\W]*", cell)]
    if any(map(_RESTATED.match, texts)):
        return NOTE
    if len(texts) <= 2 and any(_TOTAL.match(t) or _ENDS_AS_TOTAL.search(t) for t in texts):
        return TOTAL
    return ADD_ON if len(texts) <= 2 and any(map(is_add_on, texts)) else ""
