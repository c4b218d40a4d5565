"""The Department of Roads' closures, BIPAD's incidents, and lists with other events in them."""

import io
import json
import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from inventory.models import FileImport
from maintenance.models import Incident
from reports.situation.services import issue
from tests.loading.conftest import FILES


@pytest.fixture
def said(tmp_path):
    def run(content, *flags):
        file, output = tmp_path / "incidents", io.StringIO()
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        arguments = ("load", "incidents", file, "--skip-bad-rows", *flags)
        call_command(*arguments, stdout=output, stderr=output)
        return output.getvalue()

    return run


@pytest.fixture
def nh44(office, load, real_data):
    line = (real_data / "nh44_narayanghat_mugling_thinned.geojson").read_bytes()
    load("road", line, "--code=NH44", "--name=Narayanghat–Mugling")
    return (real_data / "dor_closures_narayanghat_mugling.csv").read_bytes()


def stored_hours(year):
    """Count the minutes in which any stored incident had the road closed."""
    minutes = {
        datetime.combine(each.date, each.time) + timedelta(minutes=minute)
        for each in Incident.objects.filter(date__year=year)
        for minute in range(round(each.closed_hours * 60))
    }
    return round(len(minutes) / 60, 1)


def test_the_departments_closures_are_read_as_they_are(nh44, said, real_data):
    output = said(nh44)
    assert "110 new, 0 changed, 0 unchanged, 11 bad" in output
    for fault in [
        *(rf"Closure {id}: It ends at .* before it starts" for id in (320, 639)),
        "Closure 625: It is the twin of 626",
        *(rf"Closure {id}: .* is no slide or fall" for id in (706, 749, 760)),
        "the dummy chainage 0.000",
        "closure_type .* end_chainage and link_code",
        "123.9 h in 2023",
        "108.7 h in 2026",
    ]:
        assert re.search(fault, output)
    assert output.count("There is no road “NH17”") == 5
    assert Incident.objects.order_by("station_m").first().station == "8+400"
    assert Incident.objects.get(description__endswith="[DoR 932]").station == "32+200"
    # The two accidents took 55 and 60 minutes, and the tree fell within another closure.
    assert (stored_hours(2023), stored_hours(2026)) == (123.9, 106.8)
    assert "0 new, 0 changed, 110 unchanged" in said(nh44)
    assert Incident.history.count() == 110
    assert not Incident.objects.blocking_now()
    sample = (real_data / "dor_navigate_closures_sample.json").read_bytes()
    assert "0 new, 0 changed, 3 unchanged, 19 bad" in said(sample)
    assert "3 new, 0 changed, 110 unchanged" in said(nh44, "--other-closures=keep")
    assert stored_hours(2026) == 108.7
    assert Incident.objects.get(description__endswith="[DoR 706]").hazard == ""
    assert Incident.objects.filter(kind="other").count() == 3
    year = [datetime(each, 1, 1, tzinfo=UTC) for each in (2023, 2024)]
    text = issue(None, Incident.objects.first().office, *year).text
    assert round(float(re.search(r"NH44: (\S+) h in this period", text)[1]), 1) == 123.9


CLOSURE = {
    "id": "7",
    "road_refno": "TR",
    "closure_type": "OPEN",
    "closure_reason": "Rock fall at the bridge",
    "location": "CH 4+100 Khola",
    "chainage": "0+000",
    "latitude": None,
    "longitude": None,
    "date_roadblock_start": "2025-07-09 00:00:00",
    "date_roadblock_end": "2025-07-09 02:45:00",
}


def closures(*changes):
    return json.dumps({"data": {"data": [CLOSURE | each for each in changes], "total_rows": 1}})


@pytest.mark.parametrize(
    ("changes", "station"),
    [
        ({}, "4+100"),
        ({"chainage": "5+000-6+150"}, "5+000"),
        ({"chainage": "7+250 from the bazaar"}, "7+250"),
        ({"chainage": "9 KM"}, "9+000"),
        ({"location": "Khola", "latitude": "27.75", "longitude": "84.5"}, "5+541"),
    ],
)
def test_a_closure_finds_its_station(road, said, changes, station):
    said(closures(changes))
    found = Incident.objects.get()
    assert (found.station, found.hazard, found.time) == (station, "rockfall", time(0))
    assert found.closed_hours == Decimal("2.75")


