"""A PC whose clock battery is flat, and one that was only switched off."""

from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.utils import timezone

from common.jobs import clock as watch
from common.jobs import periodic
from common.jobs.models import Job
from config.celery import make_app
from config.models import Install
from config.operations import health
from config.operations.backups import keeping
from config.operations.beat import SteadyScheduler
from inspections.models import Feed, Task
from inspections.schedule.services.after_loads import sweep_after_load
from inspections.weather.services import feeds


@pytest.fixture
def boot(clock, monkeypatch, own_data_folder):
    """`boot("2036-01-01")` starts the PC with that date on its clock, and sweeps."""

    def on(day):
        clock(f"{day} 12:00")
        monkeypatch.setattr(watch, "_last_note", None)
        monkeypatch.setattr(health, "STARTED_AT", timezone.now())
        assert periodic.sweep() == {}

    return on


def tasks():
    return list(Task.objects.order_by("pk").values_list("event_date__year", "status"))


@pytest.mark.parametrize("wrong", ["2036-11-01", "1970-01-02"])
def test_a_wrong_date_harms_nothing_and_all_resumes(
    transactional_db, old_site, manager, client, boot, run_jobs, wrong
):
    Install.put(backups_kept=1, backup_weeks_kept=0, backup_months_kept=0)
    boot("2026-10-20")
    run_jobs()
    job = Job.objects.get(kind="backup")
    assert tasks() == [(2026, "open")]
    for _restart in range(2):
        boot(wrong)
        run_jobs()
    sweep_after_load([old_site.office])
    assert tasks() == [(2026, "open")]
    assert Job.objects.filter(pk=job.pk).exists()
    years = {each.made_at.year for each in keeping.kept_in(Install.get().folder)}
    assert years == {2026, int(wrong[:4])}
    reply = client.get("/health/")
    assert (reply.status_code, reply.json()["clock"]) == (503, "leapt")
    assert health.alerts_for(manager)[0].address == "/install/clock/"

    boot("2026-10-22")
    run_jobs()
    assert keeping.kept_in(Install.get().folder)[0].name.startswith("slopekeeper-20261022")
    reply = client.get("/health/")
    assert (reply.status_code, reply.json()["sweep_age_s"], health.warnings()) == (200, 0, [])


def test_a_month_off_catches_up_and_a_year_off_asks(old_site, manager, pages, boot):
    boot("2026-09-10")
    assert tasks() == [(2026, "open")]
    boot("2026-10-20")
    assert (tasks(), watch.leap()) == ([(2026, "missed"), (2026, "open")], None)
    boot("2027-10-20")
    assert len(tasks()) == 2
    browser = pages(manager)
    assert "It has leapt from" in browser.get("/install/clock/").text
    assert "says 2027-10-20" in browser.post("/install/clock/", {"today": "2026-10-21"}).text
    assert watch.leap()
    browser.post("/install/clock/", {"today": "2027-10-20"})
    periodic.sweep()
    assert tasks() == [(2026, "missed"), (2026, "missed"), (2027, "open")]


def test_a_short_leap_is_noticed_while_running_and_remembered(old_site, boot, clock, monkeypatch):
    monkeypatch.setattr(watch, "_uptime_s", lambda: 1000.0)
    boot("2026-09-25")
    clock("2026-10-20 12:00")
    periodic.sweep()
    boot("2026-10-21")
    assert (tasks(), watch.leap().since.day) == ([(2026, "open")], 25)
    boot("2026-09-26")
    assert not watch.leap()


def test_a_wrong_date_that_was_confirmed_is_undone(old_site, manager, api, boot):
    boot("2026-10-20")
    for day in ("2036-06-01", "2036-11-01", "2026-10-21"):
        boot(day)
        assert (
            api(manager).post("/api/v1/install/clock/", {"today": day}).json()["leapt_from"] is None
        )
        periodic.sweep()
    assert tasks() == [(2026, "open"), (2036, "cancelled"), (2036, "cancelled")]
    feeds.switch(None, old_site.office, "usgs", is_on=True)
    Feed.objects.update(next_try_at=timezone.now() + timedelta(days=3650))
    for day in ("2026-11-30", "2027-01-10", "2027-02-20", "2027-04-01", "2027-05-10"):
        boot(day)
    assert tasks()[-1] == (2027, "open")
    assert Job.objects.filter(kind="feed").exists()


def test_a_leap_neither_ends_a_pause_nor_prolongs_it(viewer, client, boot, clock, monkeypatch):
    monkeypatch.setattr("axes.handlers.proxy.now", lambda: timezone.now())
    viewer.set_password("right")
    viewer.save()

    def sign_in(password):
        return client.post("/sign-in/", {"username": "viewer", "password": password}).status_code

    boot("2026-10-20")
    assert [sign_in("wrong") for _ in range(5)][-1] == 429
    boot("2036-10-20")
    assert sign_in("right") == 429
    clock("2036-10-20 12:11")
    assert sign_in("right") == 302
    assert [sign_in("wrong") for _ in range(5)][-1] == 429
    boot("2026-10-21")
    assert sign_in("right") == 302


def test_beat_asks_for_a_sweep_whatever_the_clock_says(monkeypatch):
    monkeypatch.setattr(SteadyScheduler, "producer", None)
    scheduler = SteadyScheduler(make_app())
    scheduler.schedule["sweep"].last_run_at += timedelta(days=3650)
    scheduler.apply_entry = Mock()
    assert (scheduler.tick(), scheduler.apply_entry.call_count) == (60, 1)
