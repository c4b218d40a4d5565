"""Numbers as people type and paste them. What could be read two ways is refused."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.money import plain_number
from common.tables.values import parse_number, western_digits

_SEPARATOR = re.compile(r"[,;]?\s+|;")  # A bare comma may be within a number.
_YEAR = re.compile(r"((?:18|19|20|21)\d\d)(?:\.0|[/-]\d{2,4})?")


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


def _years(cells: list[str]) -> list[int]:
    """Read years such as `2011` or `2068/69`. Empty unless every cell is one."""
    found = [_YEAR.fullmatch(western_digits(cell.strip())) for cell in cells]
    return [int(each[1]) for each in found if each] if all(found) else []


def _are_years(cells: list[str]) -> bool:
    years = _years(cells)
    return bool(years) and years in (sorted(set(years)), sorted(set(years), reverse=True))


def _are_a_record(cells: list[str]) -> bool:
    """Tell whether these are years in order and close together, as peaks hardly ever are."""
    years = _years(cells)
    return len(years) > 1 and _are_years(cells) and abs(years[-1] - years[0]) <= 3 * len(years)


def _without_years(number: int, cells: list[str]) -> list[str]:
    """Drop the years from a run of cells, where each is before its value or all come first."""
    half = len(cells) // 2
    for years, values in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if len(years) == len(values) and _are_a_record(years):
            return values
    runs = (cells[i : i + 3 * step : step] for step in (1, 2) for i in range(len(cells)))
    if any(len(run) == 3 and _are_a_record(run) for run in runs):
        raise _fault(number, _("Give one value on each line, or a year and its value."))
    return cells


def read_numbers(text: str) -> list[float]:
    """Read one row or one column of values, with or without their years."""
    lines = _lines(text)
    for number, cells in lines:
        if re.fullmatch(
            r"(18|19|20|21)\d\d(/\d+)?,[\d.]+", cells[0]
        ):  # A year, or a decimal comma?
            raise _fault(number, _("Put a space after the comma between a year and its value."))
    if len(lines) == 2 and len(lines[0][1]) > 2 and _are_a_record(lines[0][1]):
        lines = [(lines[1][0], lines[0][1] + lines[1][1])]  # A row of years over their values.
    if len(lines) == 1:
        return _on_line(lines[0][0], _without_years(*lines[0]))
    if any(len(cells) > 1 for _number, cells in lines):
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
