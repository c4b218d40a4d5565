"""A row's date and time, which a file may hold in one column or in two."""

import re
from dataclasses import replace
from datetime import date, datetime, time

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.regional import Regional
from common.tables.columns import Cells, Column, Date, Rewrite, Typed
from common.tables.reading import Row
from common.tables.values import western_digits
from inventory.loading import columns

_CLOCK = re.compile(
    r"(?:[\d-]{10}[T ])?(\d{1,2})(?::(\d\d)(?::(\d\d)(?:\.\d+)?)?)? ?(?:([ap])\.?m\.?)?",
    re.IGNORECASE,
)


class TimeOfDay(Typed):
    """A column of times of day, each rewritten as `15:05:00`."""

    def is_blank(self, text: str) -> bool:
        return super().is_blank(text) or text.lower() == "unknown"

    def rewriter(self, cells: Cells) -> Rewrite:
        return lambda text: _parse_clock(text).isoformat()

    def explain(self) -> str:
        return _("The local time, such as 15:05")


def _parse_clock(text: str) -> time:
    if (match := _CLOCK.fullmatch(western_digits(text))) and (match[2] or match[4]):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4]:
            hour = hour % 12 + 12 * (match[4].lower() == "p") if 1 <= hour <= 12 else 24
        if hour < 24 and minute < 60 and second < 60:
            return time(hour, minute, second)
    raise ValidationError(_("“%(text)s” is not a time such as 15:05.") % {"text": text})


DATE = replace(
    columns.DATE,
    also=["incident date", "date of incident", "reading date", "date time", *columns.DATE.also],
    type=Date(keeps_time=True),
)
TIME = Column("time", also=["event time", "incident time", "reading time", "समय"], type=TimeOfDay())


def moment_of(row: Row, regional: Regional) -> tuple[date, time | None]:
    """Read a row's local date and time.

    A time column overrules the date's own clock, which catalogues fill with anything.
    Midnight in the date's column means that the time is not known.
    """
    moment = row.required("date", datetime.fromisoformat)
    if "time" in row.cells:
        return moment.date(), row.optional("time", time.fromisoformat)
    if moment.tzinfo:
        moment = regional.local(moment)
        return moment.date(), moment.time()
    return moment.date(), None if moment.time() == time.min else moment.time()
