"""The units that headings and cells name."""

import re
from decimal import Decimal

from common.tables.spelling import plain, squash

MONEY = "money"
# Each unit's measure, its size, and its spellings.
_UNITS = {
    "mm": ("length", "0.001", "mm millimetres millimeters मिमि मिलिमिटर"),
    "cm": ("length", "0.01", "cm centimetres centimeters सेमि"),
    "m": ("length", "1", "m metre metres meter meters mtr मि मिटर मी"),
    "km": ("length", "1000", "km kms kilometre kilometres kilometer kilometers किमि किमी किलोमिटर"),
    "inch": ("length", "0.0254", "inch inches"),
    "ft": ("length", "0.3048", "ft feet foot फिट"),
    "min": ("time", "1", "min mins minutes मिनेट"),
    "h": ("time", "60", "h hr hrs hour hours घण्टा"),
    "days": ("time", "1440", "days दिन"),
    MONEY: (MONEY, "1", "rs nrs npr rupees रु रू रुपैयाँ"),
    "thousand": (MONEY, "1000", "thousand thousands 000 000s हजार हजारमा"),
    "lakh": (MONEY, "100000", "lakh lakhs lac lacs लाख लाखमा"),
    "million": (MONEY, "1000000", "million millions mn मिलियन"),
    "crore": (MONEY, "10000000", "crore crores cr करोड करोडमा"),
    "degrees": ("angle", "1", "deg degree degrees dd dms"),
    "mm/m": ("slope", "0.001", ""),
    "%": ("slope", "0.01", ""),
    "L/min": ("flow", "1440", ""),
    "L/s": ("flow", "86400", ""),
    "m3/h": ("flow", "24000", ""),
    "m3/day": ("flow", "1000", ""),
}
_SPELLINGS = {name: unit for unit, (_m, _s, names) in _UNITS.items() for name in names.split()}
_SPELLINGS |= {"in": "inch"}


def unit_named(word: str) -> str:
    return _SPELLINGS.get(squash(word), "")


def factor(unit: str, wanted: str) -> Decimal | None:
    """What turns `unit` into `wanted`, or None where they measure different things."""
    (measure, size, _names), (wanted_measure, wanted_size, _names) = _UNITS[unit], _UNITS[wanted]
    return Decimal(size) / Decimal(wanted_size) if measure == wanted_measure else None


def split_unit(text: str) -> tuple[str, str]:
    """`8.5 m` is `8.5` and `m`."""
    if text[-1:].isdigit() or len(text) > 80:
        return text, ""
    match = re.fullmatch(r"(.*\d) ?(\D+)", plain(text))
    unit = unit_named(match[2]) if match else ""
    return (match[1], unit) if match and unit and unit != MONEY else (text, "")
