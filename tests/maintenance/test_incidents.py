from datetime import date, time, timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone, translation

from common.errors import ConflictError
from common.jobs import periodic
from inspections.models import Notice, Task
from inventory.models import Site
from inventory.sites.services import save_site
from maintenance.incidents import charts, rainfall
from maintenance.incidents.cases import Cases
from maintenance.incidents.services import incidents, merging, road_states
from maintenance.models import Incident


def test_a_closure_counts_its_hours_until_a_lane_opens(incident, inspector, site):
    assert incident.site == site
    assert list(Incident.objects.blocking_now()) == [incident]
    assert incident.road_now == "closed"
    assert incident.hours_closed == pytest.approx(3, abs=Decimal("0.02"))
    lane = incident.closed_at + timedelta(minutes=90)
    incident = road_states.set_road(inspector, incident, "one-lane", lane)
    assert (incident.road_now, incident.closed_hours) == ("one-lane", Decimal("1.5"))
    assert list(Incident.objects.blocking_now()) == [incident]
    incident = road_states.set_road(inspector, incident, "open")
    assert (incident.closed_hours, Incident.objects.blocking_now().count()) == (Decimal("1.5"), 0)
    assert road_states.set_road(inspector, incident, "closed").hours_closed == Decimal("1.5")


def test_each_person_hears_of_it_once_and_in_their_own_language(site, inspector, engineer, viewer):
    viewer.language = "ne"
    viewer.save()
    with translation.override("ne"):
        incidents.report(inspector, Incident(site=site, blockage="closed", injured=2))
    periodic.sweep()
    assert Task.objects.filter(reason="incident").count() == 1
    english = engineer.notices.get(key__startswith="incident")
    assert english.title.startswith("Road closed: ")
    assert english.text == "Injured: 2.\nReported by The inspector."
    assert viewer.notices.get().title.startswith("सडक बन्द: ")
    assert not engineer.notices.filter(title__startswith="Incident,")


def test_the_road_cannot_reopen_before_it_closed(incident, inspector):
    with pytest.raises(ValidationError, match="earlier"):
        road_states.set_road(inspector, incident, "open", incident.closed_at - timedelta(minutes=1))


def test_a_past_closure_stays_off_the_board(make_incident):
    past = make_incident(date=date(2020, 7, 1), blockage="", closed_hours=Decimal(6))
    assert (past.blockage, past.hours_closed, past.road_now) == ("closed", 6, "open")


def test_a_position_finds_road_station_and_site(site, inspector):
    # 0.0185° of the road's 0.1° (11,082 m) is 2,050 m.
    found = incidents.report(inspector, Incident(latitude=27.7185, longitude=84.501))
    assert (found.station, found.site) == ("2+050", site)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"latitude": 27.75, "longitude": 84.6}, "9.9 km from TR"),  # 0.1° × 98.6 km
        ({"latitude": 84.5, "longitude": 27.75}, "swapped"),
        ({"latitude": 0, "longitude": 0}, "a site, a station or a position"),
        ({"station_m": 100}, "which road"),
    ],
)
def test_a_place_that_cannot_be_found_is_refused(road, inspector, values, cause):
    with pytest.raises(ValidationError, match=cause):
        incidents.report(inspector, Incident(**values))


def test_who_may_report_and_when(make_incident, viewer):
    with pytest.raises(PermissionDenied):
        make_incident(by=viewer)
    with pytest.raises(ValidationError, match="future"):
        make_incident(date=date(2083, 4, 1), blockage="closed")


def test_an_unregistered_place_becomes_a_site(make_incident, inspector):
    earlier, incident = make_incident(7040), make_incident(7000, blockage="closed")
    site = incidents.make_site(inspector, incident)
    assert (site.from_m, site.hazards, site.consequence) == (7000, ["landslide"], "high")
    assert set(site.incidents.all()) == {earlier, incident}


def test_merging_keeps_the_first_time_and_the_worst_without_adding_up(make_incident, engineer):
    kept = make_incident(hours_ago=1, blockage="one-lane", injured=2)
    other = make_incident(2100, hours_ago=4, blockage="closed", injured=3, deaths=1)
    assert list(merging.look_alikes(kept)) == [other]
    kept = merging.merge(engineer, kept, other)
    assert (kept.time, kept.closed_at) == (other.time, other.closed_at)
    assert (kept.injured, kept.deaths) == (3, 1)
    assert [(each, each.road_now) for each in Incident.objects.blocking_now()] == [
        (kept, "one-lane")
    ]
    assert kept.blockage == "closed"
    with pytest.raises(ConflictError, match="was merged"):
        merging.merge(engineer, other, kept)


def test_merging_believes_a_reopening_only_after_the_last_sighting(make_incident, engineer):
    reopened = timezone.now() - timedelta(hours=2)
    kept = make_incident(hours_ago=5, blockage="closed", reopened_at=reopened)
    kept = merging.merge(engineer, kept, make_incident(hours_ago=4, blockage="closed"))
    assert kept.road_now == "open"
    kept = merging.merge(engineer, kept, make_incident(hours_ago=1, blockage="closed"))
    assert kept.road_now == "closed"


