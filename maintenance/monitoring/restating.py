"""Storing a point's totals, rates and alarms anew, as far as a change reaches."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime, time

from django.db.models import Q, QuerySet

from common.bulk import update_many
from maintenance.models import Point, Reading
from maintenance.monitoring import follow_ups
from maintenance.monitoring.series import DAY, Series

DERIVED = ["total", "rate", "alarm"]
_NEEDED = ["point", "date", "time", "value", "unit", "is_new_baseline", *DERIVED]


def _is_before(moment: datetime) -> Q:
    sooner = Q(date__lt=moment.date())
    if moment.time() > time.min:
        sooner |= Q(date=moment.date()) & (Q(time__lt=moment.time()) | Q(time=None))
    return sooner


def readings_of(
    point: Point, since: datetime | None = None, before: datetime | None = None
) -> QuerySet[Reading]:
    """Select a point's readings in order of time, with only what a series needs."""
    rows = point.readings.only(*_NEEDED)
    if since:
        rows = rows.filter(~_is_before(since), date__gte=since.date())
    if before:
        rows = rows.filter(_is_before(before), date__lte=before.date())
    return rows


def lead_in(point: Point, moment: datetime) -> list[Reading]:
    """Find the readings of the day before a moment, or else the last one before it."""
    day_before = list(readings_of(point, max(moment, datetime.min + DAY) - DAY, moment))  # noqa: DTZ901
    return day_before or list(readings_of(point, before=moment).reverse()[:1])


class Restatement:
    """What a series comes to. It is worked out with no lock, and saved under one."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.changed: list[Reading] = []
        self.cleared: set[date] = set()  # The days of alarms that are gone.
        self.last_raised: list[date] = []

    def work_out(
        self, earlier: Iterable[Reading], readings: Iterable[Reading], until: datetime | None = None
    ) -> None:
        """Go through `readings`. Past `until`, a day with no change means that none follows."""
        series, calm_since = Series(self.point, earlier), None
        for reading in readings:
            was = (reading.total, reading.rate, reading.alarm)
            series.add(reading)
            if was != (reading.total, reading.rate, reading.alarm):
                calm_since = None
                if reading.pk:
                    self.changed.append(reading)
                if was[2] and not reading.alarm:
                    self.cleared.add(reading.date)
                elif reading.alarm and not was[2]:
                    self.last_raised = [reading.date]
            elif until and reading.local_time > until:
                calm_since = calm_since or reading.local_time
                if reading.local_time - calm_since > DAY:
                    break

    def save(self, was_alarmed: Collection[date] = ()) -> None:
        """Store it, raise its latest new alarm, and withdraw those that are gone."""
        point = self.point
        update_many(self.changed, DERIVED)
        point.latest = point.readings.last()
        Point.objects.filter(pk=point.pk).update(latest=point.latest)
        alarms = point.readings.exclude(alarm="")
        if doubtful := self.cleared.union(was_alarmed):
            standing = alarms.filter(date__range=(min(doubtful), max(doubtful))).order_by()
            days = set(standing.values_list("date", flat=True).distinct())
            follow_ups.withdraw_alarms(point, doubtful - days)
        for day in sorted({*self.last_raised, *was_alarmed}) if point.is_active else []:
            if of_day := list(alarms.filter(date=day)):
                follow_ups.raise_alarm(point, of_day)


def restate(
    point: Point, was_alarmed: Collection[date] = (), moments: Sequence[datetime] = ()
) -> None:
    """Work the series out afresh: all of it, or what follows from a change at these `moments`.

    `was_alarmed` holds the days of alarms whose readings have just been changed or deleted.
    """
    since, restatement = min(moments, default=None), Restatement(point)
    earlier = lead_in(point, since) if since else []
    readings = readings_of(point, since).iterator(500)
    restatement.work_out(earlier, readings, max(moments, default=None))
    readings.close()  # type: ignore[attr-defined]
    restatement.save(was_alarmed)
