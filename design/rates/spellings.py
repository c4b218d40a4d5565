"""Telling whether two spellings are one unit."""

import re
import unicodedata

_SPELLINGS = {
    "m3": "cum cubicmetre cubicmeter घमि घमी घनमिटर",
    "m2": "sqm squaremetre squaremeter वमि वमी वर्गमिटर",
    "m": "rm rmt mtr metre meter runningmetre runningmeter मि मिटर रमि",
    "kg": "kgs kilogram केजी किलो",
    "no": "nos nr number each ea pc pcs वटा गोटा",
}
_UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in others.split()}


def _plain(unit: str) -> str:
    text = re.sub(r"[\s.^]", "", unicodedata.normalize("NFKC", unit)).casefold()
    return _UNITS.get(text, text)


def is_same_unit(first: str, second: str) -> bool:
    return _plain(first) == _plain(second)
