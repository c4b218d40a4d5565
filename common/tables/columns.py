"""How a kind of file declares its columns. A column's type rewrites its cells in one spelling."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime, time
from decimal import Context, Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common.flags import with_flag
from common.regional import reader_uses_bikram_sambat
from common.tables.clocks import CLOCK, LOCAL, has_zone, iso_clock
from common.tables.dates import date_reader
from common.tables.questions import LEAVE_OUT, Answers, UnknownWord
from common.tables.sheets import Exact
from common.tables.spelling import plain, squash
from common.tables.units import MONEY, factor, hours_in, is_foreign, split_currency, split_unit
from common.tables.values import COMMA, POINT, not_one_of, parse_degrees, parse_number, readings

Rewrite = Callable[[str], str]
BLANKS = {"-", "--", "–", "—", "n/a", "na", "n.a.", "#n/a", "null", "nan", "none"}
# As ODK writes a position: latitude, longitude, altitude and accuracy.
GEOPOINT = re.compile(r"(-?\d\d?\.\d+) (-?\d{1,3}\.\d+)(?: -?\d+(?:\.\d+)?){1,2}")


@dataclass(frozen=True)
class Cells:
    """One column of one sheet, as its type sees it."""

    column: "Column"
    heading: str
    unit: str  # As the heading or a title states it.
    texts: Collection[str]  # Each spelling once, less the empty one.
    answers: Answers
    decimal_marks: set[str] = field(default_factory=set)  # That the sheet's other numbers show.
    delimiter: str = ""
    remarks: Sequence[str] = ()  # The text of the titles, totals and notes around it.
    currency: str = ""  # A foreign one, that the heading or a title states.
    zone: str = ""  # Of its times, likewise.


class Text:
    """Kept as it is typed. The base of the other types."""

    unit = ""  # Of what it measures, where its column does not say.

    def rewriter(self, cells: Cells) -> Rewrite:
        """Decide what holds for the whole column, and return what rewrites one cell."""
        return str

    def is_blank(self, text: str) -> bool:
        return False

    def split(self, text: str) -> tuple[str, str] | None:
        """Where one cell holds this column's value and that of the column's `partner`."""
        return None

    def join(self, parts: Mapping[str, str]) -> str | None:
        """Where the file spreads one value over several columns, which differ in their unit."""
        return None

    def explain(self) -> str:
        """What to type, for the template."""
        return ""


class Typed(Text):
    def is_blank(self, text: str) -> bool:
        return len(text) < 5 and text.lower() in BLANKS


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these numbers can only have been written with."""
    marks: set[str] = set()
    for text in texts:
        typed = not isinstance(text, Exact) and ("," in text or "." in text)
        if typed and len(found := readings(split_unit(text)[0])) == 1:
            marks |= set(found)
    return marks


def _exchange_rate(code: str, cells: Cells) -> Decimal | None:
    """Asked for the file's first foreign currency. None for a second one."""
    answers = cells.answers
    question = _("The file has money in %(code)s. How many %(own)s is one %(code)s?")
    question %= {"code": code, "own": answers.currency or "Rs"}
    answer = answers.ask("exchange_rate", question, {})
    if answers.questions["exchange_rate"].text != question:
        return None
    found = readings(answer or "1")
    if (rate := found.get(POINT, found.get(COMMA, Decimal(0)))) <= 0:
        raise ValidationError(_("“%(text)s” is no rate of exchange.") % {"text": answer})
    if answer:
        answers.note(_("One %(code)s was taken as %(rate)s.") % {"code": code, "rate": rate})
    return rate