def test_a_closure_with_only_the_dummy_chainage_is_a_bad_row(road, said):
    assert "no chainage but the dummy" in said(closures({"location": "Khola"}))
    assert not Incident.objects.exists()


def test_a_later_file_ends_a_closure_and_never_doubles_it(road, said):
    said(closures({"date_roadblock_end": None}))
    assert not Incident.objects.blocking_now()
    assert "0 new, 1 changed" in said(closures({}))
    assert "with another time" in said(closures({"date_roadblock_start": "2025-07-09 01:00:00"}))
    assert Incident.objects.get().closed_hours == Decimal("2.75")
    assert "1 new, 0 changed" in said(closures({"id": "8", "closure_reason": "Landslide"}))


def test_the_page_loads_closures_and_offers_those_with_no_slide(road, pages, engineer):
    content = closures({}, {"id": "8", "closure_reason": "Road Accidents"}).encode()
    client, file = pages(engineer), SimpleUploadedFile("closures.json", content)
    page = client.post("/files/load/incidents/", {"file": file}, follow=True)
    assert "such as “Road Accidents”" in page.text
    form = page.context["form"]
    shown = {name: form[name].value() or "" for name in form.fields if name.startswith("heading")}
    address = FileImport.objects.get().get_absolute_url()
    client.post(address, shown | {"other_closures": "keep"})
    client.post(address, shown | {"other_closures": "keep", "accept": ""})
    assert sorted(Incident.objects.values_list("hazard", flat=True)) == ["", "rockfall"]


@pytest.mark.parametrize(("name", "deaths"), [("23-bipad.csv", 2), ("23-b.csv", None)])
def test_bipads_export_gives_a_day_and_no_time(highway, said, name, deaths):
    said((FILES / name).read_bytes())
    found = Incident.objects.get()
    assert found.station_m == pytest.approx(26_690, abs=15)
    facts = (found.date, found.time, found.deaths, found.hazard)
    assert facts == (date(2023, 7, 2), None, deaths, "landslide")


def test_bipads_json_gives_its_landslides_and_ties_none_to_a_site(site, said):
    slide = {
        "title": "Landslide at Ward-5",
        "incidentOn": "2023-07-02T00:00:00+05:45",
        "point": {"type": "Point", "coordinates": [84.5, 27.7183]},  # At the site.
        "loss": {"id": 4, "peopleDeathCount": 1, "peopleInjuredCount": 3},
        "hazard": 17,
    }
    fire = slide | {"id": 3, "title": "Fire at Pahiro Tole", "hazard": 10}
    content = json.dumps({"count": 3, "results": [slide | {"id": 1}, slide | {"id": 2}, fire]})
    assert "“Fire (10)” is no slide" in said(content)
    assert list(Incident.objects.values_list("deaths", "injured", "site")) == [(1, 3, None)] * 2
    assert "0 new, 0 changed, 2 unchanged" in said(content)


def test_bipads_real_reply_is_read_and_lies_far_from_the_highway(highway, said, real_data):
    output = said((real_data / "bipad_landslide_incidents_sample.json").read_bytes())
    assert len(re.findall(r"is [\d.]+ km from NM", output)) == 8


@pytest.mark.parametrize(
    ("headings", "slide", "other"),
    [
        ("Date,Hazard", "Landslide", "Fire"),
        ("Date,Disaster", "Landslide", "Flood"),
        ("Date,What", "Landslide", "Snake bite"),
        ("Date,Kind", "पहिरो", "आगलागी"),
        ("Date,Title", "Landslide at Ward-5", "Fire at Ward-5"),
        ("Date,Remarks", "Landslide", "Fire"),
        ("Incident on,Hazard", "Landslide", "Thunderbolt"),
        ("incidentOn,title", "Landslide at Ward-5", "Heavy Rainfall at Pahiro Tole"),
    ],
)
def test_no_other_event_is_stored_as_a_slide(road, said, headings, slide, other):
    text = f"{headings},Lat,Long\n2023-07-02,{slide},27.75,84.5\n2023-07-03,{other},27.75,84.5\n"
    assert "is no slide or fall" in said(text, f"--word={other}=-")
    assert Incident.objects.get().date == date(2023, 7, 2)


def test_a_slide_that_rain_or_an_earthquake_caused_is_a_slide(road, said):
    rows = "2023-07-02,TR,1+000,Earthquake\n2023-07-03,TR,1+000,Heavy rainfall\n"
    assert "2 new" in said(f"date,road,station,Trigger\n{rows}")
