"""Modelled rain from Open-Meteo, for the sites that no reporting gauge covers."""

import math
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.geodesy import Position
from common.locks import advisory_lock, office_lock
from common.money import plain_number
from inspections.models import Feed, FeedCalls, Gauge, RainReading, ScheduleRules
from inspections.notices.services import NoticeText, notify, staff
from inspections.schedule.coverage import Coverage
from inspections.weather.feeds.fetching import FeedError, get_json, not_understood
from inspections.weather.services.rain import checked_mm

EVERY = timedelta(hours=3)
PLACES_PER_REQUEST = 50
# A place counts as one call for each fortnight. All offices of an install share the free quota.
FREE_CALLS = {timedelta(minutes=1): 600, timedelta(hours=1): 5000, timedelta(days=1): 10_000}
MOST_PLACES = 200
FEWEST_PAST_DAYS, MOST_PAST_DAYS, FORECAST_DAYS = 7, 32, 4
HOURS_IN_A_DAY = 24

Days = dict[date, list[Decimal]]


def fetch(feed: Feed) -> str:
    """Store the modelled rain and forecast of the cells that need it, and say what was asked."""
    rules = ScheduleRules.of(feed.office)
    coverage = Coverage(rules)
    blind = set().union(*coverage.blind_spots())
    needed = [cell for cell, sites in coverage.cells.items() if blind.intersection(sites)]
    cells = {
        gauge.position: gauge for gauge in feed.office.gauges.filter(is_modelled=True).with_latest()
    }
    latest = {cell: getattr(cells.get(cell), "latest_date", None) or date.min for cell in needed}
    stale = [gauge.pk for cell, gauge in cells.items() if cell not in latest]
    Gauge.objects.filter(pk__in=stale).update(forecast={})
    if not needed:
        return _("Nothing was asked: every site with a position has a gauge that reports.")

    asked = sorted(needed, key=lambda cell: (latest[cell], cell))[:MOST_PLACES]
    today = feed.office.regional.today()
    behind = min((today - latest[asked[0]]).days, rules.lookback_days) + 2
    past_days = min(max(behind, FEWEST_PAST_DAYS), MOST_PAST_DAYS)
    empty = 0
    for start in range(0, len(asked), PLACES_PER_REQUEST):
        places = asked[start : start + PLACES_PER_REQUEST]
        _count_calls(len(places) * math.ceil((past_days + FORECAST_DAYS) / 14))
        for cell, days in zip(places, _ask(rules, places, past_days), strict=True):
            empty += not days
            _store(rules, cells.get(cell) or _new_cell(rules, cell), days, today)
    _warn(rules, today)
    if empty:
        message = _("The reply held no rain figures for %(empty)d of %(count)d places.")
        raise FeedError(message % {"empty": empty, "count": len(asked)})
    counts = {"asked": len(asked), "needed": len(needed)}
    return _("Places asked for: %(asked)d of the %(needed)d with no reporting gauge.") % counts


def _count_calls(count: int) -> None:
    """Book calls against the install's quota, or refuse until there is room. A key has none."""
    if settings.OPEN_METEO_KEY:
        return
    now = timezone.now()
    with advisory_lock("open-meteo-quota"):
        FeedCalls.objects.filter(made_at__lte=now - max(FREE_CALLS)).delete()
        made = list(FeedCalls.objects.order_by("-made_at"))
        for span, most in sorted(FREE_CALLS.items(), reverse=True):
            used = count
            for calls in (each for each in made if each.made_at > now - span):
                used += calls.count
                if used > most:
                    message = _("This install has used up Open-Meteo’s free quota for now.")
                    raise FeedError(
                        message, math.ceil((calls.made_at + span - now).total_seconds())
                    )
        FeedCalls.objects.create(made_at=now, count=count)


