"""Precautions, the night's figures, and the department's blockage report."""

from datetime import datetime, timedelta
from importlib import import_module
from uuid import uuid4
from zoneinfo import ZoneInfo

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.urls import reverse

from inspections.models import Task
from inventory.roads import services as roads
from maintenance.incidents import blockage_report
from maintenance.incidents.services import incidents, merging
from maintenance.incidents.services.road_states import set_road
from maintenance.models import Incident


def test_a_precaution_is_on_the_board_and_in_no_site_record(site, pages, engineer, road):
    client = pages(engineer)
    typed = {"road": road.pk, "station_m": "2+010", "until_m": "6+000", "blockage": "closed"}
    typed |= {"authority": "District officer", "reopen_when": "A patrol has driven through"}
    client.post(reverse("add-precaution"), typed)
    board = client.get(reverse("board")).text
    for text in ("Precaution at TR 2+010 – 6+000", "District officer", "A patrol has driven"):
        assert text in board
    precaution = Incident.objects.get()
    edit = reverse("edit-incident", args=[precaution.uuid])
    assert client.post(edit, typed | {"station_m": "2+020"}).status_code == 302
    assert not site.incidents.exists()
    assert not Task.objects.exists()
    assert not Incident.objects.slope_events().exists()
    assert "Make a site" not in client.get(precaution.get_absolute_url()).text

    roads.save_road(engineer, road, {"centre_line": road.centre_line[::-1]})
    precaution.refresh_from_db()
    ends = (precaution.station_m, precaution.until_m)
    assert ends == pytest.approx((road.end_m - 6000, road.end_m - 2020), abs=1)


def test_a_road_alone_closes_all_of_it(api, engineer, road, incident):
    made = api(engineer).post("/api/v1/incidents/", {"road": "TR", "kind": "precaution"}).json()
    assert (made["station"], made["road_now"], made["site"]) == ("0+000", "closed", None)
    precaution = Incident.objects.get(uuid=made["uuid"])
    assert precaution.until_m == road.end_m
    with pytest.raises(ValidationError, match="not merged"):
        merging.merge(engineer, incident, precaution)
    for record, changes, cause in [
        (precaution, {"station_m": 5000, "until_m": 4000}, "ends before"),
        (precaution, {"until_m": 99_000}, "past the end"),
        (precaution, {"kind": "slope"}, "separate records"),
        (precaution, {"hazard": "rockfall"}, "Only a slide"),
        (incident, {"authority": "Police"}, "Only a precaution"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            incidents.save_incident(engineer, record, changes)
    incidents.save_incident(engineer, incident, {"kind": "other", "hazard": ""})
    assert not Task.objects.open().exists()


def test_figures_arrive_and_merge_without_adding_up(api, inspector, engineer, incident):
    body = {"site": "TR-1", "blockage": "closed", "missing": 2, "stranded_vehicles": 40}
    body |= {"machines": 1, "expected_opening": "2030-01-01T06:00:00+05:45"}
    address = f"/api/v1/incidents/{uuid4()}/"
    assert [api(inspector).put(address, body).status_code for _ in range(2)] == [201, 200]
    second = Incident.objects.exclude(pk=incident.pk).get()
    incidents.save_incident(engineer, incident, {"missing": 3, "stranded_vehicles": 10})
    merging.merge(engineer, incident, second)
    assert (incident.missing, incident.stranded_vehicles, incident.machines) == (3, 40, 1)
    merging.separate(engineer, second)
    incident.refresh_from_db()
    assert (incident.stranded_vehicles, incident.expected_opening) == (10, None)


def test_the_blockage_report_reads_as_the_departments(site, make_incident, engineer):
    """The times are those of the department's closure 932, which states 5 hours."""
    start = datetime(2025, 9, 27, 7, 30, tzinfo=ZoneInfo("Asia/Kathmandu"))
    slide = make_incident(
        date=start.date(),
        time=start.time(),
        blockage="closed",
        machines=2,
        missing=1,
        expected_opening=start + timedelta(hours=2.5),
    )
    fields = blockage_report.fields_of(slide)
    assert (fields["closure_type"], fields["date_roadblock_end"]) == ("CLOSED", "")
    set_road(engineer, slide, "one-lane", start + timedelta(hours=5))
    expected = {
        "road_refno": "TR",
        "chainage": "2+030",
        "closure_type": "PARTIAL_OPEN",
        "closure_reason": "Landslide",
        "date_roadblock_start": "2025-09-27 07:30:00",
        "date_roadblock_end_estimated": "2025-09-27 10:00:00",
        "date_roadblock_end": "2025-09-27 12:30:00",
        "repair_eta": "2 hours 30 minutes",
        "actual_repair_time": "5 hours",
        "efforts_being_made": "Machines at work: 2",
        "remarks": "Missing: 1",
    }
    assert expected.items() <= blockage_report.fields_of(slide).items()


def test_a_loaded_accident_or_precaution_is_no_slope_event(site, load):
    rows = ["id,road_refno,chainage,closure_reason,date_roadblock_start,date_roadblock_end"]
    for day, reason in enumerate(["Landslide", "Road accident", "Precaution due to heavy rain"], 1):
        rows.append(f"{day},TR,2+010,{reason},2025-07-0{day} 03:00:00,2025-07-0{day} 05:00:00")
    load("incidents", "\n".join(rows), "--other-closures", "keep")
    kinds = Incident.objects.order_by("date").values_list("kind", flat=True)
    assert list(kinds) == ["slope", "other", "precaution"]
    assert site.incidents.slope_events().get().hazard == "landslide"

    Incident.objects.update(kind="slope")  # As version 0.1.0 stored them.
    import_module("maintenance.migrations.0009_kinds_of_loaded_closures").mark(apps, None)
    assert list(kinds.all()) == ["slope", "other", "precaution"]
