"""The rule that a record's date is in the past."""

from datetime import date, datetime, time, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from inventory.models import Office

CLOCK_SLACK = timedelta(hours=1)  # A phone's clock may run fast.
EARLIEST_YEAR = 1900


def check_past(office: Office, day: date, at: time | None = None, field: str = "date") -> None:
    if day.year < EARLIEST_YEAR:
        raise ValidationError({field: _("This date is too long ago. Check the year.")})
    latest = office.regional.local(timezone.now() + CLOCK_SLACK).replace(tzinfo=None)
    if at and at.tzinfo:
        raise ValidationError({"time": _("Give the office’s local time, with no zone.")})
    if datetime.combine(day, at or time.min) > latest:
        raise ValidationError({field: _("This is in the future. Check the date and the time.")})
