"""The situation report: its figures, what follows on from the last, and that it never changes."""

import io
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone
from pypdf import PdfReader

from maintenance.incidents.services import emergency_works, incidents
from maintenance.incidents.services.road_states import set_road
from reports.models import SituationReport
from reports.situation.services import issue, pdf_of
from tests.builders import picture


def at(hour):
    return datetime(2025, 7, 12, tzinfo=ZoneInfo("Asia/Kathmandu")) + timedelta(hours=hour)


@pytest.fixture
def closed(make_incident):
    def make(station_m, start, end=None, **fields):
        when = {"date": at(start).date(), "time": at(start).time(), "reopened_at": end and at(end)}
        return make_incident(station_m, blockage="closed", **when, **fields)

    return make


def test_reports_follow_on_from_each_other(closed, make_precaution, office, engineer, load):
    """Closed from -2 to 4, 3 to 9 and 10 to 11.5 o'clock: 6 h by six, and 4.5 h by noon."""
    precaution = make_precaution(date=at(-2).date(), time=at(-2).time(), authority="Police")
    set_road(engineer, precaution, "open", at(4))
    slide = closed(2030, 3, 9, deaths=3, missing=5, stranded_vehicles=200)
    false = closed(7000, 4, 5)
    load("incidents", "date,time,road,station,closed_hours\n2025-07-12,10:00,TR,9+000,1.5\n")
    first = issue(engineer, office, at(0), at(6))
    said = first.text
    for line in [
        "Situation report 1\n",
        "Road closed since 12 Jul 2025, 03:00: Landslide at TR 2+030. Vehicles stranded: 200.",
        "TR: 6 h in this period",
        "Killed: 3. Injured: not reported. Missing: 5.",
        "the rain is not known",
    ]:
        assert line in said
    assert "No closure is reported" not in said
    assert "9+000" not in said

    incidents.save_incident(engineer, slide, {"deaths": 5, "missing": 3})
    incidents.delete_incident(engineer, false)
    closed(500, 1, 2, injured=1)
    second = issue(engineer, office, at(6), at(12))
    for line in [
        "No closure is reported on TR.",
        "What changed since report 1",
        "Killed: 5, where the last report had 3.",
        "Reported late: Landslide at TR 0+500.",
        "Withdrawn, or merged with another report: Landslide at TR 7+000.",
        "09:00. Landslide at TR 2+030: No longer blocked here.",
        "TR: 4.5 h in this period",
        "Killed: 5. Injured: 1. Missing: 3.",
    ]:
        assert line in second.text
    assert "Precaution" not in second.text
    assert SituationReport.objects.get(number=1).text == said
    assert issue(engineer, office, at(6), at(12)) == second
    assert "It replaces report 1." in issue(engineer, office, at(0), at(6)).text


def test_the_button_goes_on_from_the_last_report(incident, office, engineer):
    first = issue(engineer, office)
    assert first.end - first.start == timedelta(hours=24)
    second = issue(engineer, office, end=timezone.now() + timedelta(days=1))
    assert (second.number, second.start) == (2, first.end)
    assert second.end <= timezone.now()
    assert "No change is reported." in second.text
    assert "Road closed since" in second.text


def test_a_bad_night_fits_one_page_and_keeps_its_photos(closed, office, engineer, inspector):
    for index in range(8):
        slide = closed(1000 * index, index, deaths=1, description="Mud and boulders. " * 30)
        if index < 2:
            incidents.photos.store(inspector, picture(), "a.jpg", incident=slide)
            emergency_works.order_emergency_works(engineer, slide)
            incidents.photos.store(inspector, picture(300 + index), "b.jpg", incident=slide)
    report = issue(engineer, office, at(0), at(12))
    for photo in slide.road.incidents.get(station_m=0).photos.all():
        incidents.photos.remove(engineer, photo)
    content = pdf_of(report)
    [page] = PdfReader(io.BytesIO(content)).pages
    assert len(page.images) == 2
    assert "Further lines" in page.extract_text()
    assert report.text.count("Road closed since") == 8
    assert pdf_of(SituationReport.objects.get()) == content


def test_the_command_reads_local_times_and_spends_no_number_on_a_slip(closed, tmp_path):
    closed(2030, 3, 9)

    def run(name, start="2025-07-12T04:00", end="2025-07-12T00:15Z"):
        call_command(
            "report", "situation", "--from", start, "--until", end, "--out", tmp_path / name
        )

    for arguments, cause in [
        (["a.xlsx"], ".pdf or a .txt"),
        (["missing/a.txt"], "No such file"),
        (["a.txt", "2025-07-13"], "must begin before"),
        (["a.txt", "2020-01-01"], "366 days"),
        (["a.txt", "last night"], "from"),
    ]:
        with pytest.raises(CommandError, match=cause):
            run(*arguments)
    run("a.txt"), run("b.txt")
    assert "TR: 2 h in this period" in (tmp_path / "b.txt").read_text()  # 00:15Z is 06:00.
    assert SituationReport.objects.get().number == 1
