"""Storms in timed rain: any 24 hours that reach the office's limit, whenever the rain day ends."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum

from inspections.models import RainLog, ScheduleRules, TimedRain
from inspections.rain_sums import records
from inspections.rain_sums.spans import DAY, Series, hundredths, millimetres, moment_at, seconds

LEAD = timedelta(days=7)  # Read before the first day, to know a storm that had already begun.


class Storm(NamedTuple):
    gauge_id: int
    reached_at: datetime
    rain_mm: Decimal  # Its wettest 24 hours.


def storms_in(series: Series, limit: int) -> Iterator[tuple[int, int]]:
    """Yield when each storm reached the limit, and its most in 24 hours.

    It is one storm until the limit is reached again by rain that all fell after that moment.
    """
    reached, most = None, 0
    for end in series.ends_that_may_reach({DAY: limit}):
        rain = series.between(end - DAY, end)
        if rain is None or rain.hundredths < limit:
            continue
        if reached is not None and end - DAY >= reached:
            yield reached, most
            reached, most = None, 0
        reached, most = end if reached is None else reached, max(most, rain.hundredths)
    if reached is not None:
        yield reached, most


def rolling_storms(rules: ScheduleRules, first: date, last: date) -> dict[date, list[Storm]]:
    """Find the storms that timed readings show, by the rain day in which each reached the limit."""
    limit, office = hundredths(rules.rain_mm), rules.office
    start, end = rules.end_of_rain_day(first - LEAD), rules.end_of_rain_day(last + timedelta(1))
    logs = RainLog.objects.filter(
        gauge__in=office.gauges.values("pk"),
        date__range=(first - timedelta(2), last + timedelta(1)),
    )
    # 24 hours lie in two days' logs, which is a quick way to pass over most gauges.
    days = logs.values_list("gauge", "date").annotate(Sum("hundredths"))
    rain = {(pk, day): amount for pk, day, amount in days}
    wet = {pk for pk, day in rain if rain[pk, day] + rain.get((pk, day - timedelta(1)), 0) >= limit}
    typed = TimedRain.objects.filter(gauge__office=office, ended_at__range=(start, end)).order_by()
    keys = wet | set(typed.values_list("gauge", flat=True))
    found = defaultdict(list)
    for pk, series in records.series_of(rules, sorted(keys), seconds(start), seconds(end)).items():
        for reached, most in storms_in(series, limit):
            day = rules.rain_day(moment_at(reached))
            if first <= day <= last and not series.is_daily_at(reached):
                found[day].append(Storm(pk, moment_at(reached), millimetres(most)))
    return found
