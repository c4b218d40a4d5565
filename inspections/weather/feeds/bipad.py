"""DHM's rain gauges, through BIPAD. It is written from others' notes, and never met the service."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.geodesy import checked_position
from common.locks import advisory_lock, office_lock
from inspections.models import BipadStation, Feed, RainLimits
from inspections.rain_sums.scale import WATCH_HOURS
from inspections.weather.feeds.fetching import FeedError, get_json, not_understood
from inspections.weather.models.timed import Source
from inspections.weather.services.rain import checked_mm
from inspections.weather.services.timed import Logged, check_reading, write_log

EVERY = timedelta(minutes=10)
PAGE_SIZE, MOST_PAGES = 1000, 20
NEPAL = ZoneInfo("Asia/Kathmandu")
UNREADABLE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, ValidationError)


def fetch(feed: Feed) -> str:
    """Renew the list of stations, and store the windows of those that the office has picked."""
    found: dict[int, tuple[BipadStation, Any]] = {}
    for record in _records():
        with suppress(*UNREADABLE):
            station = _station(record)
            found[station.number] = station, record
    if not found:
        raise not_understood()
    with advisory_lock("bipad-stations"):
        BipadStation.objects.all().delete()
        BipadStation.objects.bulk_create(station for station, _record in found.values())
    lasts = timedelta(hours=RainLimits.of(feed.office).timed_stale_hours)
    counts = {"listed": len(found), "picked": 0, "stale": 0, "absurd": 0}
    with office_lock(feed.office):
        for gauge in feed.office.gauges.in_use().exclude(bipad_station=None):
            listed, record = found.get(gauge.bipad_station or 0, (None, None))
            at = listed.measured_at if listed else None
            readings, absurd = _windows(record, at) if at else ([], 0)
            write_log(gauge, Source.FEED, readings)
            counts["picked"] += 1
            counts["absurd"] += absurd
            counts["stale"] += not (at and readings and timezone.now() - at <= lasts)
    outcome = _(
        "Stations listed: %(listed)d. Picked: %(picked)d. Of those, with no fresh reading: "
        "%(stale)d. Impossible values left out: %(absurd)d."
    )
    return outcome % counts


def _records() -> Iterator[Any]:
    """Read page after page. The reply's `count` is meaningless, and `limit` may be cut."""
    offset, before = 0, None
    for _page in range(MOST_PAGES):
        address = f"{settings.BIPAD_URL.rstrip('/')}/rain-stations/"
        reply = get_json(address, {"limit": PAGE_SIZE, "offset": offset})
        results = reply.get("results") if isinstance(reply, dict) else None
        if not isinstance(results, list):
            raise not_understood()
        if not results or results == before:  # It ignores a parameter that it doesn't know.
            return
        yield from results
        offset, before = offset + len(results), results
    raise FeedError(_("The reply was too large."))


def _station(record: Any) -> BipadStation:
    longitude, latitude = map(float, record["point"]["coordinates"][:2])
    number, index = int(record["id"]), str(record.get("description") or "").strip()
    if not (checked_position(latitude, longitude) and 0 < number < 2**53):
        raise ValueError(number)
    name = "".join(filter(str.isprintable, " ".join(str(record.get("title") or number).split())))
    station = BipadStation(number=number, name=name[:120], latitude=latitude, longitude=longitude)
    station.index = index if re.fullmatch(r"[0-9]{3,4}", index) else ""
    with suppress(*UNREADABLE):
        at = datetime.fromisoformat(record["measuredOn"])
        at = at.replace(tzinfo=at.tzinfo or NEPAL, microsecond=0)
        check_reading(at, 60, None)
        station.measured_at = at
    return station


def _windows(record: Any, at: datetime) -> tuple[list[Logged], int]:
    """Read the rolling windows, which overlap, and count those that can't be true."""
    readings, absurd = [], 0
    averages = record.get("averages")
    for each in averages if isinstance(averages, list) else []:
        try:
            if each["value"] is not None and each["interval"] in WATCH_HOURS:
                reading = Logged(
                    at, int(each["interval"]) * 60, checked_mm(Decimal(str(each["value"])))
                )
                check_reading(*reading)
                readings.append(reading)
        except UNREADABLE:
            absurd += 1
    return readings, absurd
