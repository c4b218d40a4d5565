"""Charts of a point's readings."""

import math
from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.calendars import western_text
from common.charts import Chart, Dot, Mark, date_axis
from common.money import plain_number
from maintenance.incidents.charts import local_rain_chart
from maintenance.incidents.rainfall import Gauges, daily_rain
from maintenance.models import Point, Reading, WorkOrder
from maintenance.works.charts import DAY, work_marks

MOST_DOTS = 600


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
    events = work_marks(WorkOrder.objects.finished().at(point.site), axis)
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
