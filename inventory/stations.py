"""A station is whole metres along a road, written `27+050`."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.spelling import plain

MAX_STATION_M = 9_999_999
_NUMBER = r"\d{1,7}(?:\.\d{1,12})?"
_PREFIX = r"(?:(?:station|stn|sta|st|chainage|ch|चेनेज) ?[.:-]{0,2} ?)?"
_KM_AND_M = re.compile(
    rf"{_PREFIX}(?:km\.? ?|k)?(\d{{1,4}}) ?(?:(?:km\.?|k)? ?\+|km\.?) ?({_NUMBER}) ?(?:k?m\.?)?"
)
_ONE_NUMBER = re.compile(rf"{_PREFIX}(?:(km)\.? ?)?({_NUMBER}) ?(km|m)?\.?")
_OTHER_SPELLINGS = [
    (re.compile(r"कि\.? ?म[िी]\.?|किलोमिटर|k\.m\.?"), "km"),
    (re.compile(r"मिटर|म[िी]\.?"), "m"),
    (re.compile(r"(?<=\d),(?=\d{3}(?:\.\d+)? ?m\.?$)"), ""),  # 27,050 m
    (re.compile(r"(?<=\d),(?=\d)"), "."),  # 27,05 km
]


def whole_metres(metres: float | Decimal) -> int:
    return int(Decimal(metres).quantize(Decimal(1), ROUND_HALF_UP))


def station_text(metres: float) -> str:
    km, rest = divmod(whole_metres(metres), 1000)
    return f"{km}+{rest:03d}"


def stretch_text(from_m: int, until_m: int) -> str:
    if until_m == from_m:
        return station_text(from_m)
    return f"{station_text(from_m)} – {station_text(until_m)}"


def parse_station(text: str, unit: Literal["km", "m"] | None = None) -> int:
    """Read a station as metres.

    Metres. A bare number is read only where its column or field gives its `unit`.
    """
    spelt = plain(text).lower()
    if unit == "m" and spelt[-1:].isdigit():
        spelt += " m"
    for spelling, usual in _OTHER_SPELLINGS:
        spelt = spelling.sub(usual, spelt)
    if match := _KM_AND_M.fullmatch(spelt):
        if Decimal(match[2]) >= 1000:
            message = _("“%(text)s” has 1,000 m or more after the plus sign.")
            raise ValidationError(message % {"text": text})
        metres = int(match[1]) * 1000 + Decimal(match[2])
    elif match := _ONE_NUMBER.fullmatch(spelt):
        stated = match[1] or match[3] or unit
        if not stated and Decimal(match[2]):
            message = _("Is “%(text)s” in km or in m? Write a station as 27+050.")
            raise ValidationError(message % {"text": text})
        metres = Decimal(match[2]) * (1000 if stated == "km" else 1)
    else:
        raise ValidationError(_("“%(text)s” is not a station such as 27+050.") % {"text": text})
    if whole_metres(metres) > MAX_STATION_M:
        raise ValidationError(_("“%(text)s” is farther than any road runs.") % {"text": text})
    return whole_metres(metres)