def _ask(rules: ScheduleRules, places: list[Position], past_days: int) -> list[Days]:
    """Ask for rain by the hour in UTC, since the service cuts a zone such as +05:45 to hours."""
    query = {
        "latitude": ",".join(str(place.latitude) for place in places),
        "longitude": ",".join(str(place.longitude) for place in places),
        "hourly": "precipitation",
        "timezone": "GMT",
        "past_days": past_days,
        "forecast_days": FORECAST_DAYS,
    }
    key = {"apikey": settings.OPEN_METEO_KEY} if settings.OPEN_METEO_KEY else {}
    reply = get_json(settings.OPEN_METEO_URL, query | key)
    replies = reply if isinstance(reply, list) else [reply]  # In the order in which we asked.
    if len(replies) != len(places):
        raise not_understood()
    try:
        return [_rain_days(rules, each) for each in replies]
    except (
        ArithmeticError,
        AttributeError,
        KeyError,
        TypeError,
        ValueError,
        ValidationError,
    ) as error:
        raise not_understood() from error


def _rain_days(rules: ScheduleRules, reply: Any) -> Days:
    """Group hourly rain by rain day. A value is of the hour before its stamp; nulls drop out."""
    unit = reply.get("hourly_units", {}).get("precipitation", "mm")
    if unit != "mm" or reply.get("utc_offset_seconds"):
        raise ValueError(unit)
    days = defaultdict(list)
    for stamp, mm in zip(reply["hourly"]["time"], reply["hourly"]["precipitation"], strict=True):
        if mm is not None:
            moment = datetime.fromisoformat(stamp).replace(tzinfo=UTC)
            days[rules.rain_day(moment)].append(checked_mm(Decimal(str(mm))))
    return days


def _new_cell(rules: ScheduleRules, cell: Position) -> Gauge:
    code = f"open-meteo {cell.latitude} {cell.longitude}"
    facts = {"code": code, "name": str(cell).replace("0000", ""), "is_modelled": True}
    return Gauge.objects.get_or_create(facts | cell._asdict(), office=rules.office, key=code)[0]


def _store(rules: ScheduleRules, gauge: Gauge, days: Days, today: date) -> None:
    """Store a cell's past days as readings, and today and later as its forecast."""
    past = {day: hours for day, hours in days.items() if day < today}
    with office_lock(rules.office):
        saved = {each.date: each for each in gauge.readings.filter(date__in=past)}
        readings = [
            RainReading(
                gauge=gauge, date=day, rain_mm=sum(hours, Decimal(0)), is_partial=is_partial
            )
            for day, hours in past.items()
            if not (is_partial := len(hours) < HOURS_IN_A_DAY)
            or day not in saved
            or (saved[day].is_partial and saved[day].rain_mm < sum(hours))
        ]
        RainReading.objects.bulk_create(
            readings,
            update_conflicts=True,
            unique_fields=["gauge", "date"],
            update_fields=["rain_mm", "is_partial"],
        )
        ahead = {
            str(day): float(sum(hours))
            for day, hours in days.items()
            if day >= today and (len(hours) >= HOURS_IN_A_DAY or sum(hours) >= rules.forecast_mm)
        }
        Gauge.objects.filter(pk=gauge.pk).update(forecast=ahead)


def _warn(rules: ScheduleRules, today: date) -> None:
    office = rules.office
    cells = office.gauges.filter(is_modelled=True)
    heavy = [
        (mm, date.fromisoformat(day), cell)
        for cell in cells
        for day, mm in cell.forecast.items()
        if mm >= rules.forecast_mm and day >= str(today)
    ]
    for mm, day, cell in sorted(heavy, key=lambda each: -each[0]):  # A day's wettest is told.
        say = partial(_forecast_words, mm, day, cell)
        notify(office, staff(office), f"forecast:{day}", say, link=cell.get_absolute_url())


def _forecast_words(mm: float, day: date, cell: Gauge) -> NoticeText:
    facts = {"mm": plain_number(mm), "date": western_text(day), "cell": cell}
    text = _("%(cell)s. A forecast opens no task. Weather data by Open-Meteo.com, CC BY 4.0.")
    return NoticeText(_("Forecast: %(mm)s mm by the morning of %(date)s") % facts, text % facts)
