"""Charts of incidents, and of the rain before them."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.dates import MONTHS, MONTHS_3
from django.utils.translation import gettext as _

from common.charts import Axis, Bar, Chart, Mark, number_axis, round_step
from common.money import plain_number
from inspections.models import RainReading
from inspections.weather.charts import Rain, rain_chart
from inventory.models import Road
from inventory.stations import stretch_text
from maintenance.incidents.hours import net_hours, total_hours
from maintenance.models import Incident

MOST_BARS = 40


def local_rain_chart(rain: Mapping[date, RainReading | None], first: date, last: date) -> Chart:
    days = [Rain.of(reading) for reading in rain.values() if reading]
    return rain_chart(days, first, last, height=90)


class Tally(NamedTuple):
    start: float
    end: float
    label: str
    incidents: int
    hours_closed: Decimal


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
        Tally(
            m / 1000,
            (m + step) / 1000,
            stretch_text(m, m + step),
            len(group),
            total_hours(group) or Decimal(0),
        )
        for m, group in sorted(groups.items())
    ]
    ends = [min([low, *groups]) // step * step / 1000, math.ceil(high / step) * step / 1000]
    ticks = number_axis(ends, least_step=1).ticks
    shown = [Mark(t.at, f"{t.label}+000") for t in ticks if ends[0] <= t.at <= ends[1]]
    return tallies, _pair(Axis(ends[0], ends[1], shown), tallies)


def by_month(incidents: Sequence[Incident]) -> tuple[list[Tally], list[Chart]]:
    """All years together. A closure counts in the month in which it began."""
    shares, tallies = net_hours(incidents), []
    for month, name in MONTHS.items():
        hours = [shares[i.pk] or Decimal(0) for i in incidents if i.date.month == month]
        tallies.append(Tally(month, month + 1, str(name), len(hours), sum(hours, Decimal(0))))
    ticks = [Mark(month + 0.5, str(name).title()) for month, name in MONTHS_3.items() if month % 2]
    return tallies, _pair(Axis(1, 13, ticks), tallies)
