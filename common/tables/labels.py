"""Taking a heading apart: `Rate (Rs. in lakh per km)` is a name, a unit, and what it is per."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from common.tables.spelling import words
from common.tables.units import COUNT, LUMP_SUM, MONEY, spell_signs, unit_named

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ASIDES = re.compile(
    r"\b(?:(?:incl|excl)\w*\.?|with(?:out)?|before|after)\s.*\b(?:vat|tax|contingenc\w+)\b.*"
    r"|[\s_](?:b\.?s|a\.?d)\.?$|\*|\bin figures?\b|अ(?:ङ्|ं)कमा"
    r"|(?<![a-z])(?:in )?(?:utc|gmt|npt|nst)(?: ?[+-][\d:]+)?$",
    re.IGNORECASE,
)
_PER = re.compile(
    r"(?:/|(?<![a-z])per(?![a-z])|प्रति)[\s_]*(\d+ ?)?"
    r"((?:(?:cu|sq|cubic|square)\.? )?[^\s()\[\]/]+)",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"tenths|hundreds|(?<![\d.])(0\.0*1|100?)(?![\d.]) ?[a-z]|[x×] ?10", re.I)
# Words in brackets that are known to be no unit.
_REMARK = re.compile(
    r"approx\w*|est|estimated?|avg|average|mean|sum|total|actual|optional|required|net|new|nos?"
    r"|numbers?|figures?|decimal|observed|measured|manual|revised|approved|district|daily|hourly"
    r"|from|if|at|to|for|as|of|incl\w*|excl\w*|h+|mm|vat|s|[lr]|अनुमानित|जम्मा"
)


class Label(NamedTuple):
    name: str
    unit: str = ""
    per: str = ""  # Such as `100 m2` or `h`.
    doubt: str = ""  # What stands where a unit would, and is none that we know.
    is_multiple: bool = False  # As in `0.1 mm` or `×10`.


def may_be_unit(text: str) -> bool:
    found = [word for word in words(text) if word != "in"]
    return 0 < len(found) <= 2 and not any(w[0].isdigit() or _REMARK.fullmatch(w) for w in found)


def _last_unit(found: list[str], *, is_bracketed: bool) -> tuple[str, int]:
    """The unit that ends these words, and how many of them it takes: `cu m` is two."""
    for size in (2, 1):
        text = "".join(found[-size:])
        if len(found) < size or (unit := unit_named(text)) in ("", COUNT, LUMP_SUM):
            continue
        is_a_word = text in ("day", "week", "second", "mile")
        is_measured = len(found) > size and found[-size - 1].isdigit() and text != "000"
        if is_bracketed or not is_a_word:  # Neither `Rain day` nor `Rain 24 h` is in hours or days.
            return "" if is_measured else unit, size
    return "", 0


def units_in(text: str) -> list[str]:
    found, units = words(spell_signs(text)), []
    is_alone = len(found) == 1
    while found:
        unit, size = _last_unit(found, is_bracketed=True)
        if unit and (is_alone or found[-size:] != ["in"]):
            units.append(unit)
        del found[-(size or 1) :]
    return units[::-1]


@lru_cache(maxsize=4096)
def _parse(text: str) -> Label:
    text = re.sub(r"(?i)कि\.\s?म[िी]\.?|\bk\.m\.?", " km ", spell_signs(text))
    per = ""
    for match in _PER.finditer(text):
        unit = "sec" if match[2] == "s" and match[0][0] == "/" else unit_named(match[2])
        unit = unit or next((each for each in ("month", "year") if each == match[2].lower()), "")
        if unit not in ("", MONEY) and (unit != COUNT or match[1]):
            per = f"{(match[1] or '').strip()} {unit}".strip()
            text = f"{text[: match.start()]} {text[match.end() :]}"
            break
    asides = _BRACKETS.findall(text)
    units = [unit for aside in asides for unit in units_in(aside)]
    doubts = [each for each in asides if not units_in(each) and may_be_unit(_ASIDES.sub("", each))]
    name = words(_ASIDES.sub(" ", _BRACKETS.sub(" ", text)))
    while (last := _last_unit(name, is_bracketed=False))[0]:
        if name[-last[1] :] != ["in"] or not units:
            units.append(last[0])
        del name[-last[1] :]
    unit = next((unit for unit in units if unit != MONEY), MONEY if units else "")
    is_multiple = any(map(_MULTIPLE.search, asides))
    return Label("".join(name), unit, per, next(iter(doubts), ""), is_multiple)


def parse_label(text: str) -> Label:
    return _parse(unicodedata.normalize("NFKC", text[:200]))
