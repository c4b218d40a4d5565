"""Both feeds, against a local server."""

import json
from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from common.jobs import periodic
from inspections.models import Earthquake, Feed, Gauge, RainReading, Task
from inspections.weather.feeds import fetching, open_meteo, usgs
from inspections.weather.services import feeds, rain
from inventory.models import Site
from inventory.sites import services as sites
from tests.inspections.reports import usgs_feature


@pytest.fixture
def ask(site, service, run_jobs, clock):
    """`ask(kind)` switches the feed on, lets its step and a worker run, and returns the feed."""
    clock("2025-01-08 12:00")

    def run(kind):
        feeds.switch(None, site.office, kind, is_on=True)
        feeds.queue_due_feeds(periodic.AsOf())
        run_jobs()
        return Feed.objects.get(kind=kind)

    return run


def statuses(reason):
    return list(Task.objects.filter(reason=reason).values_list("status", flat=True))


def test_nothing_is_asked_until_a_feed_is_switched_on(site, service, run_jobs):
    feeds.switch(None, site.office, "usgs", is_on=False)
    feeds.queue_due_feeds(periodic.AsOf())
    run_jobs()
    assert service.queries == []


def test_usgs_raises_follows_a_changed_id_and_cancels_for_a_deleted_event(ask, service):
    service.reply = {"features": [usgs_feature("pt1", 6), usgs_feature("x", None)]}
    assert ask("usgs").last_outcome == "Events in the reply: 2. New or revised: 2."
    assert statuses("earthquake") == ["open"]
    query = service.queries[0]
    assert (query["starttime"], query["includedeleted"]) == ("2024-12-08T06:15:00", "true")
    assert float(query["maxlatitude"]) > 27.718 + 400 / 111  # The table's longest reach.

    service.reply = {"features": [usgs_feature("us9", 6.2, ids=",pt1,us9,", updated=2)]}
    ask("usgs")
    assert (Earthquake.objects.count(), statuses("earthquake")) == (2, ["open"])
    service.reply = {"features": []}
    assert ask("usgs").failures == 0
    assert statuses("earthquake") == ["open"]
    deleted = usgs_feature("us9", None, status="deleted", updated=3) | {"geometry": None}
    service.reply = {"features": [deleted]}
    ask("usgs")
    assert statuses("earthquake") == ["cancelled"]


def test_usgs_is_read_page_by_page_and_one_bad_event_loses_no_other(ask, service, monkeypatch):
    monkeypatch.setattr(usgs, "PAGE_SIZE", 2)
    found = [usgs_feature("a", 3), usgs_feature("b", 7, type="quarry blast"), None]
    found += [usgs_feature("c", 6)]
    service.reply = lambda query: {"features": found[int(query["offset"]) - 1 :][:2]}
    assert ask("usgs").last_error.startswith("1 of 4 events could not be read")
    assert set(Earthquake.objects.values_list("catalogue_id", flat=True)) == {"a", "c"}
    assert statuses("earthquake") == ["open"]


def test_no_content_is_no_earthquake(ask, service):
    service.status, service.reply = 204, b""
    assert ask("usgs").last_success_at == timezone.now()


@pytest.mark.parametrize("kind", ["usgs", "open-meteo"])
@pytest.mark.parametrize(
    ("status", "reply", "error"),
    [
        (200, b"", "broken"),
        (200, b"null", "broken"),
        (200, b'{"hourly": {"time": ["2025-Unexpected error while streaming', "broken"),
        (200, b"<html>Sign in to this Wi-Fi</html>", "broken"),
        (200, {"features": None, "hourly": None}, "broken"),
        (400, {"error": True, "reason": "Latitude <is> wrong"}, "400: Latitude &lt;is&gt; wrong"),
        (503, b"Down", "503: Service Unavailable"),
    ],
)
def test_a_bad_reply_is_an_error_on_the_page(
    ask, service, pages, viewer, kind, status, reply, error
):
    service.status, service.reply = status, reply
    feed = ask(kind)
    assert (feed.failures, feed.last_success_at) == (1, None)
    assert error in pages(viewer).get("/feeds/").text
    assert not RainReading.objects.exists()


def test_a_slow_a_huge_and_a_moved_reply_are_errors(ask, service, monkeypatch):
    service.status, service.headers = 302, {"Location": f"{service.url}elsewhere"}
    assert "302" in ask("usgs").last_error
    assert len(service.queries) == 1
    service.status = 200
    monkeypatch.setattr(fetching, "MOST_BYTES", 5)
    assert ask("usgs").last_error == "The reply was too large."
    monkeypatch.setattr(fetching, "TIMEOUT_S", 0.05)
    service.may_answer.clear()
    assert ask("usgs").last_error == "The service did not answer in time."


