"""Dates as they are typed. A column's order and calendar are decided once, for all of it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

import nepali_datetime
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.flags import with_flag
from common.tables.clocks import CLOCK, iso_clock
from common.tables.questions import Answers
from common.tables.spelling import plain, words

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-first", "month-first", "year-first"
WESTERN, BIKRAM_SAMBAT, BOTH = "western", "bikram-sambat", "both"
SERIAL_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001
# A year this far ahead is no Western one. Bikram Sambat runs 56 or 57 years ahead.
YEARS_AHEAD = 15
LAST_BS_YEAR = 2100
_WESTERN_MONTHS = [
    "january jan जनवरी",
    "february feb फेब्रुअरी",
    "march mar मार्च",
    "april apr अप्रिल",
    "may मे",
    "june jun जुन",
    "july jul जुलाई",
    "august aug अगस्ट",
    "september sep sept सेप्टेम्बर",
    "october oct अक्टोबर",
    "november nov नोभेम्बर",
    "december dec डिसेम्बर",
]
_BS_MONTHS = [
    "baisakh baishakh baisakha vaisakh vaishakh बैशाख वैशाख बैसाख",
    "jestha jeth jeshtha jyestha jyeshtha जेठ जेष्ठ ज्येष्ठ",
    "asar ashar asadh ashadh ashad aashadh असार आषाढ अषाढ",
    "shrawan srawan shravan saun sawan साउन श्रावण",
    "bhadra bhadau भदौ भाद्र",
    "asoj ashoj ashwin aswin असोज आश्विन",
    "kartik kattik कार्तिक कात्तिक",
    "mangsir mangshir marga मंसिर मङ्सिर मंसीर मार्ग",
    "poush paush push pus पुस पुष पौष",
    "magh माघ",
    "falgun phalgun fagun phagun फागुन फाल्गुन फाल्गुण",
    "chaitra chait चैत चैत्र",
]
_MONTHS = {
    name: (number, calendar)
    for calendar, months in [(WESTERN, _WESTERN_MONTHS), (BIKRAM_SAMBAT, _BS_MONTHS)]
    for number, names in enumerate(months, 1)
    for name in names.split()
}
_ERAS = {
    BIKRAM_SAMBAT: re.compile(
        r"(?<![a-z])b\.? ?s(?![a-z])\.?|[वब]ि\.? ?सं\.?|bikram sambat|provisional"
    ),
    WESTERN: re.compile(r"(?<![a-z])a\.? ?d(?![a-z])\.?|ई\.? ?सं\.?|सन्"),
}
_FILLERS = re.compile(
    r"(?<=\d)(?:st|nd|rd|th)\b|\bof\b|गते|साल|"
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b"
)
_CLOCK = re.compile(rf"(?:t|,? |, ){CLOCK}$")


class Spelt(NamedTuple):
    """A date's parts, in each order that its spelling allows."""

    orders: dict[str, tuple[int, int, int]]  # Year, month and day.
    calendar: str = ""  # Where the cell itself says.
    clock: str = ""  # Such as `T03:00:00Z`.

    @property
    def year(self) -> int:
        return next(iter(self.orders.values()))[0]


def stated_calendar(text: str) -> str:
    spelt = plain(text).lower().replace("_", " ")
    return next((name for name, era in _ERAS.items() if era.search(spelt)), "")