def test_a_report_tells_the_office_flags_the_site_and_calls_for_a_visit(
    site, viewer, engineer, make_incident, send_visit, pages
):
    incident = make_incident(injured=2)
    notice = Notice.objects.get(person=viewer)
    assert (notice.title, notice.link) == ("Landslide at TR 2+030", incident.get_absolute_url())
    assert "Injured: 2." in notice.text
    task = Task.objects.get(reason="incident")
    assert (task.site, task.due) == (site, incident.date + timedelta(days=1))

    def is_flagged():
        return b"not been inspected since" in pages(viewer).get(site.get_absolute_url()).content

    assert is_flagged()
    send_visit(3, site.office.regional.today())
    assert not is_flagged()


def test_the_task_follows_a_corrected_or_deleted_report(incident, road, engineer):
    other = save_site(None, Site(road=road, from_m=8000))
    incidents.save_incident(engineer, incident, {"station_m": 8050})
    assert Task.objects.open().get(reason="incident").site == other
    incidents.delete_incident(engineer, incident)
    assert not Task.objects.open().filter(reason="incident")


def test_merged_reports_leave_one_open_task(merged_report):
    assert Task.objects.open().filter(reason="incident").count() == 1


def test_a_resend_is_harmless_even_after_the_office_has_changed_it(site, api, inspector, stranger):
    address = reverse("api:incident-detail", args=[uuid4()])
    body = {"road": "TR", "station": "2+010", "blockage": "closed", "hazard": "rockfall"}
    first = api(inspector).put(address, body, format="json")
    assert (first.status_code, first.data["site"], first.data["road_now"]) == (
        201,
        "TR-1",
        "closed",
    )
    road_states.set_road(inspector, Incident.objects.get(), "open")
    again = api(inspector).put(address, body, format="json")
    assert (again.status_code, again.data["road_now"]) == (200, "open")
    assert api(inspector).put(address, body | {"deaths": 1}, format="json").status_code == 409
    assert api(stranger).put(address, body, format="json").status_code == 404
    assert Incident.objects.count() == 1


def test_the_pages_take_times_in_the_offices_zone(road, pages, engineer):
    values = {"road": road.pk, "station_m": "3+000", "date": "2026-07-01", "time": "22:00"}
    values |= {"blockage": "closed", "reopened_at": "2026-07-02T04:30"}
    pages(engineer).post(reverse("add-incident"), values)
    incident = Incident.objects.get()
    assert incident.closed_hours == Decimal("6.5")
    assert incident.reopened_at.isoformat() == "2026-07-01T22:45:00+00:00"
    edit = reverse("edit-incident", args=[incident.uuid])
    assert b'value="2026-07-02T04:30"' in pages(engineer).get(edit).content
    values |= {"closed_at": "2026-07-01T23:00", "volume_m3": "40"}
    pages(engineer).post(edit, values)
    assert Incident.objects.get().closed_hours == Decimal("5.5")


def test_incidents_and_hours_by_kilometre_and_by_month(make_incident, road):
    rows = [(2000, 7, 4), (2999, 7, 6), (3000, 8, 1)]
    found = [
        make_incident(m, date=date(2020 + h, month, 1), blockage="closed", closed_hours=Decimal(h))
        for m, month, h in rows
    ]
    along = [(t.start, t.incidents, t.hours_closed) for t in charts.along_road(road, found)[0]]
    assert along == [(2, 2, 10), (3, 1, 1)]
    months = {t.label: (t.incidents, t.hours_closed) for t in charts.by_month(found)[0]}
    assert (months["July"], months["August"], months["May"]) == ((2, 10), (1, 1), (0, 0))


def test_the_rain_before_keeps_missing_days_missing(make_incident, read):
    read("2025-07-10", 120), read("2025-07-08", 0), read("2025-07-11", 99)
    # 09:00 is after the gauge was read, so its rain is in the next morning's reading.
    rain = rainfall.rain_before(make_incident(date=date(2025, 7, 9), time=time(9)))
    last_three = [reading and reading.rain_mm for reading in rain.values()][-3:]
    assert (last_three, max(rain)) == ([0, None, 120], date(2025, 7, 10))


def test_thresholds_against_the_offices_own_incidents(
    site, office, make_incident, read, pages, viewer
):
    storms = {2: 210, 4: 150, 12: 145, 20: 60}
    for day in range(1, 26):
        read(f"2025-07-{day:02d}", storms.get(day, 0))
    for day in (2, 21, 25, 30):  # On a storm, the day after one, in dry weather, and unread.
        make_incident(date=date(2025, 7, day), time=time(6))
    fit = rainfall.fit_thresholds(Cases(office, Incident.objects.all()))
    assert (fit.incidents, fit.judged, fit.is_too_few) == (4, 3, True)
    trials = {trial.threshold_mm: trial[1:] for trial in fit.trials}
    # The 2nd and the 4th are one alarm.
    assert [trials[mm] for mm in (50, 140, 200, 250)] == [
        (2, 3, 2),
        (1, 2, 1),
        (1, 1, 1),
        (0, 0, 0),
    ]
    assert b"too few records to tell" in pages(viewer).get(reverse("incident-rain")).content
