"""Charts of a point's readings."""

import math
from datetime import date, time
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.charts import Chart, Dot, Mark, date_axis
from common.money import plain_number
from maintenance.incidents.charts import local_rain_chart
from maintenance.incidents.rainfall import Gauges, daily_rain
from maintenance.models import Point, Reading, WorkOrder
from maintenance.works.charts import DAY, work_marks

MOST_DOTS = 600
MOST_READINGS = 3000  # Charted unless all are asked for.


class Charted(NamedTuple):
    """What a chart needs of a reading."""

    date: date
    time: time | None
    total: Decimal
    alarm: str
    is_new_baseline: bool

    @property
    def at(self) -> float:
        return self.date.toordinal() + (self.time.hour / 24 if self.time else 0.5)

    def dot(self, unit: str) -> Dot:
        label = f"{western_text(self.date)}: {plain_number(self.total)} {unit}"
        return Dot(self.at, float(self.total), label, bool(self.alarm))


def _thinned(line: list[Charted], size: int) -> list[Charted]:
    """Of each `size` in a row, the lowest, the highest and the last, so that no peak is lost."""
    kept = set()
    for start in range(0, len(line), size):
        run = range(start, min(start + size, len(line)))
        kept |= {extreme(run, key=lambda at: line[at].total) for extreme in (min, max)} | {run[-1]}
    return [line[at] for at in sorted(kept)]


def point_charts(point: Point, rows: QuerySet[Reading], most: int | None = None) -> list[Chart]:
    """Chart the readings, or the latest `most`, with the limits and the works, and below them
    the rain if any was read.
    """
    readings = [Charted(*each) for each in rows.reverse().values_list(*Charted._fields)[:most]]
    if not readings:
        return []
    readings.reverse()
    first, last = readings[0].date - 3 * DAY, readings[-1].date + 3 * DAY
    axis = date_axis(first, last)
    lines: list[list[Charted]] = []
    events = work_marks(WorkOrder.objects.finished().at(point.site), axis)
    for reading in readings:
        if reading.is_new_baseline and lines:
            events.append(Mark(reading.at, _("New gauge")))
        if reading.is_new_baseline or not lines:
            lines.append([])
        lines[-1].append(reading)
    size = math.ceil(3 * len(readings) / MOST_DOTS) if len(readings) > MOST_DOTS else 1
    limits = [limit for limit in (point.upper_limit, point.lower_limit) if limit is not None]
    chart = Chart(
        f"{point.get_measure_display()} ({point.unit})",
        axis,
        lines=[[each.dot(point.unit) for each in _thinned(line, size)] for line in lines],
        levels=[Mark(float(n), _("Limit %(limit)s") % {"limit": plain_number(n)}) for n in limits],
        events=sorted(events),
        height=200,
    )
    rain = daily_rain(Gauges(point.office).at(point.site.position, point.site_id), first, last)
    return [chart, local_rain_chart(rain, first, last)] if rain else [chart]
