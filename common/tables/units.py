"""The units and currencies that people write, and conversion between them."""

import re
import unicodedata
from decimal import Decimal

from common.tables.spelling import plain, words

MONEY = "money"
COUNT, LUMP_SUM = "no", "LS"
# By measure: each unit's size, and its other spellings with no spaces or dots.
_MEASURES = {
    "length": {
        "mm": ("0.001", "millimetre millimeter मिमि मिमी मिलिमिटर"),
        "cm": ("0.01", "centimetre centimeter सेमि सेमी"),
        "m": ("1", "metre meter mtr rm rmt runningmetre runningmeter मि मिटर मी रमि"),
        "km": ("1000", "kms kilometre kilometer किमि किमी किलोमिटर"),
        "in": ("0.0254", "inch inches इन्च"),
        "ft": ("0.3048", "feet foot rft फिट"),
        "yd": ("0.9144", "yds yard गज"),
        "mile": ("1609.344", "mi माइल"),
    },
    "area": {
        "m2": ("1", "sqm squaremetre squaremeter वमि वमी वर्गमिटर"),
        "ft2": ("0.09290304", "sft sqft squarefeet squarefoot वफि वर्गफिट"),
    },
    "volume": {
        "m3": ("1", "cum cubicm cubicmetre cubicmeter घमि घमी घनमिटर"),
        "ft3": ("0.028316846592", "cft cuft cubicft cubicfeet cubicfoot घफि घनफिट"),
        "yd3": ("0.764554857984", "cuyd cubicyard"),
        "litre": ("0.001", "liter ltr लिटर"),
    },
    "mass": {"kg": ("1", "kgs kilogram केजी किलो"), "tonne": ("1000", "ton टन")},
    "time": {
        "sec": ("1", "second"),
        "min": ("60", "mins minute मिनेट"),
        "h": ("3600", "hr hrs hour घण्टा"),
        "day": ("86400", "days दिन"),
        "week": ("604800", "हप्ता"),
    },
    MONEY: {
        MONEY: ("1", ""),
        "thousand": ("1000", "000 000s 1000 हजार हजारमा"),
        "lakh": ("100000", "lac lacs लाख लाखमा"),
        "million": ("1000000", "mn मिलियन"),
        "crore": ("10000000", "cr करोड करोडमा"),
        "billion": ("1000000000", "bn अर्ब"),
    },
    "angle": {"deg": ("1", "° degree dd dms डिग्री")},
    "gradient": {"mm/m": ("1", ""), "%": ("10", "percent percentage प्रतिशत")},
    "discharge": {
        "L/min": ("1440", "lpm lit/min litre/min litres/min liter/min liters/min"),
        "L/s": ("86400", "lps l/sec lit/s lit/sec litre/s litres/s"),
        "m3/h": ("24000", "m3/hr cum/hr"),
        "m3/day": ("1000", "m3/d cum/day"),
    },
    "count": {COUNT: ("1", "nos nr number each ea pc pcs वटा गोटा")},
    "lump sum": {LUMP_SUM: ("1", "lumpsum lump sum ps provisionalsum job एकमुष्ट एकमुष्ठ")},
}
RUPEES = "Rs"  # Of whichever country the office is in.
_CURRENCIES = {
    RUPEES: "rs rupee rupees रु रू रुपैयाँ",
    "NPR": "npr nrs नेरु नेरू",
    "INR": "inr irs ₹ भारु भारू",
    "USD": "usd $ dollar dollars डलर",
    "EUR": "eur € euro euros",
    "GBP": "gbp £",
    "JPY": "jpy ¥ yen",
    "CNY": "cny rmb yuan",
} | {code: code.lower() for code in ("AED", "AUD", "BDT", "BTN", "CAD", "CHF", "KRW", "LKR", "PKR")}
_RUPEES = ("NPR", "INR", "LKR", "PKR")
_CODES = {name: code for code, names in _CURRENCIES.items() for name in names.split()}
_SIGN = re.compile(r"(?:\bUS ?)?([$€£¥₹])", re.I)
_UNITS = {
    unit: (measure, Decimal(size))
    for measure, units in _MEASURES.items()
    for unit, (size, _names) in units.items()
}
_SPELLINGS = {
    name: unit
    for units in _MEASURES.values()
    for unit, (_size, names) in units.items()
    for name in [unit.casefold(), *names.split()]
} | dict.fromkeys(_CODES, MONEY)
_CLOCK_TIME = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?:h|hrs?|hours?)?")
_TERM = re.compile(r"(\d{1,6}(?:\.\d{1,6})?) ?([^\d\s,]*)[ ,]*(?:and |र )?")


