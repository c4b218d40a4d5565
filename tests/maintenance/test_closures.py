"""A road's state as a series in time. Hours are counted from 06:00 on 1 July 2026."""

import csv
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from importlib import import_module
from uuid import uuid4
from zoneinfo import ZoneInfo

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from inventory.models import Road
from maintenance.incidents import charts, series
from maintenance.incidents.hours import total_hours
from maintenance.incidents.services import emergency_works, incidents, merging, road_states
from maintenance.models import Incident, RoadState, WorkOrder
from reports.printing import storm
from tests.builders import make_person


def at(hour):
    return datetime(2026, 7, 1, tzinfo=ZoneInfo("Asia/Kathmandu")) + timedelta(hours=hour)


@pytest.fixture
def said(make_incident):
    """`said("closed", 6, 8)` reports a closure at 06:00 that was cleared at 08:00."""

    def report(state, hour, reopened=None, station_m=2030, **facts):
        facts |= {"date": at(hour).date(), "time": at(hour).time()}
        return make_incident(
            station_m, blockage=state, reopened_at=reopened and at(reopened), **facts
        )

    return report


def rows():
    return [
        list(model.objects.order_by("pk").values()) for model in (Incident, RoadState, WorkOrder)
    ]


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize(
    ("reopened", "second", "now", "hours"),
    [
        (None, ("one-lane", 9), "one-lane", 3),
        (None, ("open", 9), "open", 3),
        (8, ("one-lane", 12), "one-lane", 2),
        (9, ("closed", 6.5, 14.2), "open", 3),
        (8, ("closed", 34, 35), "open", 3),
    ],
)
def test_merged_reports_are_one_series_and_part_exactly(
    said, engineer, reopened, second, now, hours, is_reversed
):
    pair = [said("closed", 6, reopened, deaths=1), said(*second, station_m=2080, injured=4)]
    kept, other = pair[::-1] if is_reversed else pair
    emergency_works.order_emergency_works(engineer, other)
    before = rows()
    merging.merge(engineer, kept, other)
    assert (kept.road_now, kept.hours_closed, kept.time) == (now, hours, time(6))
    assert (kept.deaths, kept.injured, kept.work_orders.count()) == (1, 4, 1)
    assert list(Incident.objects.blocking_now()) == ([] if now == "open" else [kept])
    merging.separate(engineer, other)
    assert rows() == before


def test_of_two_reports_of_one_moment_the_worse_is_believed(said, engineer):
    assert merging.merge(engineer, said("closed", 6), said("open", 6)).road_now == "closed"


def test_a_correction_outlives_the_merge(said, engineer):
    kept, other = said("closed", 6, deaths=1, injured=1), said("closed", 7, deaths=9, injured=5)
    merging.merge(engineer, kept, other)
    incidents.save_incident(engineer, kept, {"deaths": 2})
    incidents.delete_incident(engineer, other)
    assert engineer.notices.filter(title__startswith="Withdrawn as a false report").count() == 1
    assert Incident.objects.values_list("deaths", "injured").get() == (2, 1)


def test_a_reopening_takes_a_time_and_the_real_one_after_a_mistake_is_told(
    said, inspector, viewer, pages
):
    incident, client = said("closed", 6), pages(inspector)
    address = reverse("set-road", args=[incident.uuid])
    client.post(address, {"state": "open"})
    client.post(reverse("delete-road-state", args=[incident.states.last().uuid]))
    assert "Last word: The inspector" in client.get(reverse("board")).text
    reply = client.post(address, {"state": "open", "at": "2026-07-01T10:00"}, follow=True)
    assert "the office has been told" in reply.text
    correct = reverse("correct-road-state", args=[incident.states.last().uuid])
    assert "other side of" in client.post(correct, {"state": "open", "at": "2026-07-01T05:00"}).text
    reply = client.post(correct, {"state": "open", "at": "2026-07-01T09:30"}, follow=True)
    assert "the office has been told" not in reply.text
    assert Incident.objects.get().hours_closed == Decimal("3.5")
    told = [notice.title.split(":")[0] for notice in viewer.notices.order_by("pk")]
    assert told == ["Road closed", "Road open", "Road closed", "Road open"]


def test_only_its_author_or_an_engineer_corrects_a_state(road_state, office):
    with pytest.raises(PermissionDenied):
        road_states.delete_state(make_person("inspector", office, "other"), road_state)