@dataclass(frozen=True)
class Number(Typed):
    """Becomes `1250.5`, in the column's `unit`. `words` are spellings such as `{"trace": "0"}`."""

    words: Mapping[str, str] = field(default_factory=dict)
    is_whole: bool = False
    keeps_percent: bool = False  # `5 %` becomes `5%`, for the loader to apply.

    def rewriter(self, cells: Cells) -> Rewrite:
        is_multiple = cells.unit not in ("", MONEY) and factor(cells.unit, MONEY)  # `Qty ('000)`.
        wanted = cells.column.unit or (MONEY if is_multiple else "")
        money = {text: self._money(text, cells) for text in cells.texts if wanted == MONEY}
        codes = dict.fromkeys(filter(None, (code for _digits, code in money.values())))
        rates = {code: _exchange_rate(code, cells) for code in codes}
        if money:
            cells = replace(cells, texts=[self._money(text, cells)[0] for text in cells.texts])
        mark = self._decimal_mark(cells)
        groups_by_comma = any(
            "," in text and set(readings(split_unit(text)[0])) == {POINT} for text in cells.texts
        )
        if wanted and cells.unit and (times := factor(cells.unit, wanted)) not in (1, None):
            message = _("The numbers under “%(heading)s” were multiplied by %(factor)s.")
            cells.answers.note(message % {"heading": cells.heading, "factor": f"{times:.12g}"})

        def rewrite(text: str) -> str:
            if self.words and (word := self.words.get(text.casefold())) is not None:
                return word
            if self.keeps_percent and text.endswith("%"):
                return f"{parse_number(text[:-1].strip(), mark):f}%"
            if wanted == "h" and (hours := _hours(text, cells.unit)) is not None:
                return f"{hours.normalize():f}"
            digits, code = self._money(text, cells) if wanted == MONEY else (text, "")
            digits, unit = split_unit(digits) if wanted else (digits, "")
            number = parse_number(digits, POINT if isinstance(text, Exact) else mark)
            if groups_by_comma and mark != COMMA and set(readings(digits)) == {COMMA}:
                message = _("“%(text)s” has a decimal comma, but its column groups with commas.")
                raise ValidationError(message % {"text": text})
            unit = wanted and (unit or cells.unit)
            times = factor(unit, wanted) if unit else Decimal(1)
            if times is None or (code and not rates.get(code)):
                message = _("“%(text)s” is in the wrong unit for this column.")
                raise ValidationError(message % {"text": text})
            if code:
                number = round(number * times * (rates[code] or 1), 2).normalize()
            elif unit:
                number = (number * times).normalize(Context(prec=18))  # A minute is 0.01666… h.
            return f"{round(number, 20).normalize() if abs(number) < 1e-4 else number:f}"

        return rewrite

    def _money(self, text: str, cells: Cells) -> tuple[str, str]:
        """The amount without its sign, and its currency if that is foreign."""
        sign = cells.answers.currency
        if text[0].isdigit() and text[-1].isdigit():
            return text, cells.currency
        digits, code = split_currency(text)
        if code:
            return digits, code if is_foreign(code, sign) else ""
        if sign and sign in text and not readings(text):
            return text.removeprefix(sign).removesuffix(sign).strip(), ""
        return text, cells.currency

    def _decimal_mark(self, cells: Cells) -> str:
        doubtful = [
            text
            for text in cells.texts
            if not isinstance(text, Exact)
            and re.search(r"[.,]\d{3}(?!\d)", text)
            and len(set(readings(split_unit(text)[0]).values())) > 1
        ]
        if not doubtful:
            return ""
        shown = decimal_marks(cells.texts) or cells.decimal_marks
        has_comma = any("," in text for text in doubtful)
        if not cells.answers.given.get("decimal_mark"):
            if len(shown) == 1:
                return next(iter(shown))
            if not has_comma and not shown and cells.delimiter != ";":
                return POINT
            is_countable = self.is_whole or cells.column.unit == MONEY  # Never three decimals.
            if is_countable and not shown and all("," in text for text in doubtful):
                return POINT
        found = readings(split_unit(doubtful[0])[0])
        question = _("Which number is “%(text)s” under “%(heading)s”?")
        question %= {"text": doubtful[0], "heading": cells.heading}
        choices = {
            POINT: _("%(number)s: the file has decimal points") % {"number": found[POINT]},
            COMMA: _("%(number)s: the file has decimal commas") % {"number": found[COMMA]},
        }
        return cells.answers.ask("decimal_mark", question, choices) or POINT

    def explain(self) -> str:
        return _("A whole number") if self.is_whole else _("A number")


