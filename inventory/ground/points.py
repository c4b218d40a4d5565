"""Reading points that were typed, pasted or saved in a file."""

import re
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.columns import Column, Number, decimal_marks
from common.tables.grids import read_sheets
from common.tables.questions import Answers
from common.tables.reading import read_table
from common.tables.sheets import Exact
from common.tables.text import decode
from common.tables.values import POINT, parse_number, readings
from inventory.ground.geometry import Line
from inventory.ground.shapes import MOST_POINTS, in_row

COLUMNS = [
    Column(
        "offset_m",
        True,
        also=["offset", "x", "distance", "horizontal distance", "दूरी", "अफसेट"],
        type=Number(),
        unit="m",
    ),
    Column(
        "level_m",
        True,
        also=["level", "y", "z", "elevation", "rl", "reduced level", "height", "उचाइ", "लेभल"],
        type=Number(),
        unit="m",
    ),
]
_SEPARATORS = [r"\t", ";", r",?\s+", ","]  # The first that a row has.


def points_text(line: Sequence[Sequence[float]]) -> str:
    return "\n".join(f"{x:.10g}, {y:.10g}" for x, y in line)


def from_text(text: str) -> Line:
    """Read an offset and a level from each row, or a table that has headings."""
    rows = _rows(text)
    return _bare(rows) if _is_bare(rows) else _headed(text.encode())


def from_file(content: bytes) -> Line:
    sheets = [sheet for sheet in read_sheets(content) if any(map(any, sheet.rows))]
    if len(sheets) != 1:
        return _headed(content)
    rows: Sequence[Sequence[str]] = sheets[0].rows
    if sheets[0].delimiter and '"' not in (text := decode(content).lstrip("\ufeff")):
        rows = _rows(text)  # With no headings, a decimal comma could pass for the delimiter.
    return _bare(rows) if _is_bare(rows) else _headed(content)


def _rows(text: str) -> list[list[str]]:
    return [_cells(row) if (row := each.strip()) else [] for each in text.splitlines()]


def _cells(row: str) -> list[str]:
    mark = next((each for each in _SEPARATORS if re.search(each, row)), ",")
    return re.split(mark, row)


def _is_bare(rows: Sequence[Sequence[str]]) -> bool:
    first = next((row for row in rows if any(row)), [])
    return all(readings(cell) for cell in first if cell)


def _check_count(count: int) -> None:
    if count > MOST_POINTS:
        raise ValidationError(_("Give at most %(most)d rows.") % {"most": MOST_POINTS})


def _number(cell: str, marks: set[str]) -> float:
    """Read a cell with the decimal mark that the table's other numbers show."""
    if isinstance(cell, Exact):
        return float(parse_number(cell, POINT))
    if len(marks) > 1:
        raise ValidationError(_("The numbers mix decimal points and decimal commas."))
    return float(parse_number(cell, next(iter(marks), "")))


def _bare(rows: Sequence[Sequence[str]]) -> Line:
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    _check_count(len(filled))
    marks = decimal_marks(cell for _number, row in filled for cell in row[:2])
    points = []
    for number, row in filled:
        cells = [cell for cell in row if cell]
        if len(cells) != 2:
            raise in_row(number, _("Give two numbers: the offset and the level."))
        try:
            points.append([_number(cell, marks) for cell in cells])
        except ValidationError as error:
            raise in_row(number, error.messages[0]) from error
    return points


def _headed(content: bytes) -> Line:
    answers = Answers()
    table = read_table(content, COLUMNS, answers)
    for question in answers.questions.values():
        if question.is_open:
            advice = _("Paste only the two columns, with decimal points.")
            raise ValidationError(f"{question.text} {advice}")
    _check_count(len(table.rows))
    points = []
    for row in table.rows:
        if row.fault:
            raise in_row(row.number, row.fault)
        try:
            points.append([float(row.required(column.name, parse_number)) for column in COLUMNS])
        except ValidationError as error:
            raise in_row(row.number, error.messages[0]) from error
    return points