def test_states_from_phones_count_by_their_time_and_once(said, api, inspector, engineer):
    incident, twin = said("closed", 6), said("closed", 7)
    merging.merge(engineer, incident, twin)
    road_states.set_road(inspector, incident, "closed", at(12))
    address = reverse("api:roadstate-detail", args=[uuid4()])
    late = {"incident": twin.uuid, "state": "open", "at": at(9)}
    replies = [api(inspector).put(address, late, format="json") for _sending in range(2)]
    assert [reply.status_code for reply in replies] == [201, 200]
    incident = road_states.set_road(inspector, incident, "open", at(13))
    assert (incident.closed_hours, incident.reopened_at) == (4, at(13))
    listed = api(inspector).get(reverse("api:roadstate-list"), {"incident": incident.uuid}).json()
    assert [each["state"] for each in listed["results"]] == [
        "closed",
        "closed",
        "open",
        "closed",
        "open",
    ]
    api(engineer).delete(address)
    assert api(inspector).put(address, late, format="json").status_code == 409


def test_a_fast_clock_does_not_outlast_a_reopening(make_incident, inspector):
    incident = make_incident(hours_ago=-0.5, blockage="closed")
    road_states.set_road(inspector, incident, "one-lane", timezone.now() + timedelta(minutes=40))
    assert road_states.set_road(inspector, incident, "open").road_now == "open"


def test_the_released_fields_correct_the_states_behind_them(said, engineer, inspector):
    incident = said("closed", 6, 9)
    incidents.save_incident(engineer, incident, {"time": time(5)})
    assert (incident.closed_at, incident.closed_hours) == (at(5), 4)
    incidents.save_incident(engineer, incident, {"lane_opened_at": at(7), "reopened_at": None})
    assert list(incident.states.values_list("state", "at", "said_by")) == [
        ("closed", at(5), inspector.pk),
        ("one-lane", at(7), engineer.pk),
    ]
    merging.merge(engineer, incident, said("one-lane", 11))
    with pytest.raises(ValidationError, match="say otherwise"):
        incidents.save_incident(engineer, incident, {"reopened_at": at(10)})


def test_overlapping_closures_count_once(said, road, load, capsys, pages, viewer):
    """06:00 to 17:00 and 06:30 to 18:00 are 12 h. The loaded 17:00 to 20:00 adds 2 h."""
    said("closed", 6, 17), said("closed", 6.5, 18, station_m=2500)
    load("incidents", "date,time,road,station,closed_hours\n2026-07-01,17:00,TR,7+000,3\n")
    found = list(Incident.objects.reverse())
    assert [each.hours_closed for each in charts.along_road(road, found)[0]] == [12, 3]
    assert sum(each.hours_closed for each in charts.by_month(found)[0]) == 14
    assert storm._incidents(found).totals["closed_hours"] == 14
    assert "Closed for 14 h in all" in pages(viewer).get(reverse("incident-charts")).text
    capsys.readouterr()
    call_command("export", "incidents")
    rows = csv.DictReader(capsys.readouterr().out.splitlines())
    assert [Decimal(row["net_hours"]) for row in rows] == [11, 1, 2]


def test_closures_of_two_roads_or_of_no_known_time_add_up(said, empty_road, make_incident):
    said("closed", 6, 8), said("closed", 6, 8, road=empty_road)
    make_incident(date=date(2026, 7, 1), blockage="closed", closed_hours=Decimal(5))
    assert (Road.objects.count(), total_hours(Incident.objects.all())) == (2, 9)


def test_released_incidents_become_states_with_the_same_figures(said, engineer, make_incident):
    lane = road_states.set_road(engineer, said("closed", 6), "one-lane", at(8))
    said("closed", 6, 9), said("one-lane", 7, 8), said("open", 7), said("closed", 9)
    make_incident(date=date(2020, 7, 1), time=time(3), closed_hours=Decimal(5), blockage="closed")
    make_incident(date=date(2020, 7, 1), blockage="")
    twin = said("closed", 20)
    figures = list(Incident.objects.values("pk", *series.DERIVED))
    Incident.objects.filter(pk=twin.pk).update(merged_into=lane)
    RoadState.objects.all().delete()
    Incident.objects.update(closed_spans=[])
    import_module("maintenance.migrations.0006_road_states_from_times").add_states(apps, None)
    assert list(Incident.objects.values("pk", *series.DERIVED)) == figures
    for incident in Incident.objects.all():
        road_states.refresh(None, incident)
    assert list(Incident.objects.values("pk", *series.DERIVED)) == figures
    assert lane.states.last().said_by == engineer
