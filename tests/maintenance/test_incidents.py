from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from common.errors import ConflictError
from maintenance.models import Incident
from maintenance.services import incidents


def test_a_closure_counts_its_hours_until_a_lane_opens(incident, inspector, site):
    assert incident.site == site
    assert list(Incident.objects.closed_now()) == [incident]
    assert incident.hours_closed == pytest.approx(3, abs=Decimal("0.02"))
    lane = incident.closed_at + timedelta(minutes=90)
    incident = incidents.set_road(inspector, incident, "one-lane", lane)
    assert (incident.road_now, incident.closed_hours) == ("one-lane", Decimal("1.5"))
    assert (Incident.objects.closed_now().count(), Incident.objects.blocking_now().count()) == (
        0,
        1,
    )
    incident = incidents.set_road(inspector, incident, "open")
    assert (incident.closed_hours, Incident.objects.blocking_now().count()) == (Decimal("1.5"), 0)
    with pytest.raises(ConflictError, match="new incident"):
        incidents.set_road(inspector, incident, "closed")


def test_the_road_cannot_reopen_before_it_closed(incident, inspector):
    with pytest.raises(ValidationError, match="earlier"):
        incidents.set_road(inspector, incident, "open", incident.closed_at - timedelta(minutes=1))


def test_a_past_closure_stays_off_the_board(make_incident):
    past = make_incident(date=date(2020, 7, 1), blockage="", closed_hours=Decimal(6))
    assert (past.blockage, past.hours_closed, past.road_now) == ("closed", 6, "open")


def test_a_position_finds_road_station_and_site(site, inspector):
    # 0.0185° of the road's 0.1° (11,082 m) is 2,050 m.
    found = incidents.report(inspector, Incident(latitude=27.7185, longitude=84.501))[0]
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
    assert list(incidents.look_alikes(kept)) == [other]
    kept = incidents.merge(engineer, kept, other)
    assert (kept.time, kept.closed_at) == (other.time, other.closed_at)
    assert (kept.injured, kept.deaths) == (3, 1)
    assert list(Incident.objects.closed_now()) == [kept]
    with pytest.raises(ConflictError, match="was merged"):
        incidents.merge(engineer, other, kept)


def test_merging_believes_a_reopening_only_after_the_last_sighting(make_incident, engineer):
    reopened = timezone.now() - timedelta(hours=2)
    kept = make_incident(hours_ago=5, blockage="closed", reopened_at=reopened)
    kept = incidents.merge(engineer, kept, make_incident(hours_ago=4, blockage="closed"))
    assert kept.road_now == "open"
    kept = incidents.merge(engineer, kept, make_incident(hours_ago=1, blockage="closed"))
    assert kept.road_now == "closed"
