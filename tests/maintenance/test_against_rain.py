"""The rain watch's limits, replayed on an office's closures."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.utils import timezone

from common.jobs.models import Job
from common.jobs.periodic import AsOf
from inspections.models import RainReplay
from inspections.weather.services import replays, timed
from maintenance.models import Incident


def log(gauge, first, amounts):
    start = datetime.fromisoformat(f"{first}+05:45")
    hours = [
        timed.Logged(start + timedelta(hours=n), 60, Decimal(mm)) for n, mm in enumerate(amounts)
    ]
    timed.log_readings(None, gauge, hours)


def test_alarms_closures_and_warning_follow_the_records_and_the_limits(
    road, gauge, manager, api, pages, clock, run_jobs, monkeypatch
):
    clock("2025-12-01 12:00")
    log(gauge, "2021-07-01 10:00", [70, 0])  # In a year with no incident on record.
    log(gauge, "2025-07-01 10:00", [70, 0, 0, 0, 0, 0])  # Watch from 10:00.
    log(gauge, "2025-07-20 10:00", [70, 70, 70, 0, 0, 0])  # Watch from 10:00, danger from 12:00.
    log(gauge, "2025-08-20 10:00", [70, 0])  # Only a precaution and an accident followed.
    log(gauge, "2025-09-01 10:00", [1, 1, 1])
    for day, hour, more in [
        ("07-01", 14, {}),  # Caught, 4 hours after the alarm.
        ("07-20", 13, {}),  # 3 hours after watch, and 1 after danger.
        ("07-20", None, {}),  # Caught, with no hours to count.
        ("07-20", 14, {"blockage": "open"}),
        ("08-20", 11, {"kind": "precaution"}),
        ("08-20", 11, {"kind": "other"}),
        ("09-01", 11, {}),  # Missed.
        ("10-01", 11, {}),  # No gauge was reporting.
    ]:
        when = {"date": date.fromisoformat(f"2025-{day}"), "time": hour and time(hour)}
        Incident.objects.create(road=road, station_m=2000, **{"blockage": "closed"} | when | more)
    client, office = api(manager), f"/api/v1/offices/{road.office_id}"

    def replayed(query=""):
        found = client.get(f"{office}/rain-thresholds/{query}").json()["watch"]
        return found["closures"], found["judged"], [[*each.values()] for each in found["trials"]]

    expected = 5, 4, [["watch", 3, 2, 3, 3.5, 3], ["danger", 1, 1, 2, 1, 1]]
    assert replayed() == expected
    assert replayed("?since=2025-07-10")[2][0] == ["watch", 2, 1, 2, 3, 3]
    assert "3 of 4" in pages(manager).get("/incidents/rain/").text

    monkeypatch.setattr(replays, "MOST_ON_A_PAGE", 400)
    assert "being worked out" in pages(manager).get("/incidents/rain/").text
    replays.start_if_due(AsOf())
    run_jobs()
    assert (RainReplay.objects.get().stale_from, replayed()) == (None, expected)
    log(gauge, "2025-07-20 12:00", [7])  # A correction: 147 mm are no danger.
    assert replayed()[2] == [expected[2][0], ["danger", 0, 0, 0, None, None]]
    client.patch(f"{office}/rain-limits/", {"watch_1h_mm": 75})
    replays.start_if_due(AsOf())
    run_jobs()
    assert replayed()[2][0] == ["watch", 1, 1, 2, 2, 2]  # 140 mm by 11:00.

    monkeypatch.setattr(replays, "MOST_GAUGES_ON_A_PAGE", 0)
    log(gauge, "2025-12-01 11:00", [80])
    assert "may not be counted yet" in pages(manager).get("/incidents/rain/").text
    clock("2025-12-01 13:01")
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=61))
    replays.start_if_due(AsOf())
    run_jobs()
    assert replayed()[2][0][1] == 2
