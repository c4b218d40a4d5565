"""This app's charts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils.dates import MONTHS, MONTHS_3
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.charts import Axis, Bar, Chart, Dot, Mark, date_axis, number_axis, round_step
from common.money import plain_number
from inspections.models import RainReading
from inspections.weather.charts import Rain, rain_chart
from inventory.models import Road
from inventory.stations import stretch_text
from maintenance.dams import DamState
from maintenance.models import Incident, Point, Reading, WorkOrder
from maintenance.rainfall import Gauges, daily_rain

DAY = timedelta(days=1)
MOST_DOTS = 600
MOST_BARS = 40


def _works(orders: Iterable[WorkOrder], axis: Axis) -> list[Mark]:
    marks = [Mark(order.done_on.toordinal() + 0.5, order.code) for order in orders if order.done_on]
    return sorted(mark for mark in marks if axis.low <= mark.at <= axis.high)


def local_rain_chart(rain: Mapping[date, RainReading | None], first: date, last: date) -> Chart:
    days = [Rain.of(reading) for reading in rain.values() if reading]
    return rain_chart(days, first, last, height=90)


def _thinned(dots: list[Dot], size: int) -> list[Dot]:
    """Of each `size` in a row, the lowest, the highest and the last, so that no peak is lost."""
    kept = set()
    for start in range(0, len(dots), size):
        run = dots[start : start + size]
        kept |= {min(run, key=lambda d: d.value), max(run, key=lambda d: d.value), run[-1]}
    return sorted(kept)


def point_charts(point: Point, readings: Sequence[Reading]) -> list[Chart]:
    """The readings with the limits and the works, and below them the rain if any was read."""
    if not readings:
        return []
    first, last = readings[0].date - 3 * DAY, readings[-1].date + 3 * DAY
    axis = date_axis(first, last)
    lines: list[list[Dot]] = []
    events = _works(WorkOrder.objects.finished().at(point.site), axis)
    for reading in readings:
        at = reading.date.toordinal() + (reading.time.hour / 24 if reading.time else 0.5)
        if reading.is_new_baseline and lines:
            events.append(Mark(at, _("New gauge")))
        if reading.is_new_baseline or not lines:
            lines.append([])
        label = f"{western_text(reading.date)}: {plain_number(reading.total)} {point.unit}"
        lines[-1].append(Dot(at, float(reading.total), label, bool(reading.alarm)))
    size = math.ceil(3 * len(readings) / MOST_DOTS) if len(readings) > MOST_DOTS else 1
    limits = [limit for limit in (point.upper_limit, point.lower_limit) if limit is not None]
    chart = Chart(
        f"{point.get_measure_display()} ({point.unit})",
        axis,
        lines=[_thinned(line, size) for line in lines],
        levels=[Mark(float(n), _("Limit %(limit)s") % {"limit": plain_number(n)}) for n in limits],
        events=sorted(events),
        height=200,
    )
    rain = daily_rain(Gauges(point.office).at(point.site.position, point.site_id), first, last)
    return [chart, local_rain_chart(rain, first, last)] if rain else [chart]


def dam_chart(state: DamState) -> Chart | None:
    if not state.fills:
        return None
    last = max(state.fills[-1].date, state.emptied_on or date.min)
    axis = date_axis(state.fills[0].date - 15 * DAY, last + 15 * DAY)
    return Chart(
        _("How full (% of capacity)"),
        axis,
        lines=[[Dot(f.date.toordinal() + 0.5, f.percent, str(f)) for f in state.fills]],
        levels=[Mark(state.rules.dam_full_percent, _("Due for emptying"))],
        events=_works(state.removals, axis),
        includes=[0, 100],
        height=150,
    )


class Tally(NamedTuple):
    start: float
    end: float
    label: str
    incidents: int
    hours_closed: Decimal


def _tally(start: float, end: float, label: str, incidents: Sequence[Incident]) -> Tally:
    hours = sum((each.hours_closed or Decimal(0) for each in incidents), Decimal(0))
    return Tally(start, end, label, len(incidents), hours)


def _pair(axis: Axis, tallies: Sequence[Tally]) -> list[Chart]:
    def bars(field: str) -> list[Bar]:
        values = [(each, getattr(each, field)) for each in tallies]
        return [Bar(t.start, t.end, float(n), f"{t.label}: {plain_number(n)}") for t, n in values]

    return [
        Chart(_("Incidents"), axis, bars=bars("incidents"), counts=True, height=110),
        Chart(_("Hours closed"), axis, bars=bars("hours_closed"), height=110),
    ]


def along_road(road: Road, incidents: Sequence[Incident]) -> tuple[list[Tally], list[Chart]]:
    """By the kilometre, or by several on a long road."""
    low, high = road.start_m, max([road.end_m or 0, *(each.station_m for each in incidents)]) + 1
    step = max(1000, round(round_step(max(high - low, 1), MOST_BARS)))
    groups = defaultdict(list)
    for incident in incidents:
        groups[incident.station_m // step * step].append(incident)
    tallies = [
        _tally(m / 1000, (m + step) / 1000, stretch_text(m, m + step), groups[m])
        for m in sorted(groups)
    ]
    ends = [min([low, *groups]) // step * step / 1000, math.ceil(high / step) * step / 1000]
    ticks = number_axis(ends, least_step=1).ticks
    shown = [Mark(t.at, f"{t.label}+000") for t in ticks if ends[0] <= t.at <= ends[1]]
    return tallies, _pair(Axis(ends[0], ends[1], shown), tallies)


def by_month(incidents: Sequence[Incident]) -> tuple[list[Tally], list[Chart]]:
    """All years together. A closure counts in the month in which it began."""
    tallies = [
        _tally(month, month + 1, str(name), [i for i in incidents if i.date.month == month])
        for month, name in MONTHS.items()
    ]
    ticks = [Mark(month + 0.5, str(name).title()) for month, name in MONTHS_3.items() if month % 2]
    return tallies, _pair(Axis(1, 13, ticks), tallies)