def _hours(text: str, unit: str) -> Decimal | None:
    """Under a heading in minutes, a typed `5:30` may be either."""
    return None if ":" in text and unit not in ("", "h") else hours_in(text)


def _zoned(clock: str, cells: Cells) -> str:
    return clock + cells.zone if clock and not has_zone(clock) and cells.zone != LOCAL else clock


@dataclass(frozen=True)
class Date(Typed):
    """Becomes a Western `2026-10-21`, and `2026-10-21T03:00:00` if it `keeps_time` and has one.

    Otherwise a moment in another zone becomes the office's day.
    """

    keeps_time: bool = False

    def rewriter(self, cells: Cells) -> Rewrite:
        read = date_reader(cells.texts, cells.answers, cells.heading)

        def rewrite(text: str) -> str:
            day, clock = read(text)
            clock = _zoned(clock, cells)
            if self.keeps_time:
                return f"{day}{clock}"
            # Programs write a plain date as its midnight, in whatever zone.
            if not has_zone(clock) or clock.startswith(f"T{time.min}"):
                return str(day)
            if not cells.answers.time_zone:
                message = _("The day of “%(text)s” depends on the office. Say which office.")
                raise ValidationError(with_flag(message % {"text": text}, "--office"))
            moment = datetime.fromisoformat(f"{day}{clock}")
            return str(moment.astimezone(ZoneInfo(cells.answers.time_zone)).date())

        return rewrite

    def explain(self) -> str:
        if reader_uses_bikram_sambat():
            return _("A date such as 2026-10-21, or 2083-07-04 in Bikram Sambat")
        return _("A date such as 2026-10-21")


class TimeOfDay(Typed):
    """Becomes `15:05:00`, with any zone that the cell, its heading or a title gives."""

    def is_blank(self, text: str) -> bool:
        return super().is_blank(text) or text.lower() == "unknown"

    def rewriter(self, cells: Cells) -> Rewrite:
        def rewrite(text: str) -> str:
            match = re.fullmatch(rf"(?:[\d-]{{10}}[t ])?{CLOCK}", plain(text[:80]).lower())
            if match and (clock := iso_clock(match)):
                return _zoned(clock, cells)
            raise ValidationError(_("“%(text)s” is not a time such as 15:05.") % {"text": text})

        return rewrite

    def explain(self) -> str:
        return _("The local time, such as 15:05")


@dataclass(frozen=True)
class Degrees(Typed):
    """Becomes decimal degrees. Metres on a grid stay, for the reader to convert as a pair."""

    hemispheres: str

    def rewriter(self, cells: Cells) -> Rewrite:
        def rewrite(text: str) -> str:
            try:
                return f"{Decimal(str(parse_degrees(text, self.hemispheres))):f}"
            except ValidationError:
                if found := readings(text):
                    return f"{found.get(POINT, found.get(COMMA)):f}"
                raise

        return rewrite

    def split(self, text: str) -> tuple[str, str] | None:
        if point := GEOPOINT.fullmatch(text):
            return point[1], point[2]
        for between in (r"\s*;\s*", r",\s+", r"(?<=[NSns])[\s,]*(?=\d)", r"\s+", ","):
            parts = re.split(between, text.strip("()"))
            if len(parts) == 2 and all(re.search(r"\d[.,°]", part) for part in parts):
                return parts[0], parts[1]
        return None

    def explain(self) -> str:
        return _("Degrees, such as 27.81515 or 27°48'54.5\"")


