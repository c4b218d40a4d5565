"""Reading a gauge's rain from every table that holds some, and writing its logs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date, timedelta
from functools import cache
from typing import Any

from django.db.models import Case, F, IntegerField, Q, Value, When
from django.db.models.functions import Cast, Round

from common.history import batches
from inspections.models import Gauge, RainLog, RainReading, RainReplay, ScheduleRules, TimedRain
from inspections.rain_sums.spans import (
    DAY,
    Period,
    Runs,
    Series,
    Spans,
    day_at,
    hundredths,
    moment_at,
    pack,
    seconds,
    unpack,
)

ONE_DAY = timedelta(days=1)
IN_HUNDREDTHS = Cast(Round(F("rain_mm") * 100), IntegerField())  # Far quicker than a Decimal.
LOG_FIELDS = ["runs", "hundredths"]


def logged(gauge_ids: Collection[int], start: int, end: int) -> dict[int, Series]:
    """Read the logs of the days that a period touches. A better source replaces a lesser one."""
    logs = RainLog.objects.filter(gauge__in=gauge_ids, date__range=(day_at(start), day_at(end)))
    found: dict[int, list[tuple[date, Runs]]] = {pk: [] for pk in gauge_ids}
    rows = logs.order_by("gauge_id", "date", "source").values_list("gauge", "date", "runs")
    for gauge_id, day, runs in rows:
        found[gauge_id].append((day, runs))
    return {pk: Series.of_logs(own) for pk, own in found.items()}


def typed(gauge_ids: Collection[int], start: int, end: int) -> dict[int, Spans]:
    """Read what people gave. Of two for the very same period, the higher counts."""
    times = moment_at(start), moment_at(end + 1)
    rows = TimedRain.objects.filter(gauge__in=gauge_ids, ended_at__range=times).order_by("rain_mm")
    found: dict[int, Spans] = defaultdict(dict)
    for gauge_id, at, minutes, mm in rows.values_list("gauge", "ended_at", "minutes", "rain_mm"):
        found[gauge_id][seconds(at), seconds(at) - minutes * 60] = hundredths(mm)
    return found


def series_of(
    rules: ScheduleRules, gauge_ids: Collection[int], start: int, end: int
) -> dict[int, Series]:
    """Read each gauge's timed and daily rain, of at least the readings that end in a period."""
    start -= 2 * DAY  # So that the first morning's reading meets all of its hours.
    logs, given = logged(gauge_ids, start, end + DAY), typed(gauge_ids, start, end + DAY)
    days = RainReading.objects.filter(
        gauge__in=gauge_ids, date__range=(day_at(start) + 2 * ONE_DAY, day_at(end) + ONE_DAY)
    )
    mornings = defaultdict(list)
    columns = ("gauge", "date", IN_HUNDREDTHS, "is_partial", "entered_at")
    for gauge_id, *reading in days.order_by().values_list(*columns):
        mornings[gauge_id].append(reading)

    @cache
    def bounds(day: date) -> tuple[int, int, int]:
        moments = (
            rules.end_of_rain_day(day - ONE_DAY),
            rules.moment(day),
            rules.end_of_rain_day(day),
        )
        began, dawned, ended = map(seconds, moments)
        return began, dawned, ended

    found = {}
    for pk in gauge_ids:
        hours, daily, partial = logs[pk], {}, []
        timed = hours.spans | given[pk] if given[pk] else None
        if timed:  # With its corrections.
            hours = Series({period: timed[period] for period in hours.spans})
        for day, amount, is_partial, entered_at in mornings[pk]:
            began, dawned, ended = bounds(day)
            parts = hours.amounts[hours.places(began, ended)]
            if parts and abs(sum(parts) - amount) <= len(parts):
                continue  # It is the sum of these hours, which say more.
            # One that was telephoned in before its day had ended counts from then.
            ended = min(ended, max(seconds(entered_at), dawned))
            period = ended, max(began, ended - DAY)  # A day on which clocks change is no longer.
            timed = hours.spans if timed is None else timed
            if period[1] < ended and amount > timed.get(period, -1):
                daily[period] = amount
                partial += [period] if is_partial else []
        found[pk] = hours if timed is None else Series(timed | daily, daily, partial)
    return found


def changed_logs(
    gauge: Gauge, source: int, readings: Mapping[Period, int | None]
) -> Iterator[RainLog]:
    """Yield, unsaved, each log that these readings add or change. None takes a reading away."""
    by_day: dict[date, dict[Period, int | None]] = defaultdict(dict)
    for period, amount in readings.items():
        by_day[day_at(period[0])][period] = amount
    for days in batches(sorted(by_day)):
        rows: Any = gauge.logs.filter(source=source, date__in=days) if gauge.pk else []
        saved = {log.date: log for log in rows}
        for day in days:
            log = saved.get(day) or RainLog(gauge=gauge, date=day, source=source, runs=[])
            merged = dict(unpack(day, log.runs)) | by_day[day]
            spans = {period: amount for period, amount in merged.items() if amount is not None}
            if (runs := pack(day, spans)) != log.runs:
                log.runs, log.hundredths = runs, sum(spans.values())
                yield log


def note_change(gauge_id: int, day: date) -> None:
    """Have a gauge's past alarms worked out again from a day on. Every writer of rain calls it."""
    day -= 2 * ONE_DAY  # Whichever zone the day is of.
    earliest = Case(When(Q(stale_from__lt=day), then=F("stale_from")), default=Value(day))
    RainReplay.objects.filter(gauge=gauge_id).update(stale_from=earliest, changes=F("changes") + 1)


def note_changes(rows: Iterable[RainLog | RainReading]) -> None:
    first: dict[int, date] = {}
    for row in rows:
        first[row.gauge_id] = min(row.date, first.get(row.gauge_id, date.max))
    for gauge_id, day in first.items():
        note_change(gauge_id, day)