def test_the_wait_doubles_obeys_the_service_and_ends_with_a_success(ask, service, run_jobs):
    def minutes(feed):
        return (feed.next_try_at - timezone.now()) / timedelta(minutes=1)

    service.status = 500
    assert [minutes(ask("usgs")) for _try in range(7)] == [5, 10, 20, 40, 80, 160, 180]
    feeds.queue_due_feeds(periodic.AsOf())
    run_jobs()
    assert len(service.queries) == 7
    service.status = 200
    assert minutes(ask("usgs")) == 10
    service.status = 429
    assert minutes(ask("usgs")) == 60
    service.headers = {"Retry-After": "7200"}
    assert minutes(ask("usgs")) == 120


def hourly(rain_by_hour):
    """1 to 11 January in UTC, dry but for `rain_by_hour`, for each place that is asked for."""
    first = datetime.fromisoformat("2025-01-01")
    times = [f"{first + timedelta(hours=hour):%Y-%m-%dT%H:%M}" for hour in range(11 * 24)]
    one = {"hourly": {"time": times, "precipitation": [rain_by_hour.get(t, 0) for t in times]}}
    return lambda query: [one] * places if (places := query["latitude"].count(",") + 1) > 1 else one


STORM = {"2025-01-06T03:00": 9, "2025-01-06T04:00": 70, "2025-01-07T03:00": 70}


def test_modelled_rain_has_its_own_threshold_and_a_gauge_overrides_it(
    ask, service, office, pages, viewer
):
    service.reply = hourly(STORM | {"2025-01-03T12:00": None})
    assert ask("open-meteo").failures == 0
    assert (service.queries[0]["timezone"], service.queries[0]["latitude"]) == ("GMT", "27.7")
    task = Task.objects.get(reason="rain")
    assert task.why == "140 mm on 7 January, modelled by Open-Meteo"
    assert RainReading.objects.get(date="2025-01-04").is_partial
    for address in [
        "/gauges/",
        Gauge.objects.get().get_absolute_url(),
        task.causes.get().event.get_absolute_url(),
    ]:
        assert "CC BY 4.0" in pages(viewer).get(address).text

    gauge = rain.save_gauge(None, Gauge(office=office, code="1", latitude=27.7, longitude=84.5))
    assert statuses("rain") == ["open"]  # A gauge that has said nothing overrides nothing.
    rain.record_rain(None, office, date(2025, 1, 7), {gauge: rain.parse_rain("60")})
    assert statuses("rain") == ["cancelled"]
    assert ask("open-meteo").last_outcome.startswith("Nothing was asked")
    assert len(service.queries) == 1


def test_a_forecast_warns_once_and_opens_nothing(ask, service, engineer, sweep_on):
    service.reply = hourly({"2025-01-08T01:00": 300, "2025-01-09T12:00": 250})
    for _again in range(2):
        ask("open-meteo")
    sweep_on("2025-01-12")
    assert statuses("rain") == []
    assert list(engineer.notices.values_list("title", flat=True)) == [
        "Forecast: 250 mm by the morning of 10 Jan 2025",
        "Forecast: 300 mm by the morning of 8 Jan 2025",
    ]


def test_places_are_matched_by_order_and_asked_for_in_turn(
    ask, service, road, monkeypatch, settings
):
    settings.OPEN_METEO_KEY = "a key"
    north = sites.save_site(None, Site(road=road, from_m=10_000))
    dry, wet = (hourly(each)({"latitude": ""}) for each in ({}, STORM))
    service.reply = [dry, wet | {"location_id": 1}]
    ask("open-meteo")
    assert (service.queries[0]["latitude"], service.queries[0]["apikey"]) == ("27.7,27.8", "a key")
    assert Task.objects.get(reason="rain").site == north

    monkeypatch.setattr(open_meteo, "MOST_PLACES", 1)
    RainReading.objects.filter(gauge__latitude=27.8, date="2025-01-07").delete()
    service.reply = wet
    assert "1 of the 2" in ask("open-meteo").last_outcome
    assert service.queries[1]["latitude"] == "27.8"


def test_a_reply_of_nulls_or_of_whole_days_is_not_a_dry_week(ask, service, real_data):
    service.reply = {"hourly": {"time": ["2025-01-06T04:00"], "precipitation": [None]}}
    assert "no rain figures" in ask("open-meteo").last_error
    service.reply = json.loads((real_data / "open_meteo_forecast_daily_beijing.json").read_text())
    assert "broken" in ask("open-meteo").last_error
    assert not RainReading.objects.exists()