def _key(text: str) -> str:
    return re.sub(r"[\s.^()\[\]'’]", "", unicodedata.normalize("NFKC", text)).casefold()


def unit_named(text: str) -> str:
    """`Cu. m` and `m³` are `m3`. Any currency is `money`, and an unknown word is ""."""
    key = _key(text)
    return _SPELLINGS.get(key) or (_SPELLINGS.get(key[:-1], "") if key[3:].endswith("s") else "")


def is_same_unit(first: str, second: str) -> bool:
    return (unit_named(first) or _key(first)) == (unit_named(second) or _key(second))


def units_like(unit: str) -> list[str]:
    """Those that measure the same thing."""
    return list(_MEASURES[_UNITS[unit][0]])


def factor(unit: str, wanted: str) -> Decimal | None:
    """What turns `unit` into `wanted`, or None where they measure different things."""
    (measure, size), (wanted_measure, wanted_size) = _UNITS[unit], _UNITS[wanted]
    return size / wanted_size if measure == wanted_measure else None


def split_unit(text: str) -> tuple[str, str]:
    """`8.5 m` is `8.5` and `m`."""
    if len(text) > 80 or text[-2:].lstrip(".,").isdecimal():
        return text, ""
    match = re.fullmatch(r"(.*?\d) ?([^\d.,]\D*[23]?)", plain(text))
    unit = unit_named(match[2]) if match else ""
    return (match[1], unit) if match and unit and unit != MONEY else (text, "")


def split_bulk(text: str) -> tuple[int, str]:
    """`per 100 m²` is 100 and `m²`, and so is `%m²`."""
    text = re.sub(r"^% ?(?=[a-zA-Z])", "100 ", text)
    match = re.fullmatch(r"(?:per|प्रति|/)? ?([1-9][\d,]{0,6})? ?(\D.*)", text.strip(), re.I)
    return (int((match[1] or "1").replace(",", "")), match[2]) if match else (1, text)


def hours_in(text: str) -> Decimal | None:
    """`5:30`, `3 hr 30`, `3h 30m` or `1 day 6 hours`. None for anything else."""
    spelt = plain(text[:80]).lower()
    if clock := _CLOCK_TIME.fullmatch(spelt):
        return int(clock[1]) + Decimal(int(clock[2]) * 60 + int(clock[3] or 0)) / 3600
    terms = _TERM.findall(spelt)
    if len(terms) < 2 or _TERM.sub("", spelt):
        return None
    hours, before = Decimal(0), ""
    for number, name in terms:
        unit = {"d": "day", "m": "min", "": "min" if before == "h" else ""}.get(name)
        before = unit or unit_named(name)
        if not before or (size := factor(before, "h")) is None:
            return None
        hours += Decimal(number) * size
    return round(hours, 10)


def spell_signs(text: str) -> str:
    """`US$` becomes the word USD, since signs are lost where words are compared."""
    text = re.sub(r"(?i)\bindian (?:rupees?|rs\b\.?)|भा\. ?र[ुू]\.?", " INR ", text)
    return _SIGN.sub(lambda sign: f" {_CODES[sign[1]]} ", text)


def currencies_in(text: str) -> list[str]:
    found = words(re.sub(r"\d+", " ", spell_signs(text[:300])))
    return [_CODES[word] for word in found if word in _CODES]


def split_currency(text: str) -> tuple[str, str]:
    """`US$ 1,200` is `1,200` and `USD`."""
    match = re.fullmatch(r"([^\d\s.(+-]*)\.? ?(.*?) ?([^\d\s.)/-]*)", plain(spell_signs(text[:80])))
    if match and (code := _CODES.get(match[1].casefold())):
        return f"{match[2]} {match[3]}".strip(), code
    if match and not match[1] and (code := _CODES.get(match[3].casefold())):
        return match[2], code
    return text, ""


def is_foreign(code: str, own_sign: str) -> bool:
    own = next(iter(currencies_in(own_sign)), own_sign or RUPEES)
    return code != own and (code, own) not in [("NPR", RUPEES), *((RUPEES, c) for c in _RUPEES)]