def _spell(text: str) -> Spelt | None:
    if len(text) > 80:
        return None
    if iso := re.fullmatch(r"([0-9]{4})-([0-9]{2})-([0-9]{2})", text):
        return Spelt({YEAR_FIRST: (int(iso[1]), int(iso[2]), int(iso[3]))})
    rest, calendar = plain(text).lower(), stated_calendar(text)
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", rest):
        seconds = round(float(rest.replace(",", ".")) * 86400)
        moment = SERIAL_ZERO + timedelta(seconds=seconds)
        clock = f"T{moment.time()}" if seconds % 86400 else ""
        return Spelt({YEAR_FIRST: (moment.year, moment.month, moment.day)}, clock=clock)
    if calendar:
        rest = _ERAS[calendar].sub(" ", rest).strip()
    clock = ""
    if match := _CLOCK.search(rest):
        if (shown := iso_clock(match)) is None:
            return None
        rest, clock = rest[: match.start()], f"T{shown}"
    rest = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", rest)
    parts = words(re.sub(r"(\d+)", r" \1 ", _FILLERS.sub(" ", rest)))
    numbers = [part for part in parts if part.isdecimal() and len(part) <= 4]
    names = [_MONTHS[part] for part in parts if part in _MONTHS]
    if len(parts) != 3 or len(numbers) + len(names) != 3 or len(names) > 1:
        return None
    if names:
        month, calendar = names[0]
        first, last = numbers
        is_year_first = len(first) > 2 or (len(last) <= 2 and int(first) > 32)
        year, day = (first, last) if is_year_first else (last, first)
        return Spelt({YEAR_FIRST: (int(year), month, int(day))}, calendar, clock)
    a, b, c = map(int, numbers)
    if len(numbers[0]) > 2 or a > 32:
        return Spelt({YEAR_FIRST: (a, b, c)}, calendar, clock)
    if len(numbers[2]) < 2:
        return None
    orders = {DAY_FIRST: (c, b, a), MONTH_FIRST: (c, a, b)}
    if len(numbers[2]) == 2:
        orders[YEAR_FIRST] = (a, b, c)
    return Spelt(orders, calendar, clock)


def _day(parts: tuple[int, int, int], calendar: str, this_year: int) -> date | None:
    year, month, day = parts
    if year < 100:
        is_last_century = calendar == WESTERN and year + 2000 > this_year + YEARS_AHEAD
        year += 1900 if is_last_century else 2000
    with suppress(ValueError, OverflowError, IndexError):
        if calendar == BIKRAM_SAMBAT:
            converted: date = nepali_datetime.date(year, month, day).to_datetime_date()
            return converted
        if year >= 1000:
            return date(year, month, day)
    return None


def _not_a_date(text: str) -> ValidationError:
    return ValidationError(_("“%(text)s” is not a date such as 2026-10-21.") % {"text": text})


def parse_date(text: str) -> date:
    """One date by itself, which is Western unless it says otherwise."""
    spelt = _spell(text)
    if spelt is None:
        raise _not_a_date(text)
    this_year = timezone.now().year
    days = {_day(parts, spelt.calendar or WESTERN, this_year) for parts in spelt.orders.values()}
    found = [day for day in days if day]
    if len(found) > 1:
        message = _("“%(text)s” can be read as several dates. Write it as 2026-10-21.")
        raise ValidationError(message % {"text": text})
    if not found:
        raise _not_a_date(text)
    return found[0]


def date_reader(
    cells: Iterable[str], answers: Answers, heading: str = ""
) -> Callable[[str], tuple[date, str]]:
    """A parser for this column's cells, which gives the date and any time, as in ISO 8601."""
    column = _DateColumn(cells, answers, heading)
    return column.read


