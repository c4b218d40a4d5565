"""Columns that only say what another is in: `Unit`, `Currency` or `Time zone`."""

import re
from collections.abc import Iterable, Mapping

from common.tables.body import Line
from common.tables.columns import BLANKS
from common.tables.headings import Match
from common.tables.spelling import squash
from common.tables.units import MONEY, factor, unit_named

_KINDS = {
    "unit": re.compile(r"\w*units?|uom|एकाइ|इकाई"),
    "currency": re.compile(r"currency|मुद्रा"),
    "zone": re.compile(r"timezone|tz"),
}


def apply_qualifiers(
    lines: list[Line], unread: Iterable[Match], units: Mapping[int, str], times: list[int]
) -> set[int]:
    """Write each such cell into the cells that it qualifies, and return the columns so used.

    `units` has the columns of numbers by index, and `times` those of dates and times.
    """
    used = set()
    for match in unread:
        kind = next((k for k, name in _KINDS.items() if name.fullmatch(squash(match.text))), "")
        for line in lines if kind else ():
            text = line.cell(match.index)
            if not text or text.lower() in BLANKS:
                continue
            if kind == "zone":
                targets = [index for index in times if ":" in line.cell(index)][-1:]
            elif kind == "currency":
                targets = [index for index, unit in units.items() if unit == MONEY]
            else:
                targets = _measured_in(text, match.index, units)
            for index in targets:
                if re.fullmatch(r"\d.*(?:\d|[ap]m)|\d", line.cell(index), re.I):
                    line.cells[index] += f" {text}"
                    used.add(match.index)
    return used


def _measured_in(text: str, at: int, units: Mapping[int, str]) -> list[int]:
    """Find the nearest column that can have this unit, or else the one just before."""
    unit = unit_named(text)
    fitting = [index for index, wanted in units.items() if unit and factor(unit, wanted)]
    return sorted(fitting, key=lambda i: (abs(i - at), i))[:1] or [i for i in units if i == at - 1]
