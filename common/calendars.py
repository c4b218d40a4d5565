"""Western and Bikram Sambat (BS) dates. Only Western dates are stored."""

from datetime import date

import nepali_datetime
from django.utils.dateformat import format as format_date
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
    """Year, month and day, or None outside the tables (1975 to 2100 BS)."""
    try:
        converted = nepali_datetime.date.from_datetime_date(day)
    except (OverflowError, ValueError):
        return None
    return converted.year, converted.month, converted.day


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
    """The date in each calendar that the office uses: `25 Apr 2015 (12 Baisakh 2072 BS)`."""
    second = bikram_sambat_text(day) if regional.uses_bikram_sambat else ""
    return f"{western_text(day)} ({second})" if second else western_text(day)


def fiscal_year(day: date, regional: Regional) -> int:
    """The year, in the office's calendar, in which the fiscal year that holds `day` starts."""
    converted = to_bikram_sambat(day) if regional.uses_bikram_sambat else None
    year, month = converted[:2] if converted else (day.year, day.month)
    return year if month >= regional.fiscal_year_start_month else year - 1


def fiscal_year_text(year: int, regional: Regional) -> str:
    if regional.fiscal_year_start_month == 1:
        return str(year)
    return f"{year}/{(year + 1) % 100:02d}"
