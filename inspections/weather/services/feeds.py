"""Switching feeds on, asking them when they are due, and backing off when they fail."""

from collections.abc import Collection
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from common.locks import office_lock
from inspections.models import BipadStation, Feed, Gauge
from inspections.weather.feeds import bipad, open_meteo, usgs
from inspections.weather.feeds.fetching import FeedError
from inspections.weather.models.feeds import FeedKind
from inspections.weather.models.rain import gauge_key
from inspections.weather.services.alarms import follow_rain
from inspections.weather.services.rain import prepare_gauge
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import Office, Person

SERVICES = {
    FeedKind.USGS.value: usgs,
    FeedKind.OPEN_METEO.value: open_meteo,
    FeedKind.BIPAD.value: bipad,
}
FIRST_WAIT, LONGEST_WAIT = timedelta(minutes=5), timedelta(hours=3)
NO_WAIT_IS_LONGER = timedelta(hours=25)  # Unless the clock was set back.


def feed_of(office: Office, kind: str) -> Feed:
    """Find an office's feed. It is unsaved and off until someone has switched it on."""
    return office.feeds.filter(kind=kind).first() or Feed(office=office, kind=kind)


def switch(actor: Person | None, office: Office, kind: str, *, is_on: bool) -> Feed:
    """Switch a feed on or off. Switching on one that is on has it asked again now."""
    with office_lock(office):
        changes = {"is_on": is_on, "next_try_at": None}
        feed = writing.save(actor, feed_of(office, kind), Role.MANAGER, changes)
        if not is_on and kind == FeedKind.OPEN_METEO:
            office.gauges.update(forecast={})
    return feed


def pick_stations(actor: Person | None, office: Office, numbers: Collection[int]) -> None:
    """Take rain from these of BIPAD's stations, and from no others.

    A station feeds the gauge that has its index as its code, or else a new gauge. One that was
    made for it goes out of use when it is no longer picked, and keeps its readings.
    """
    with office_lock(office):
        require(actor, Role.MANAGER, office)
        fed = {gauge.bipad_station: gauge for gauge in office.gauges.exclude(bipad_station=None)}
        listed = BipadStation.objects.in_bulk()
        for number, gauge in fed.items():
            if number not in numbers:
                is_active = gauge.is_active and gauge.readings.exists()
                changes = {"bipad_station": None, "is_active": is_active}
                writing.save(actor, gauge, Role.MANAGER, changes)
        for number in sorted(set(numbers) - fed.keys()):
            if number not in listed:
                message = _("BIPAD lists no station %(number)s.") % {"number": number}
                raise ValidationError({"stations": message})
            _feed_gauge(actor, office, listed[number])
        office.feeds.filter(kind=FeedKind.BIPAD).update(next_try_at=None)


def _feed_gauge(actor: Person | None, office: Office, station: BipadStation) -> None:
    taken = office.gauges.exclude(bipad_station=None).filter(key=gauge_key(station.index))
    code = station.index if station.index and not taken else f"BIPAD-{station.number}"
    gauge = office.gauges.filter(key=gauge_key(code)).first()
    gauge = gauge or Gauge(office=office, code=code, name=station.name)
    with writing.editing(actor, gauge, Role.MANAGER):
        gauge.bipad_station, gauge.is_active = station.number, True
        if gauge.position is None:
            gauge.latitude, gauge.longitude = station.latitude, station.longitude
        prepare_gauge(gauge)


def queue_due_feeds(as_of: AsOf) -> None:
    now = timezone.now()
    is_due = ~Q(next_try_at__gt=now, next_try_at__lte=now + NO_WAIT_IS_LONGER) | Q(next_try_at=None)
    for feed in Feed.objects.filter(is_due, is_on=True):
        jobs.enqueue_once(FETCH, str(feed), {"feed": feed.pk})


def _fetch(job: Job) -> None:
    row = Feed.objects.filter(pk=job.arguments["feed"], is_on=True)
    if (feed := row.first()) is None:
        return
    service = SERVICES[feed.kind]
    try:
        outcome = service.fetch(feed)
    except FeedError as error:
        _back_off(feed, str(error), timedelta(seconds=error.retry_after_s))
    except Exception:
        _back_off(feed, _("It failed here, not at the service. The server’s log says why."))
        raise
    else:
        now = timezone.now()
        row.update(
            last_success_at=now, last_outcome=outcome, failures=0, next_try_at=now + service.EVERY
        )
    follow_rain(feed.office)


def _back_off(feed: Feed, error: str, asked: timedelta = timedelta()) -> None:
    """Record a failure and double the wait, which is never less than the service asked."""
    longest = bipad.EVERY if feed.kind == FeedKind.BIPAD else LONGEST_WAIT  # A storm won't wait.
    wait = max(
        min(FIRST_WAIT * 2 ** min(feed.failures, 10), longest), min(asked, timedelta(days=1))
    )
    now = timezone.now()
    Feed.objects.filter(pk=feed.pk).update(
        last_error=error.replace("\0", ""),
        last_error_at=now,
        failures=feed.failures + 1,
        next_try_at=now + wait,
    )


FETCH = jobs.Kind("feed", _fetch, deadline=timedelta(minutes=10))
