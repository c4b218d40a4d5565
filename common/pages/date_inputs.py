"""Date widgets, with a second box for a reader whose office uses Bikram Sambat (BS)."""

import json
import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common import calendars
from common.regional import reader_uses_bikram_sambat
from common.tables.spelling import plain

# BS runs 56 or 57 years ahead, so a year tells when it is in the wrong box.
LEAST_BS_LEAD = 11
MOST_WESTERN_LEAD = 30
_TYPED = re.compile(r"(\d{4}) ?[-/.।] ?(\d\d?) ?[-/.।] ?(\d\d?)(?: (\d\d?):(\d\d))?")


def _year_limits() -> dict[str, int]:
    year = timezone.now().year
    return {"first_bs_year": year + LEAST_BS_LEAD, "last_western_year": year + MOST_WESTERN_LEAD}


def picker_table() -> dict[str, Any]:
    """Return all that common/two_dates.js knows of the calendar."""
    return calendars.bikram_sambat_table() | _year_limits()


class Unread(str):
    """A value that no date field accepts. It keeps both boxes as typed, and the cause."""

    western: str
    typed: str
    cause: str


class DateInput(forms.DateInput):
    """Whichever box is filled, the field gets a Western date."""

    input_type = "date"
    template_name = "common/date_input.html"
    keeps_time = False

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M" if self.keeps_time else "%Y-%m-%d")

    def use_required_attribute(self, initial: Any) -> bool:
        """Leave `required` off. Either box will do, which the attribute can't say."""
        return not reader_uses_bikram_sambat() and super().use_required_attribute(initial)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        unread = value if isinstance(value, Unread) else None
        context = super().get_context(name, unread.western if unread else value, attrs)
        if reader_uses_bikram_sambat():
            context |= {
                "table": json.dumps(picker_table()),
                "unread": unread,
                "is_required": self.is_required,
                "keeps_time": self.keeps_time,
            }
        return context

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return name not in data and f"{name}_bs" not in data

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        given, typed = data.get(name), plain(data.get(f"{name}_bs") or "")
        western = given if isinstance(given, str) else ""
        try:
            if not typed:
                _check_western(western)
                return given
            converted = self._convert(typed)
            # With no script the Western box still holds what the page was sent with.
            if western not in ("", converted, data.get(f"{name}_was")):
                raise ValidationError(_("The two boxes hold different days. Empty one of them."))
        except ValidationError as error:
            unread = Unread(f"? {typed or western}")
            unread.western, unread.typed, unread.cause = western, typed, error.messages[0]
            return unread
        return converted

    def _convert(self, typed: str) -> str:
        match = _TYPED.fullmatch(typed)
        if not match or bool(match[4]) != self.keeps_time:
            example = "2083-09-24 14:30" if self.keeps_time else "2083-09-24"
            raise ValidationError(_("Write it as %(example)s.") % {"example": example})
        year, month, day = map(int, match.groups()[:3])
        if year < _year_limits()["first_bs_year"]:
            raise ValidationError(
                _("%(year)s looks like a Western year. Use the other box.") % {"year": year}
            )
        converted = calendars.from_bikram_sambat(year, month, day)
        return f"{converted}T{match[4]:0>2}:{match[5]}" if self.keeps_time else str(converted)


class MomentInput(DateInput):
    """A date and a local time. Its view sets the office's zone."""

    input_type = "datetime-local"
    keeps_time = True


def _check_western(text: str) -> None:
    year = re.match(r"\d{4}(?=-)", text)
    if year and int(year[0]) > _year_limits()["last_western_year"] and reader_uses_bikram_sambat():
        raise ValidationError(
            _("%(year)s looks like a Bikram Sambat year. Use the BS box.") % {"year": year[0]}
        )
