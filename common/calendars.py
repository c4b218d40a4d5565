"""Western and Bikram Sambat (BS) dates. Only Western dates are stored."""

from datetime import date
from functools import cache
from itertools import pairwise
from typing import Any

import nepali_datetime
from django.core.exceptions import ValidationError
from django.utils.dateformat import format as format_date
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.regional import Regional

BS_MONTHS = [
    gettext_lazy("Baisakh"),
    gettext_lazy("Jestha"),
    gettext_lazy("Asar"),
    gettext_lazy("Shrawan"),
    gettext_lazy("Bhadra"),
    gettext_lazy("Asoj"),
    gettext_lazy("Kartik"),
    gettext_lazy("Mangsir"),
    gettext_lazy("Poush"),
    gettext_lazy("Magh"),
    gettext_lazy("Falgun"),
    gettext_lazy("Chaitra"),
]
# Month lengths are announced, not computed, and the published tables disagree from this year on.
FIRST_PROVISIONAL_BS_YEAR = 2084


def to_bikram_sambat(day: date) -> tuple[int, int, int] | None:
    """Return year, month and day, or None outside the tables (1975 to 2100 BS)."""
    try:
        converted = nepali_datetime.date.from_datetime_date(day)
    except (OverflowError, ValueError):
        return None
    return converted.year, converted.month, converted.day


@cache
def _month_lengths() -> dict[tuple[int, int], int]:
    """List the months' lengths. By BS year and month."""
    years = range(nepali_datetime.MINYEAR, nepali_datetime.MAXYEAR + 1)
    months = [(year, month) for year in years for month in range(1, 13)]
    starts = [nepali_datetime.date(*month, 1).toordinal() for month in months]
    ends = pairwise([*starts, nepali_datetime.date.max.toordinal() + 1])
    return {month: end - start for month, (start, end) in zip(months, ends, strict=True)}


def from_bikram_sambat(year: int, month: int, day: int) -> date:
    days = _month_lengths().get((year, month))
    if days is None:
        raise ValidationError(_("The calendar has no such month."))
    if not 1 <= day <= days:
        values = {"month": BS_MONTHS[month - 1], "year": year, "days": days}
        raise ValidationError(_("%(month)s %(year)s has %(days)s days.") % values)
    converted: date = nepali_datetime.date(year, month, day).to_datetime_date()
    return converted


def bikram_sambat_table() -> dict[str, Any]:
    """Return the calendar for scripts. `lengths` has a digit for each month: its days beyond 29."""
    return {
        "first_year": nepali_datetime.MINYEAR,
        "first_day": str(from_bikram_sambat(nepali_datetime.MINYEAR, 1, 1)),
        "lengths": "".join(str(days - 29) for days in _month_lengths().values()),
        "first_provisional_year": FIRST_PROVISIONAL_BS_YEAR,
        "months": [str(name) for name in BS_MONTHS],
        "weekdays": [str(WEEKDAYS_ABBR[day % 7]) for day in range(6, 13)],  # From Sunday.
    }


def western_text(day: date) -> str:
    return format_date(day, "j M Y")


def bikram_sambat_text(day: date) -> str:
    converted = to_bikram_sambat(day)
    if converted is None:
        return ""
    year, month, day_of_month = converted
    values = {"day": day_of_month, "month": BS_MONTHS[month - 1], "year": year}
    if year >= FIRST_PROVISIONAL_BS_YEAR:
        return _("%(day)s %(month)s %(year)s BS, provisional") % values
    return _("%(day)s %(month)s %(year)s BS") % values


def date_text(day: date, regional: Regional) -> str:
    """Write the date in each calendar that the office uses: `25 Apr 2015 (12 Baisakh 2072 BS)`."""
    second = bikram_sambat_text(day) if regional.uses_bikram_sambat else ""
    return f"{western_text(day)} ({second})" if second else western_text(day)


def fiscal_year(day: date, regional: Regional) -> int:
    """Return the year of the office's calendar when the fiscal year that holds `day` starts."""
    converted = to_bikram_sambat(day) if regional.uses_bikram_sambat else None
    year, month = converted[:2] if converted else (day.year, day.month)
    return year if month >= regional.fiscal_year_start_month else year - 1


def fiscal_year_text(year: int, regional: Regional) -> str:
    if regional.fiscal_year_start_month == 1:
        return str(year)
    return f"{year}/{(year + 1) % 100:02d}"
