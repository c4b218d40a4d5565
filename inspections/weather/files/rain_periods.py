"""What a column of rain measures: the rain since the last value, a rate, or a running total."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from statistics import median_low

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.headings import Match
from common.tables.questions import Answers
from common.tables.spelling import plain
from common.tables.units import factor, split_bulk, unit_named

DAY, HOUR = timedelta(days=1), timedelta(hours=1)
AMOUNTS, RUNNING, PER_HOUR = "amounts", "running-total", "per-hour"
_LONG = re.compile(
    r"month|annual|year(?!\W*\d)|week|season|fortnight|dekad|pentad|मासिक|वार्षिक|साप्ताहिक"
)
_RUNNING = re.compile(r"accum|\bcum|running|\bsince\b|to date|counter|संचित|सञ्चित")
_WINDOW = re.compile(r"(?<![\d:.])(?<!at )([1-9]\d{0,2})[ -]?(h|hrs?|hours?|min\w*|days?)(?:ly)?\b")


def _length(count: int, unit: str) -> timedelta | None:
    hours = factor(unit, "h") if unit_named(unit) else None
    return timedelta(seconds=round(count * hours * 3600)) if hours else None


@dataclass(frozen=True)
class Period:
    """As a heading or a title states it."""

    window: timedelta | None = None  # `last 1 h`: what each value sums.
    per: timedelta | None = None  # `mm/h`.
    is_rate: bool = False
    is_running: bool = False
    is_long: bool = False  # More than a day.

    @classmethod
    def of(cls, match: Match, titles: Sequence[str] = ()) -> "Period":
        text, window = plain(match.text).lower().replace("_", " "), None
        if stated := _WINDOW.search(text):
            window = _length(int(stated[1]), unit_named(stated[2]))
        elif word := re.search(r"hourly|daily|दैनिक", text):
            window = HOUR if word[0] == "hourly" else DAY
        per = _length(*split_bulk(match.per)) if match.per else None
        is_running = bool(_RUNNING.search(text))
        is_long = not window and not is_running and bool(_LONG.search(text))
        is_long |= max(window or DAY, per or DAY) > DAY
        is_rate = bool(per or re.search(r"\brate\b|intensity", text))
        for title in () if window else titles:  # One can only raise a doubt.
            spelt = plain(title).lower()
            is_running |= bool(re.search(r"cumul|running total", spelt)) and not (
                _WINDOW.search(spelt) or re.search(r"hourly|daily", spelt)
            )
            is_rate |= not per and bool(re.search(r"intensity|mm ?(/|per) ?h", spelt))
        return cls(window, per, is_rate, is_running, is_long)

    @property
    def is_plain(self) -> bool:
        return not (self.is_long or self.is_rate or (self.is_running and not self.window))


def spacing_of(moments: list[datetime]) -> timedelta:
    return median_low([later - earlier for earlier, later in pairwise(sorted({*moments}))] or [DAY])


def check_period(
    period: Period, moments: list[datetime], heading: str, titles: list[str], answers: Answers
) -> None:
    """Refuse totals of more than a day, and sums that overlap."""
    spacing = spacing_of(moments)
    is_sparse = spacing > DAY * 4 and not period.window
    is_titled = any(_LONG.search(plain(title).lower()) for title in titles)
    if period.is_long or (is_sparse and is_titled):
        message = _(
            "“%(heading)s” holds totals of more than a day, such as monthly ones. They can’t show "
            "a storm. Load daily or hourly rain."
        )
        raise ValidationError(message % {"heading": heading}, code="columns")
    if period.window and spacing * 2 <= period.window < DAY:
        message = _("The sums under “%(heading)s” overlap, so they can’t be added up to days.")
        raise ValidationError(message % {"heading": heading}, code="columns")
    gaps = [(later - earlier).days for earlier, later in pairwise(sorted({*moments}))]
    if is_sparse and len(gaps) > 1 and all(28 <= gap <= 32 or gap in (365, 366) for gap in gaps):
        question = _(
            "“%(heading)s” has one value a month or a year. Such totals can’t be loaded. "
            "Is each the rain of one day?"
        )
        choices = {AMOUNTS: _("Yes: each fell on its day")}
        answers.ask("rain_values", question % {"heading": heading}, choices, is_of_layout=False)


def meaning_of(
    period: Period, values: list[Decimal], spacing: timedelta, heading: str, answers: Answers
) -> str:
    """Tell what the values are, given in the order of time. Unlike rain, a total seldom falls."""
    rises = sum(later > earlier for earlier, later in pairwise(values))
    falls = sum(later < earlier for earlier, later in pairwise(values))
    is_climbing = rises >= 3 and falls * 5 <= rises
    is_timed = spacing < DAY
    # "Accumulated for the last 1 h" starts afresh with each value.
    says_running = period.is_running and not (period.window and period.window <= spacing)
    given = answers.given.get("rain_values")
    if not given and period.per:
        return PER_HOUR
    if not given and says_running and is_climbing and is_timed and not period.window:
        return RUNNING
    is_doubtful = says_running and (falls * 2 <= rises or is_timed) and len(values) > 1
    is_doubtful |= is_climbing and rises >= 7 and not period.window
    if not (given or is_doubtful or period.is_rate):
        return AMOUNTS
    question = _("What are the values under “%(heading)s”?") % {"heading": heading}
    choices = {
        AMOUNTS: _("The rain since the value before"),
        RUNNING: _("A running total"),
        PER_HOUR: _("A rate, in mm per hour"),
    }
    return answers.ask("rain_values", question, choices) or AMOUNTS


def increases(totals: list[Decimal]) -> list[Decimal | None]:
    """The rain in each step of a running total. None where the total does not show it.

    A total that starts, or starts again, no higher than a step's rain was counted from zero.
    """
    steps = [later - earlier for earlier, later in pairwise(totals)]
    most = max(steps, default=Decimal(0))
    return [
        step if step is not None and step >= 0 else total if total <= most else None
        for total, step in zip(totals, [None, *steps], strict=True)
    ]
