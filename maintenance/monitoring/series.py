"""From a point's readings to its totals, rates and alarms. Nothing here touches the database."""

from collections import deque
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.money import plain_number
from maintenance.models import Point, Reading
from maintenance.monitoring.measures import PLACES, convert
from maintenance.monitoring.models import Alarm

DAY = timedelta(days=1)


def in_unit_of(point: Point, reading: Reading) -> Decimal:
    return convert(reading.value, reading.unit, point.unit)


class Series:
    """Works out `total`, `rate` and `alarm` of readings that are given in order of time.

    A new gauge goes on from the movement that the old one last showed, and has no rate yet.
    """

    def __init__(self, point: Point, earlier: Iterable[Reading] = ()) -> None:
        """Go on from `earlier`: the readings of the day before, or else the last one."""
        self.point, self.offset = point, Decimal(0)
        # This gauge's last reading, and its others of the last day.
        self.recent: deque[Reading] = deque()
        for reading in earlier:
            if reading.is_new_baseline:
                self.recent.clear()
            self.recent.append(reading)
        if self.recent:
            self.offset = self.recent[-1].total - in_unit_of(point, self.recent[-1])

    def add(self, reading: Reading) -> None:
        point, recent, value = self.point, self.recent, in_unit_of(self.point, reading)
        if reading.is_new_baseline and recent:
            self.offset = recent[-1].total - value if point.is_movement else Decimal(0)
            recent.clear()
        while len(recent) > 1 and reading.local_time - recent[0].local_time > DAY:
            recent.popleft()
        reading.total = value + self.offset
        rates = [_rate(earlier, reading) for earlier in (recent[0], recent[-1])] if recent else []
        reading.rate = max(rates, key=abs, default=None)
        reading.alarm = _alarm(point, reading)
        recent.append(reading)


def _rate(earlier: Reading, reading: Reading) -> Decimal:
    """Work out the change per day between two readings.

    Less than a day counts as a day, or two readings a minute apart would raise an alarm.
    """
    days = Decimal(max((reading.local_time - earlier.local_time) / DAY, 1))
    return ((reading.total - earlier.total) / days).quantize(PLACES)


def _alarm(point: Point, reading: Reading) -> str:
    if point.upper_limit is not None and reading.total >= point.upper_limit:
        return Alarm.HIGH
    if point.lower_limit is not None and reading.total <= point.lower_limit:
        return Alarm.LOW
    if point.rate_limit is not None and abs(reading.rate or Decimal(0)) >= point.rate_limit:
        return Alarm.FAST
    return ""


def severity(point: Point, reading: Reading) -> float:
    """Measure an alarm against its limit: 1 at the limit, 2 when past it by as much again."""
    value, limit = {
        Alarm.HIGH: (reading.total, point.upper_limit),
        Alarm.LOW: (reading.total, point.lower_limit),
        Alarm.FAST: (abs(reading.rate or Decimal(0)), point.rate_limit),
    }[Alarm(reading.alarm)]
    return float(1 + abs((value - limit) / limit)) if limit else 1


def alarm_text(point: Point, reading: Reading) -> str:
    facts = {"point": point, "site": point.site.label, "unit": point.unit}
    if reading.alarm == Alarm.FAST:
        message = _(
            "%(point)s at %(site)s changed by %(value)s %(unit)s a day; the limit is %(limit)s"
        )
        value = reading.rate and Decimal(f"{reading.rate:.3g}")
        limit = point.rate_limit
    else:
        message = _("%(point)s at %(site)s reached %(value)s %(unit)s; the limit is %(limit)s")
        value = reading.total
        limit = point.upper_limit if reading.alarm == Alarm.HIGH else point.lower_limit
    return message % (
        facts | {"value": plain_number(value or 0), "limit": plain_number(limit or 0)}
    )


def query_slip(point: Point, reading: Reading, last: Reading | None, factor: int) -> None:
    """Refuse a reading that is many times the last, or a small part of it, until confirmed."""
    if last is None or reading.is_confirmed or reading.is_new_baseline:
        return
    now, before = abs(in_unit_of(point, reading)), abs(in_unit_of(point, last))
    if before and (now >= before * factor or now * factor <= before):
        message = _(
            "%(value)s %(unit)s is far from the last reading, %(last)s %(last_unit)s on %(date)s. "
            "Check the decimal point and the unit, and confirm it if it is right."
        ) % {
            "value": plain_number(reading.value),
            "unit": reading.unit,
            "last": plain_number(last.value),
            "last_unit": last.unit,
            "date": western_text(last.date),
        }
        raise ValidationError({"value": ValidationError(message, code="doubtful")})
