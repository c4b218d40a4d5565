"""Saving gauges and readings."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.geodesy import checked_position
from common.history import History, delete_as, history_of, save_as
from common.locks import office_lock
from common.money import plain_number
from common.tables.values import parse_number, readings
from inspections.models import Cause, Gauge, RainReading, ScheduleRules, TimedRain
from inspections.rain_sums import records
from inspections.schedule.services.triggers import headline
from inspections.weather.models.rain import gauge_key
from inspections.weather.services.alarms import follow_rain
from inventory.access import require
from inventory.choices import Role
from inventory.models import Office, Person
from inventory.writing import NO_CHANGES, Changes, editing, lock_as

MISSING_WORDS = {"", "-", "–", "--", "dna", "na", "n/a", "#n/a", "nan", "null", "missing"}
MISSING_CODES = {Decimal(code) for code in ("-99", "-99.9", "-99.99", "-999", "-999.9", "-9999")}
TRACE_WORDS = {"t", "tr", "trace"}
MOST_MM = 2000  # Above any day's rain on record, so it is a code or a slip.


class RainAmount(NamedTuple):
    mm: Decimal
    is_trace: bool = False


def parse_rain(text: str, number: Callable[[str], Decimal] = parse_number) -> RainAmount | None:
    """Read an amount of rain or a trace. A missing reading is None."""
    word = text.strip().casefold()
    if word in MISSING_WORDS:
        return None
    if word in TRACE_WORDS:
        return RainAmount(Decimal(0), is_trace=True)
    if word.startswith(("-", "−")) and MISSING_CODES & set(readings(word).values()):
        return None
    return RainAmount(checked_mm(number(text)))


def checked_mm(mm: Decimal) -> Decimal:
    """Refuse an impossible amount, and round off the binary noise of a converted file."""
    if mm > MOST_MM:
        message = _("%(mm)s mm is more than has ever fallen in a day. Leave a missing value empty.")
        raise ValidationError(message % {"mm": plain_number(mm)})
    if mm <= Decimal("-0.005"):
        raise ValidationError(_("Rain can’t be negative. Leave a missing value empty."))
    return abs(mm).quantize(Decimal("0.01"), ROUND_HALF_UP)


def check_day(rules: ScheduleRules, day: date) -> None:
    if day > rules.rain_day(timezone.now()):
        message = _("%(date)s is in the future. Give the Western date of the reading.")
        raise ValidationError({"date": message % {"date": western_text(day)}})


def doubt(rules: ScheduleRules, reading: RainReading) -> str:
    """Word a warning for a high value. It is never clipped: storms are what we are here for."""
    if reading.rain_mm < rules.doubtful_mm:
        return ""
    return _("%(reading)s is unusually high. It is kept as it is; check it.") % {
        "reading": headline(reading)
    }


def prepare_gauge(gauge: Gauge) -> None:
    """Check and normalise a gauge with no query, for a form, the API or a loaded row."""
    gauge.code, gauge.name = gauge.code.strip(), gauge.name.strip()
    gauge.key = gauge_key(gauge.code)
    position = checked_position(gauge.latitude, gauge.longitude)
    gauge.latitude, gauge.longitude = position or (None, None)
    gauge.clean_fields(exclude=["office", "key"])


def save_gauge(actor: Person | None, gauge: Gauge, changes: Changes = NO_CHANGES) -> Gauge:
    """Add or change a gauge, and bring its storms' tasks up to date.

    `tied_sites` among the changes replaces the sites that it covers however far away they are.
    """
    fields = dict(changes)
    sites = fields.pop("tied_sites", None)
    # A reason makes a new version, which a change of the ties alone would not.
    is_retied = sites is not None and gauge.pk and set(sites) != set(gauge.tied_sites.all())
    reason = _("Its tied sites were changed") if is_retied else ""
    with transaction.atomic():
        with editing(actor, gauge, Role.ENGINEER, fields, reason):
            if gauge.is_modelled:
                raise ValidationError(_("A model cell is kept by its feed."))
            prepare_gauge(gauge)
            if gauge.office.gauges.filter(key=gauge.key).exclude(pk=gauge.pk).exists():
                raise ValidationError({"code": _("A gauge with this code exists.")})
        if sites is not None:
            if any(site.road.office_id != gauge.office_id for site in sites):
                raise ValidationError({"tied_sites": _("A gauge covers only its office’s sites.")})
            gauge.tied_sites.set(sites)
    follow_rain(gauge.office)
    return gauge


@transaction.atomic
def delete_gauge(actor: Person | None, gauge: Gauge) -> None:
    lock_as(actor, gauge, Role.ENGINEER)
    if gauge.is_read or Cause.objects.filter(gauge=gauge).exists():
        raise ValidationError(_("This gauge has been read. Mark it as not in use instead."))
    delete_as(gauge, actor)


def history_of_gauge(gauge: Gauge) -> History:
    """List a gauge's own changes, and the readings that were corrected or taken away."""
    parts = [model.history.filter(gauge_id=gauge.pk) for model in (RainReading, TimedRain)]
    revised = (rows.filter(id__in=rows.exclude(history_type="+").values("id")) for rows in parts)
    return history_of(gauge.history, *revised)


def record_rain(
    actor: Person | None, office: Office, day: date, amounts: Mapping[Gauge, RainAmount | None]
) -> list[RainReading]:
    """Save one morning's readings, and open or cancel their tasks. None takes a reading away.

    Returns those that are new or changed.
    """
    require(actor, Role.INSPECTOR, office)
    check_day(ScheduleRules.of(office), day)
    if any(gauge.is_modelled or gauge.office_id != office.pk for gauge in amounts):
        raise ValidationError(_("Only the office’s own gauges are read by hand."))
    changed = []
    with office_lock(office):
        for gauge, rain in amounts.items():
            reading = gauge.readings.filter(date=day).first() or RainReading(gauge=gauge, date=day)
            if rain is None:
                if reading.pk:
                    delete_as(reading, actor)
            elif not reading.pk or (reading.rain_mm, reading.is_trace, reading.is_partial) != (
                *rain,
                False,
            ):
                reading.rain_mm, reading.is_trace = rain
                reading.is_partial, reading.hours, reading.entered_at = False, {}, timezone.now()
                changed.append(save_as(reading, actor))
            records.note_change(gauge.pk, day)
    follow_rain(office)
    return changed
