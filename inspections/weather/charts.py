"""Daily rain as bars. A day with no reading is shaded, so that it is not taken for a dry one."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.calendars import western_text
from common.charts import Bar, Chart, Mark, date_axis
from common.money import plain_number
from inspections.models import Gauge, RainReading, ScheduleRules


class Rain(NamedTuple):
    date: date
    mm: float
    label: str
    is_partial: bool = False

    @classmethod
    def of(cls, reading: RainReading) -> "Rain":
        label = f"{reading.amount}, {reading.gauge}"
        return cls(reading.date, float(reading.rain_mm), label, reading.is_partial)


def days_between(first: date, last: date) -> list[date]:
    return [first + timedelta(days=step) for step in range((last - first).days + 1)]


def gaps(read: Iterable[date], first: date, last: date) -> list[tuple[date, date]]:
    """Each run of days with no reading: its first and last."""
    runs = groupby(days_between(first, last), key=set(read).__contains__)
    missing = [list(days) for is_read, days in runs if not is_read]
    return [(days[0], days[-1]) for days in missing]


def rain_gaps(days: Iterable[Rain], first: date, last: date) -> list[tuple[date, date]]:
    return gaps((day.date for day in days if not day.is_partial), first, last)


def limits_of(rules: ScheduleRules, gauge: Gauge | None = None) -> list[Mark]:
    """The rain that opens tasks and, at a real gauge, the rain that only gives notice."""
    is_modelled = gauge and gauge.is_modelled
    limits = [(rules.modelled_mm if is_modelled else rules.rain_mm, _("%(mm)s mm: tasks open"))]
    if gauge and not is_modelled and rules.watch_mm < rules.rain_mm:
        limits.append((rules.watch_mm, _("%(mm)s mm: notice")))
    return [Mark(float(mm), text % {"mm": plain_number(mm)}) for mm, text in limits]


def rain_chart(
    days: Sequence[Rain],
    first: date,
    last: date,
    *,
    height: int,
    limits: Sequence[Mark] = (),
    title: str = "",
) -> Chart:
    """A day that reaches a limit is marked."""

    def bar(day: Rain) -> Bar:
        at, label = day.date.toordinal(), f"{western_text(day.date)}: {day.label}"
        return Bar(at, at + 1, day.mm, label, any(day.mm >= limit.at for limit in limits))

    return Chart(
        title or _("Rain (mm a day). Grey: no reading"),
        date_axis(first, last),
        bars=[bar(day) for day in days if day.mm],
        levels=limits,
        gaps=[(a.toordinal(), b.toordinal() + 1) for a, b in rain_gaps(days, first, last)],
        includes=[0, 10],
        height=height,
    )
