"""The BIPAD feed, and what the feeds share, against a local server."""

import ssl
from datetime import timedelta

import certifi
import pytest
from django.utils import timezone

from common.jobs import periodic
from inspections.models import BipadStation, Feed, FeedCalls, Notice
from inspections.weather.feeds import fetching
from inspections.weather.services import feeds
from inspections.weather.watch import RainWatch
from inventory.models import Office, Road, Site


def station(number, time, values, index=""):
    return {
        "id": number,
        "title": f"Made-up <b>{number}</b>",
        "description": index,
        "point": {"type": "Point", "coordinates": [84.5, 27.7 + number / 100]},
        "measuredOn": f"2025-07-09T{time}:00+05:45",
        "averages": [
            {"interval": hours, "value": mm, "status": {"warning": False, "danger": False}}
            for hours, mm in zip((1, 3, 6, 12, 24), values, strict=True)
        ],
    }


@pytest.fixture
def poll(office, service, run_jobs, clock):
    """`poll(time, *stations)` serves them two to a page, and lets the sweep and a worker run."""

    def run(time, *stations):
        clock(f"2025-07-09 {time}")
        service.reply = lambda query: {
            "count": 2**63 - 1,
            "results": stations[int(query["offset"]) :][:2],
        }
        feeds.queue_due_feeds(periodic.AsOf())
        run_jobs()
        return RainWatch(office)

    return run


def test_picked_gauges_roll_go_stale_and_drop_absurd_values(
    road, gauge, office, manager, service, poll, pages
):
    others = [station(2, "18:00", [0] * 5), None, {"id": 9, "point": None}]
    poll("17:50", *others)
    assert service.queries == []
    feeds.switch(manager, office, "bipad", is_on=True)
    poll("18:00", *others, station(1, "18:00", [30, 50, 50, 50, 55], "814"))
    assert BipadStation.objects.count() == 2
    address = f"/offices/{office.pk}/rain/stations/"
    assert "Made-up &lt;b&gt;1" in pages(manager).get(address).text
    for _again in range(2):
        pages(manager).post(address, {"stations": [1, 2]})
    assert dict(office.gauges.values_list("code", "bipad_station")) == {"0814": 1, "BIPAD-2": 2}

    for time in ("18:00", "18:10", "18:20"):  # The same rain, seen three times.
        watch = poll(time, *others, station(1, time, [30, 50, 50, 50, 55]))
    status = watch.statuses[gauge.pk]
    assert (status.level, [status.sums[h].mm for h in (1, 3, 24)]) == ("normal", [30, 50, 55])
    watch = poll("18:30", *others, station(1, "18:30", [858_993_472, -5, None, "x", 56]))
    assert (watch.statuses[gauge.pk].level, watch.statuses[gauge.pk].sums[1]) == ("normal", None)
    assert Feed.objects.get().last_outcome.endswith("reading: 0. Impossible values left out: 3.")

    storm = station(1, "18:40", [62, 82, 82, 82, 87])
    assert poll("18:40", *others, storm).levels[0].level == "watch"
    assert Notice.objects.get().title == "Rain, Watch: TR Test road"
    assert poll("21:41", *others, storm).levels[0].level == "unknown"
    assert "no fresh reading: 2." in Feed.objects.get().last_outcome
    poll("21:51", station(1, "23:00", [0] * 5))  # Its clock is wrong.
    assert RainWatch(office).levels[0].level == "unknown"

    feeds.pick_stations(manager, office, [])
    assert not office.gauges.exclude(bipad_station=None).exists()
    assert gauge.logs.exists()


@pytest.mark.parametrize("reply", [b"<html>", {"results": None}, {"results": []}, []])
def test_a_reply_with_no_station_is_a_failure(office, service, run_jobs, reply):
    service.reply = reply
    feeds.switch(None, office, "bipad", is_on=True)
    feeds.queue_due_feeds(periodic.AsOf())
    run_jobs()
    assert "broken" in Feed.objects.get().last_error


def test_feeds_trust_certifis_authorities_where_python_finds_none(service, monkeypatch):
    contexts, handler = [], fetching.request.HTTPSHandler.__init__

    def spy(self, context=None):
        contexts.append(context)
        handler(self, context=context)

    monkeypatch.setattr(ssl.SSLContext, "load_default_certs", lambda *args: None)
    monkeypatch.setattr(fetching.request.HTTPSHandler, "__init__", spy)
    fetching._trusting.cache_clear()
    fetching.get_json(service.url, {})
    fetching._trusting.cache_clear()
    [context] = contexts
    assert context.cert_store_stats()["x509"] == certifi.contents().count("BEGIN CERTIFICATE")
    assert (context.verify_mode, context.check_hostname) == (ssl.CERT_REQUIRED, True)


def test_all_offices_share_open_meteos_quota(site, service, run_jobs, clock):
    clock("2025-07-09 12:00")
    other = Office.objects.create(name="Other")
    road = Road.objects.create(office=other, code="OT", name="Other")
    Site.objects.create(
        road=road, s_no=1, code="OT-1", from_m=0, until_m=0, latitude=28, longitude=83
    )
    FeedCalls.objects.create(made_at=timezone.now() - timedelta(hours=20), count=9996)
    service.reply = {"hourly": {"time": ["2025-07-08T01:00"], "precipitation": [0]}}
    for office in (site.office, other):  # One place for 32 + 4 days is three calls.
        feeds.switch(None, office, "open-meteo", is_on=True)
        feeds.queue_due_feeds(periodic.AsOf())
        run_jobs()
    refused = other.feeds.get()
    assert (len(service.queries), "quota" in refused.last_error) == (1, True)
    assert refused.next_try_at == timezone.now() + timedelta(hours=4)
