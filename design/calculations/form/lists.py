"""Numbers as people type and paste them. What could be read two ways is refused."""

import re
from contextlib import suppress

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.money import plain_number
from common.tables.values import parse_number

_SEPARATOR = re.compile(r"[,;]?\s+|;")  # A bare comma may be within a number.


def read_number(text: str) -> float:
    return float(parse_number(text.strip()))


def number_text(number: float) -> str:
    return plain_number(float(f"{number:.12g}"))


def is_heading(line: str) -> bool:
    return line.strip()[:1].isalpha()


def _lines(text: str) -> list[tuple[int, list[str]]]:
    """Split each line that has any cells, less a first line of headings."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if len(lines) > 1 and is_heading(lines[0][1]):
        del lines[0]
    return [(number, _cells(line.strip().rstrip(",;"))) for number, line in lines]


def _cells(line: str) -> list[str]:
    return line.split("\t") if "\t" in line else _SEPARATOR.split(line)


def _on_line(number: int, cells: list[str]) -> list[float]:
    try:
        return [read_number(cell) for cell in cells]
    except ValidationError as error:
        raise _fault(number, error.messages[0]) from error


def _fault(number: int, cause: str) -> ValidationError:
    return ValidationError(_("Line %(line)d: %(cause)s") % {"line": number, "cause": cause})


def _are_years(cells: list[str]) -> bool:
    with suppress(ValidationError):
        years = [read_number(cell) for cell in cells]
        is_in_order = years in (sorted(set(years)), sorted(set(years), reverse=True))
        return is_in_order and all(year.is_integer() and 1800 <= year <= 2200 for year in years)
    return False


def read_numbers(text: str) -> list[float]:
    """Read one row, one column, or a column of years with the values beside it."""
    lines = _lines(text)
    for number, cells in lines:
        if re.fullmatch(r"(18|19|20|21)\d\d,[\d.]+", cells[0]):  # A year, or a decimal comma?
            raise _fault(number, _("Put a space after the comma between a year and its value."))
    if len(lines) > 1 and any(len(cells) > 1 for _number, cells in lines):
        has_years = _are_years([cells[0] for _number, cells in lines])
        for number, cells in lines:
            if len(cells) != (2 if has_years else 1):
                raise _fault(number, _("Give one value on each line, or a year and its value."))
        lines = [(number, cells[1:]) for number, cells in lines]
    return [value for number, cells in lines for value in _on_line(number, cells)]


def read_points(text: str) -> list[list[float]]:
    points = []
    for number, cells in _lines(text):
        pair = cells[0].split(",") if len(cells) == 1 else cells
        if len(pair) != 2:
            raise _fault(number, _("Give two numbers on each line: x, then y."))
        points.append(_on_line(number, pair))
    return points