@dataclass(frozen=True)
class Words(Typed):
    """Becomes the key of a choice, or keys joined by `;`. `also` has other names, by key."""

    choices: Sequence[tuple[Any, Any]]
    also: Mapping[Any, Sequence[str]] = field(default_factory=dict)
    is_list: bool = False
    keeps_unknown: bool = False  # Leaves it to the loader to refuse an unknown word.
    blanks: Sequence[str] = ("nil", "no", "छैन")  # Words that mean none of the choices.

    def is_blank(self, text: str) -> bool:
        is_blank = super().is_blank(text) or text.lower() in self.blanks
        return is_blank and all(text.lower() != str(key).lower() for key, _label in self.choices)

    def rewriter(self, cells: Cells) -> Rewrite:
        labels = {str(key): str(label) for key, label in self.choices}
        known = {squash(label): key for key, label in labels.items()}
        known |= {squash(name): str(key) for key, names in self.also.items() for name in names}
        known |= {squash(key): key for key in labels}
        told = {squash(word): key for word, key in cells.answers.words.items()}

        def look_up(text: str) -> str | None:
            if text in labels:
                return text
            if key := self.find(text, known):
                return key
            answer = told.get(squash(text), "")
            answer = answer if answer in labels or answer == LEAVE_OUT else ""
            cells.answers.meet(UnknownWord(cells.column.name, text, labels, answer))
            if not answer and not self.keeps_unknown:
                raise not_one_of(text, labels)
            return None if answer == LEAVE_OUT else answer or text

        def rewrite(text: str) -> str:
            items = [text]
            if self.is_list and not self.find(text, known):
                items = re.split(r"[;,/&+|\n]|\s(?:and|with|र|तथा)\s", text, flags=re.I)
                items = [each for item in items for each in run_together(item)]
            return ";".join(filter(None, (look_up(each.strip()) for each in items if squash(each))))

        def run_together(text: str) -> list[str]:
            """A survey app joins the choices with spaces: `rockfall debris flow`."""
            rest, items = text.split(), []
            while rest and len(rest) < 60 and squash(text) not in told:
                starts = [" ".join(rest[:size]) for size in range(min(len(rest), 6), 0, -1)]
                item = next((each for each in starts if self.find(each, known)), "")
                if not item:
                    break
                items.append(item)
                del rest[: len(item.split())]
            return [text] if rest else items

        return rewrite

    def find(self, text: str, known: Mapping[str, str]) -> str | None:
        name = plain(text)
        if re.search(r"\d", name) and not re.search(r"[^\W\d]", name):
            name = re.sub(r"[.,]0*$", "", name)  # 3.0 is 3, but neither 1.2 nor -3 is a choice.
            return known.get(name)
        name = squash(name)
        return known.get(name) or known.get(name.removesuffix("s")) or known.get(f"{name}s")

    def explain(self) -> str:
        keys = ", ".join(str(key) for key, _label in self.choices)
        message = (
            _("Any of these, joined by “;”: %(keys)s") if self.is_list else _("One of: %(keys)s")
        )
        return message % {"keys": keys}


@dataclass(frozen=True)
class Column:
    name: str
    is_required: bool = False
    _: KW_ONLY
    label: StrOrPromise = ""
    also: Sequence[str] = ()  # Its other headings, the likeliest first. Leave the unit out.
    type: Text = field(default_factory=Text)
    unit: str = ""  # Of a Number, such as `mm`, `m3`, `h` or `money`. Others are converted to it.
    takes_per: bool = False  # Its loader reads `Table.per`, as in `Rate per 100 m2`.
    adds_up: bool = False  # A total below it is checked against its rows.
    repeats: bool = False  # People write it once for several rows, or use ditto marks.
    partner: str = ""  # The column that one cell may hold as well: `11+280 to 11+340`.
    is_implied: bool = False  # Though required, its loader may find it in a title or another cell.
    is_extra: bool = False  # Read to check or explain the others. No template or export has it.

    @property
    def unit_key(self) -> str:
        """Of the question of its unit: `offset_unit`."""
        return re.sub(rf"_(?:{self.unit}|hours)$", "", self.name) + "_unit"


LATITUDE = Column(
    "latitude",
    also=[
        *["lat", "latitude n", "gps latitude", "gps lat", "lat dd", "अक्षांश", "northing", "north"],
        *["y", "y coordinate", "point y", "coordinates", "gps", "lat long", "lat lon", "position"],
    ],
    type=Degrees("ns"),
    partner="longitude",
)
LONGITUDE = Column(
    "longitude",
    also=[
        *["lon", "long", "lng", "longitude e", "gps longitude", "gps long", "gps lon", "lon dd"],
        *["देशान्तर", "easting", "east", "x", "x coordinate", "point x"],
    ],
    type=Degrees("ew"),
)