class _DateColumn:
    def __init__(self, cells: Iterable[str], answers: Answers, heading: str) -> None:
        self.answers, self.heading = answers, heading
        self.this_year = timezone.now().year
        self.spelt = {text: spelt for text in cells if text and (spelt := _spell(text))}
        self.calendar = self._choose_calendar()
        self.order = self._choose_order()
        if any(self._calendar_of(spelt) == BIKRAM_SAMBAT for spelt in self.spelt.values()):
            message = _("The dates under “%(heading)s” were read as Bikram Sambat.")
            answers.note(message % {"heading": heading})

    def _seems(self, spelt: Spelt) -> str:
        """The calendar that the year points to, or "" for a short year that fits both."""
        if spelt.year < 100:
            return WESTERN if spelt.year + 2000 <= self.this_year + YEARS_AHEAD else ""
        is_ahead = self.this_year + YEARS_AHEAD < spelt.year <= LAST_BS_YEAR
        return BIKRAM_SAMBAT if is_ahead else WESTERN

    def _choose_calendar(self) -> str:
        unmarked = {text: spelt for text, spelt in self.spelt.items() if not spelt.calendar}
        if not unmarked:
            return WESTERN
        seen = Counter(map(self._seems, unmarked.values()))
        stated = self.answers.given.get("calendar") or stated_calendar(self.heading)
        if not stated and not self.answers.uses_bikram_sambat:
            return WESTERN
        if len(seen) == 1 and "" not in seen:
            return stated or next(iter(seen))
        choices = {
            WESTERN: _("Western (AD)"),
            BIKRAM_SAMBAT: _("Bikram Sambat (BS)"),
            BOTH: _("Both: each by its year"),
        }
        example = next(text for text, spelt in unmarked.items() if self._seems(spelt) != WESTERN)
        question = _("In which calendar are dates such as “%(text)s”?") % {"text": example}
        answer = self.answers.ask(
            "calendar", question, choices, is_needed="" in seen and not stated
        )
        likelier = BIKRAM_SAMBAT if seen[BIKRAM_SAMBAT] > seen[WESTERN] else WESTERN
        return stated or answer or likelier

    def _calendar_of(self, spelt: Spelt) -> str:
        if self.calendar == BOTH:
            return spelt.calendar or self._seems(spelt) or BIKRAM_SAMBAT
        return spelt.calendar or self.calendar

    def _days(self, spelt: Spelt) -> dict[str, date]:
        calendar = self._calendar_of(spelt)
        days = {o: _day(parts, calendar, self.this_year) for o, parts in spelt.orders.items()}
        return {order: day for order, day in days.items() if day}

    def _choose_order(self) -> str:
        doubtful = {t: self._days(s) for t, s in self.spelt.items() if len(s.orders) > 1}
        doubtful = {text: days for text, days in doubtful.items() if days}
        if not doubtful:
            return self.answers.given.get("date_order", DAY_FIRST)
        labels = {
            DAY_FIRST: _("Day first"),
            MONTH_FIRST: _("Month first"),
            YEAR_FIRST: _("Year first"),
        }
        fitting = [o for o in labels if all(o in days for days in doubtful.values())]
        if len(fitting) > 1 and not any("-" in text for text in doubtful):
            fitting = [o for o in fitting if o != YEAR_FIRST]  # Nobody means 2021 by 21/10/26.
        stated = re.search(r"\b(dd|mm|yy)(?:yy)?[-/. ](?:dd|mm)", self.heading.lower())
        order = {"dd": DAY_FIRST, "mm": MONTH_FIRST, "yy": YEAR_FIRST}[stated[1]] if stated else ""
        fitting = [order] if order in fitting else fitting
        compared = fitting or list(labels)
        example = next(
            (
                t
                for t, days in doubtful.items()
                if len({days[o] for o in compared if o in days}) > 1
            ),
            "" if fitting else next(iter(doubtful)),
        )
        if not example:
            order = self.answers.given.get("date_order") or fitting[0]
            message = _("The dates under “%(heading)s” were read this way: %(order)s.")
            self.answers.note(message % {"heading": self.heading, "order": labels[order].lower()})
            return order
        possible = [o for o in compared if any(o in days for days in doubtful.values())]
        choices = {
            o: f"{labels[o]}: {doubtful[example][o]:%d %B %Y}"
            if o in doubtful[example]
            else labels[o]
            for o in possible
        }
        question = (
            _("Is the day or the month first in dates such as “%(text)s”?")
            if fitting
            else _("Some dates have the day first and some the month. Which is “%(text)s”?")
        )
        return self.answers.ask("date_order", question % {"text": example}, choices) or possible[0]

    def read(self, text: str) -> tuple[date, str]:
        spelt = self.spelt.get(text) or _spell(text)
        if spelt is None:
            raise _not_a_date(text)
        if (
            not spelt.calendar
            and self.answers.uses_bikram_sambat
            and not self.answers.given.get("calendar")
            and self.calendar != BOTH
            and self._seems(spelt) not in ("", self.calendar)
        ):
            message = _(
                "“%(text)s” is in the future, or not in the calendar of the rest of its column. "
                "If the file mixes calendars, say so."
            )
            raise ValidationError(with_flag(message % {"text": text}, "--calendar both"))
        days = self._days(spelt)
        if day := days.get(self.order if len(spelt.orders) > 1 else YEAR_FIRST):
            return day, spelt.clock
        if days:
            message = _("“%(text)s” is no date when read %(order)s, as its column is.")
            raise ValidationError(message % {"text": text, "order": self.order})
        raise _not_a_date(text)
