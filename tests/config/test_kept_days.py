"""The daily backups, on disks that fill up and lose sectors."""

import io
import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from common.jobs import periodic
from common.jobs.models import Job
from config.models import Install
from config.operations import health
from config.operations.backups import days, folder, keeping, snapshots, stored_files
from inventory.models import RoadTerrain, Site
from tests.config.test_backups import KEPT, empty_the_install
from tests.servers.inside import contents

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("own_data_folder")]


@pytest.fixture
def back_up(clock, run_jobs, monkeypatch):
    """`back_up("2026-10-01")` lets that day's backup run, and returns those kept."""

    def on(day):
        clock(f"{day} 12:00")
        monkeypatch.setattr(health, "STARTED_AT", timezone.now())
        folder.start_if_due(periodic.AsOf())
        run_jobs()
        return keeping.kept_in(Install.get().folder)

    return on


def path_of(file):
    return default_storage.base_location / file.name


def copies():
    return {each.name: each for each in Install.get().folder.glob(f"{days.COPIES}/*/*")}


def state(client, part):
    reply = client.get("/health/")
    return reply.status_code, reply.json()[part]


def test_each_file_is_stored_once_and_any_day_comes_back(
    photo, site, administrator, pages, back_up, run_jobs, tmp_path, monkeypatch
):
    monkeypatch.setattr(days, "RECHECKED_BYTES", 0)
    browser = pages(administrator)
    (first,) = back_up("2026-10-01")
    assert back_up("2026-10-01") == [first]
    before, held = contents(), copies()
    assert photo.sha256 in held
    with monkeypatch.context() as patch:
        patch.setattr(default_storage, "open", None)  # An old photo is not even read.
        browser.post("/install/back-up/")
        run_jobs()
    assert first in keeping.kept_in(first.path.parent)  # The same day's earlier one stays.
    assert (Job.objects.first().state, copies()) == ("done", held)

    Site.objects.update(name="Renamed")
    later = contents()
    path_of(photo.preview).unlink()
    assert "Go back to" in browser.get(f"/install/backups/{first.name}/restore/").text
    job = browser.post(f"/install/backups/{first.name}/restore/")["Location"]
    run_jobs()
    assert "was restored on" in browser.get(job, follow=True).text
    assert contents() == before

    undo = keeping.kept_in(first.path.parent)[0]
    download = browser.get(f"/api/v1/backups/{undo.name}/")
    (tmp_path / "whole.zip").write_bytes(download.getvalue())
    assert (tmp_path / "whole.zip").stat().st_size == undo.size == int(download["Content-Length"])
    for file, expected in [(tmp_path / "whole.zip", later), (first.path, before)]:
        empty_the_install()
        call_command("restore", file)
        assert contents() == expected


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL has no one file to damage")
def test_a_zeroed_page_prunes_nothing_and_the_page_restores(
    photo, administrator, pages, back_up, run_jobs, tmp_path
):
    Install.put(backups_kept=1, backup_weeks_kept=0, backup_months_kept=0)
    (good,) = back_up("2026-10-01")
    before, name = contents(), connection.settings_dict["NAME"]
    connection.close()
    with closing(sqlite3.connect(name)) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        query = "SELECT rootpage FROM sqlite_master WHERE name = 'inspections_photo'"
        (page,) = database.execute(query).fetchone()
        database.backup(sound := sqlite3.connect(":memory:"))
    with io.FileIO(name, "r+") as file:
        file.seek((page - 1) * 4096)
        file.write(bytes(4096))
    try:
        assert back_up("2026-10-02") == back_up("2026-10-03") == [good]
        browser = pages(administrator)
        assert state(browser, "database") == (503, "damaged")
        assert "Restore the last good one" in health.alerts_for(administrator)[0].text
        assert browser.get(photo.file_url).json()["code"] == "database_damaged"
        with pytest.raises(CommandError, match="database is damaged"):
            call_command("backup", tmp_path / "bad.zip")
        assert not list(tmp_path.glob("bad.zip*"))
        browser.post(f"/api/v1/backups/{good.name}/restore/")
        run_jobs()
        assert contents() == before
        assert len(list(tmp_path.glob("damaged-*.sqlite3"))) == 1
        assert back_up("2026-10-04")[0].made_at.day == 4
        assert state(browser, "database") == (200, "ok")
    finally:
        sound.backup(connection.connection)
        sound.close()


