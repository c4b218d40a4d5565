"""Saving timed rain: one reading from a person, or many from a logger or the feed."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.history import delete_as, save_as
from inspections.models import Gauge, RainLog, ScheduleRules, TimedRain
from inspections.rain_sums import records
from inspections.rain_sums.spans import DAY, Period, hundredths, millimetres, moment_at, seconds
from inspections.weather.models.timed import Source, rain_text
from inspections.weather.services.alarms import follow_rain
from inspections.weather.services.rain import MOST_MM
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import NO_CHANGES, Changes, editing, lock_as

CLOCK_SLACK = timedelta(minutes=10)  # By which a phone's or a logger's clock may run ahead.
EARLIEST = datetime(1900, 1, 1, tzinfo=UTC)


class Logged(NamedTuple):
    ended_at: datetime
    minutes: int
    rain_mm: Decimal | None  # None takes the reading away.

    def __str__(self) -> str:
        return rain_text(self.rain_mm or Decimal(0), self.minutes)

    @classmethod
    def of(cls, period: Period, amount: int) -> "Logged":
        return cls(
            moment_at(period[0]), math.ceil((period[0] - period[1]) / 60), millimetres(amount)
        )

    @property
    def period(self) -> Period:
        return seconds(self.ended_at), seconds(self.ended_at) - self.minutes * 60


def most_mm(minutes: int) -> float:
    """Bound the world's records of rain, by their usual envelope of 422 × hours^0.475."""
    return float(min(422 * (minutes / 60) ** 0.475, MOST_MM))


def check_reading(ended_at: datetime, minutes: int, rain_mm: Decimal | None) -> None:
    if ended_at > timezone.now() + CLOCK_SLACK:
        raise ValidationError({"ended_at": _("This time is in the future.")})
    if ended_at < EARLIEST:
        raise ValidationError({"ended_at": _("This time is before 1900.")})
    if rain_mm is not None and rain_mm > most_mm(minutes):
        message = _("%(rain)s is more than has ever fallen. Check the amount and the length.")
        raise ValidationError({"rain_mm": message % {"rain": rain_text(rain_mm, minutes)}})


def _check_gauge(gauge: Gauge) -> None:
    if gauge.is_modelled:
        raise ValidationError({"gauge": _("A model cell is kept by its feed.")})


def save_reading(
    actor: Person | None, reading: TimedRain, changes: Changes = NO_CHANGES
) -> TimedRain:
    """Add or correct a person's reading. It overrules a logged one of the very same period."""
    with (
        transaction.atomic(),
        _DayTotals(actor).kept() as totals,
        editing(actor, reading, Role.INSPECTOR, changes) as stored,
    ):
        reading.clean_fields()
        _check_gauge(reading.gauge)
        check_reading(reading.ended_at, reading.minutes, reading.rain_mm)
        reading.ended_at = reading.ended_at.replace(microsecond=0)
        reading.entered_by = stored.entered_by if stored else actor
        for each in filter(None, [stored, reading]):
            totals.expect_change(each)
    follow_rain(reading.gauge.office)
    return reading


def delete_reading(actor: Person | None, reading: TimedRain) -> None:
    with transaction.atomic(), _DayTotals(actor).kept() as totals:
        lock_as(actor, reading, Role.INSPECTOR)
        totals.expect_change(reading)
        delete_as(reading, actor)
    follow_rain(reading.gauge.office)


class _DayTotals:
    """Keeps a day's reading that was summed from a file's hours in step with a corrected hour."""

    def __init__(self, actor: Person | None) -> None:
        self.actor = actor
        self.before: list[tuple[Gauge, datetime, Decimal | None]] = []

    def expect_change(self, reading: TimedRain) -> None:
        gauge, at = reading.gauge, reading.ended_at
        records.note_change(gauge.pk, at.date())
        self.before.append((gauge, at, self._sum_of_hours(gauge, at)))

    @staticmethod
    def _sum_of_hours(gauge: Gauge, at: datetime) -> Decimal | None:
        rules = ScheduleRules.of(gauge.office)
        end = seconds(rules.end_of_rain_day(rules.rain_day(at)))
        typed = records.typed([gauge.pk], end - DAY, end)[gauge.pk]
        logged = records.logged([gauge.pk], end - DAY, end)[gauge.pk].spans
        hours = [typed.get(key, mm) for key, mm in logged.items() if end - DAY < key[0] <= end]
        return millimetres(sum(hours)) if hours else None

    @contextmanager
    def kept(self) -> Iterator["_DayTotals"]:
        yield self
        for gauge, at, before in self.before:
            if before is not None and (after := self._sum_of_hours(gauge, at)) != before:
                day = ScheduleRules.of(gauge.office).rain_day(at)
                for total in gauge.readings.filter(date=day, rain_mm=before):
                    total.rain_mm = after or Decimal(0)
                    save_as(total, self.actor, _("One of its hours was corrected"))


def write_log(gauge: Gauge, source: Source, readings: Iterable[Logged]) -> None:
    """Store checked readings under the office's lock. One for the same period is replaced."""
    amounts = {
        each.period: None if each.rain_mm is None else hundredths(each.rain_mm) for each in readings
    }
    logs = list(records.changed_logs(gauge, source, amounts))
    RainLog.objects.bulk_update([log for log in logs if log.pk], records.LOG_FIELDS, 200)
    RainLog.objects.bulk_create([log for log in logs if not log.pk])
    records.note_changes(logs)


def log_readings(actor: Person | None, gauge: Gauge, readings: Iterable[Logged]) -> None:
    """Store a logger's readings, each of which has passed `check_reading`."""
    with transaction.atomic():
        lock_as(actor, gauge, Role.INSPECTOR)
        _check_gauge(gauge)
        write_log(gauge, Source.LOGGER, readings)
    follow_rain(gauge.office)
