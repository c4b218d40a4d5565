"""From a cell's text to its value. What could be read two ways is refused, never guessed."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.dates import parse_date
from common.tables.spelling import plain, squash, western_digits

__all__ = [
    "choice_parser",
    "parse_date",
    "parse_degrees",
    "parse_number",
    "parse_whole_number",
    "split_list",
    "western_digits",
]

POINT, COMMA = "point", "comma"
_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_CURRENCY = r"(?:n\.?\s?rs|npr|inr|rs|re|रुपैयाँ|रू|रु|₹)\.?"
_MONEY_MARKS = re.compile(rf"^{_CURRENCY}\s*:?|{_CURRENCY}$|[/।|]\s?[-=]$|(?<=\d)[,.]-$", re.I)
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<whole>\d{{0,15}}|[1-9]\d{{0,2}}(?P<g>[{group} '’])\d{{3}}(?:(?P=g)\d{{3}}){{0,3}}"
        rf"|[1-9]\d?(?:[{group} ]\d\d){{1,5}}[{group} ]\d{{3}})"
        rf"(?:[{point}](?P<part>\d{{0,20}}))?(?P<power>[eE][+-]?\d\d?)?"
    )
    for mark, point, group in [(POINT, ".", ","), (COMMA, ",", ".")]
}
_HEMISPHERES = {"n": 1, "e": 1, "s": -1, "w": -1}
_ANGLE = r"(\d{1,3}(?:[.,]\d{1,20})?)"
_DEGREES = re.compile(
    rf"([nsew+-])?\s*{_ANGLE}\s*(?:(?:[°º˚o:]|deg|d|\s)\s*"
    rf"(?:{_ANGLE}\s*(?:(?:['’′‘:]|min|m|\s)\s*(?:{_ANGLE}\s*(?:[\"”″“]|''|′′|’’|sec)?)?)?)?)?"
    r"\s*([nsew])?"
)


def readings(text: str) -> dict[str, Decimal]:
    """The number that `text` is with a decimal point, and with a decimal comma, where it is one."""
    digits, sign = plain(text), 1
    if digits.startswith("(") and digits.endswith(")"):  # As accountants write a minus.
        digits = f"-{digits[1:-1]}"
    if not digits.startswith(("-", "+")):
        digits = _MONEY_MARKS.sub("", digits).strip()
    if digits.startswith(("-", "+")):
        sign, digits = -1 if digits[0] == "-" else 1, digits[1:].strip()
    digits = _MONEY_MARKS.sub("", digits).strip()
    found = {}
    for mark, spelling in _SPELLINGS.items():
        if (match := spelling.fullmatch(digits)) and (match["whole"] or match["part"]):
            whole, part = re.sub(r"\D", "", match["whole"]), (match["part"] or "").rstrip("0")
            number = Decimal(f"{'-' if sign < 0 else ''}{whole or 0}.{part}{match['power'] or ''}")
            if abs(number) < 10**15:
                found[mark] = Decimal(f"{number:f}") if number else Decimal(0)
    return found


def parse_number(text: str, decimal_mark: str = "") -> Decimal:
    """`1250.5`, `12,50,000`, `Rs. 1,250.50/-`, `८,५`. Only `1,250` needs `decimal_mark`."""
    if decimal_mark != COMMA and _PLAIN.fullmatch(text):
        return Decimal(text.rstrip("0") if "." in text else text)
    found = readings(text)
    if not found:
        raise ValidationError(_("“%(text)s” is not a number such as 1250.5.") % {"text": text})
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if not decimal_mark and "," in text:
        raise ValidationError(
            _("Is “%(text)s” %(grouped)s or %(decimal)s? Write it without the comma.")
            % {"text": text, "grouped": found[POINT], "decimal": found[COMMA]}
        )
    return found[decimal_mark or POINT]


def parse_whole_number(text: str) -> int:
    number = parse_number(text)
    if number != int(number):
        raise ValidationError(_("“%(text)s” is not a whole number.") % {"text": text})
    return int(number)


def parse_degrees(text: str, hemispheres: str = "nsew") -> float:
    """`27.81515`, `27°48'54.5" N`, `N 27 48.909`."""
    spelt = plain(text.replace("º", "°").replace("˚", "°")).lower()
    match = _DEGREES.fullmatch(spelt) if len(spelt) < 60 else None
    if match and not (match[1] and match[5]):
        parts = [Decimal(each.replace(",", ".")) for each in match.group(2, 3, 4) if each]
        side = match[1] or match[5] or "+"
        if side.isalpha() and side not in hemispheres:
            message = _("“%(text)s” is in the wrong column: latitude and longitude are swapped.")
            raise ValidationError(message % {"text": text})
        if all(part < 60 for part in parts[1:]) and all(p == int(p) for p in parts[:-1]):
            degrees = sum(part / 60**power for power, part in enumerate(parts))
            value = float(degrees) if len(parts) == 1 else round(float(degrees), 8)
            return value * _HEMISPHERES.get(side, -1 if side == "-" else 1)
    message = _("“%(text)s” is not degrees such as 27.81515 or 27°48'54.5\".")
    raise ValidationError(message % {"text": text})


def choice_parser(choices: Iterable[tuple[str, Any]]) -> Callable[[str], str]:
    """A parser that knows each choice by its key or its label, in any case."""
    pairs = list(choices)

    @lru_cache(maxsize=1)  # Labels are translated, which must wait until the apps are loaded.
    def keys() -> dict[str, str]:
        labels = {squash(str(label)): key for key, label in pairs}
        return labels | {squash(key): key for key, _label in pairs}

    def parse(text: str) -> str:
        if key := keys().get(squash(text)):
            return key
        raise not_one_of(text, [key for key, _label in pairs])

    return parse


def not_one_of(text: str, keys: Iterable[str]) -> ValidationError:
    message = _("“%(text)s” is not one of %(choices)s.")
    return ValidationError(message % {"text": text, "choices": ", ".join(keys)})


def split_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(";") if item.strip()]