def test_a_damaged_photo_is_told_of_and_put_back(
    photo, administrator, pages, back_up, run_jobs, tmp_path, capsys
):
    Install.put(backups_kept=1, backup_weeks_kept=0, backup_months_kept=0)
    back_up("2026-10-01")
    browser, before = pages(administrator), contents()
    path_of(photo.file).write_bytes(b"")
    path_of(photo.thumbnail).unlink()
    for day in ("2026-10-02", "2026-10-03"):  # By then the first day has gone, but not its copies.
        assert [each.state for each in back_up(day)] == ["verified"]
        assert state(browser, "backup") == (503, "files_damaged")
    assert "damaged or missing: 2" in browser.get("/").text
    assert photo.file.name in browser.get("/install/").text
    call_command("backup", tmp_path / "whole.zip")
    assert "missing or damaged in the storage and the backup: 2" in capsys.readouterr().err
    browser.post("/install/mend-files/")
    run_jobs()
    assert contents() == before
    assert state(browser, "backup") == (200, "ok")

    copy = copies()[photo.sha256]  # And the other way round: a bad sector of the backup's disk.
    copy.write_bytes(copy.read_bytes()[::-1])
    (kept,) = back_up("2026-10-04")
    assert sha256(copy.read_bytes()).hexdigest() == photo.sha256
    assert "that disk may be failing" in Install.get().backup_error
    copy.write_bytes(copy.read_bytes()[::-1])
    with zipfile.ZipFile(io.BytesIO(browser.get(f"/install/backups/{kept.name}").getvalue())) as z:
        assert z.read(f"files/{photo.file.name}") == path_of(photo.file).read_bytes()


def test_the_last_good_backup_outlasts_a_loss(
    photo, administrator, api, back_up, run_jobs, settings
):
    Install.put(backups_kept=1, backup_weeks_kept=0, backup_months_kept=0)
    settings.BACKUP_DIR.mkdir()
    released = shutil.copy(KEPT[0], settings.BACKUP_DIR / "slopekeeper-20260901-000000Z.zip")
    (settings.BACKUP_DIR / "slopekeeper-mine.zip").touch()
    path_of(photo.file).write_bytes(b"")
    back_up("2026-10-01")
    new, old = back_up("2026-10-02")
    assert (new.state, old.path) == ("incomplete", released)
    client = api(administrator)
    assert client.delete(f"/api/v1/backups/{old.name}/").status_code == 409
    client.post("/api/v1/install/mend-files/")
    run_jobs()
    assert client.get("/api/v1/install/").json()["lost_files"] == [photo.file.name]
    client.post("/api/v1/install/accept-losses/")
    assert [each.state for each in back_up("2026-10-03")] == ["verified"]
    assert not health.warnings()
    assert (settings.BACKUP_DIR / "slopekeeper-mine.zip").exists()


def test_a_full_disk_costs_the_oldest_and_backups_resume(
    photo, administrator, pages, back_up, monkeypatch, settings
):
    back_up("2026-10-01")
    second, first = back_up("2026-10-02")
    with first.path.open("r+b") as file:  # As large as a day of many photos. A zip may have a lead.
        file.write(bytes(20 * 2**20) + first.path.read_bytes())

    def fill(capacity):
        def usage(path):
            used = sum(each.stat().st_size for each in settings.BACKUP_DIR.rglob("*"))
            return SimpleNamespace(free=max(0, capacity - used))

        monkeypatch.setattr(shutil, "disk_usage", usage)

    with monkeypatch.context() as patch:
        patch.setattr(days, "BYTES_TO_NAME_A_FILE", 2**30)  # More than deleting could free.
        fill(20 * 2**20)
        assert back_up("2026-10-03") == [second, first]
    browser = pages(administrator)
    assert state(browser, "backup") == (503, "failing")
    assert "its disk is full" in browser.get("/install/").text
    third, older = back_up("2026-10-04")
    assert (third.made_at.day, older) == (4, second)
    assert state(browser, "backup") == (200, "ok")
    browser.post(f"/install/backups/{second.name}/delete/")
    assert "last good backup" in browser.post(f"/install/backups/{third.name}/delete/").text
    assert keeping.kept_in(settings.BACKUP_DIR) == [third]
    assert photo.sha256 in copies()


def test_days_weeks_and_months_are_kept_and_a_future_date_takes_no_place(clock, tmp_path):
    clock("2026-10-14 12:00")  # A Wednesday.
    last = datetime(2026, 10, 14, 3, tzinfo=UTC)
    moments = [last - timedelta(days=n) for n in range(200)] + [last.replace(year=2036)]
    kept = [keeping.Kept(tmp_path, moment) for moment in moments]
    for each in kept:
        vars(each)["summary"] = days.Summary(size=1, lost=0)
    rules = Install(backups_kept=2, backup_weeks_kept=3, backup_months_kept=3)
    assert sorted(str(each.made_at.date()) for each in keeping.wanted(kept, rules)) == [
        *("2026-08-31", "2026-09-30"),  # The ends of months,
        *("2026-10-04", "2026-10-11"),  # Sundays,
        *("2026-10-13", "2026-10-14", "2036-10-14"),
    ]


def test_the_files_of_any_model_are_found_with_their_recorded_hashes(road):
    ground = RoadTerrain(road=road, covered_percent=100, sha256="a" * 64)
    ground.streams.save("streams.json", ContentFile(b"[]"))
    (found,) = stored_files.named_in(snapshots.live()).values()
    assert (found.name, found.sha256) == (ground.streams.name, "a" * 64)
