import json
import random
import sqlite3
import threading
import zipfile
from contextlib import closing
from datetime import timedelta
from decimal import Decimal
from hashlib import sha256
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.utils import timezone

from config.models import Install
from config.operations import health
from config.operations.backups import keeping, snapshots
from inspections.models import Inspection, Photo
from inventory.models import Countermeasure, Office, Person, Site
from reports.models import Programme
from tests.builders import exported
from tests.servers.inside import contents
from tests.servers.installs import Install as RealInstall
from tests.servers.processes import free_port

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("own_data_folder")]
KEPT = sorted(Path(__file__).parent.glob("backups/*.zip"))


@pytest.fixture
def backup(photo, tmp_path):
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def empty_the_install():
    for name in Photo.objects.values_list("file", flat=True):
        default_storage.delete(name)
    call_command("flush", interactive=False)


def members(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(file, contents, *, reseal=False):
    """With `reseal`, the checksums are made to fit."""
    if reseal:
        sums = {name: sha256(data).hexdigest() for name, data in contents.items()}
        del sums["manifest.json"]
        manifest = json.loads(contents["manifest.json"]) | {"sha256": sums}
        contents = contents | {"manifest.json": json.dumps(manifest)}
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in contents.items():
            archive.writestr(name, data)


def with_sql(contents, statement, folder):
    file = folder / "changed.sqlite3"
    file.write_bytes(contents["database.sqlite3"])
    with closing(sqlite3.connect(file)) as database, database:
        database.execute(statement)
    return contents | {"database.sqlite3": file.read_bytes()}


def test_every_row_and_file_comes_back_and_no_session_goes_in(photo, viewer, pages, tmp_path):
    session = pages(viewer).session.session_key
    before = contents()
    call_command("backup", tmp_path / "backup.zip")
    assert session.encode() not in members(tmp_path / "backup.zip")["database.sqlite3"]
    empty_the_install()
    call_command("restore", tmp_path / "backup.zip")
    assert contents() == before
    with pytest.raises(CommandError, match="has an office already"):
        call_command("restore", tmp_path / "backup.zip")


def test_a_cut_altered_or_newer_backup_is_refused_and_nothing_is_touched(backup, photo, tmp_path):
    whole, good, name = backup.read_bytes(), members(backup), f"files/{photo.file.name}"
    empty_the_install()
    later = "INSERT INTO django_migrations VALUES (NULL, 'inventory', '9999_later', '2099-01-01')"
    outside = {key.replace(name, "files/../a.jpg"): data for key, data in good.items()}
    outside = with_sql(outside, "UPDATE inspections_photo SET file = '../a.jpg'", tmp_path)
    without_photo = {key: data for key, data in good.items() if key != name}

    def refused(cause):
        with pytest.raises(CommandError, match=cause):
            call_command("restore", backup)
        assert not Person.objects.exists()
        assert not default_storage.exists(photo.file.name)

    for size in (0, 10, len(whole) // 2, len(whole) - 1):
        backup.write_bytes(whole[:size])
        refused("cut short")
    for place in random.Random(1).sample(range(100, len(whole) // 2), 10):
        backup.write_bytes(whole[:place] + bytes([whole[place] ^ 0xFF]) + whole[place + 1 :])
        refused("altered")
    for changed, reseal, cause in [
        (good | {name: b"another photo"}, False, "jpg was altered"),
        (with_sql(good, "UPDATE inventory_site SET rank = 'D'", tmp_path), False, "was altered"),
        (good | {"files/more.jpg": b""}, False, "added or taken out"),
        (without_photo, False, "added or taken out"),
        (without_photo, True, "added or taken out"),
        (outside, True, "added or taken out"),
        (good | {"database.sqlite3": b"Not a database" * 100}, True, "database is damaged"),
        (good | {"manifest.json": '{"format": 2}'}, False, "newer version"),
        (with_sql(good, later, tmp_path), True, "newer version"),
    ]:
        rewrite(backup, changed, reseal=reseal)
        refused(cause)


def test_a_backup_made_while_people_work_holds_whole_transactions(road, tmp_path):
    stop = threading.Event()

    def add_sites_with_their_walls():
        for number in range(1, 100_000):
            with transaction.atomic():
                site = Site.objects.create(
                    road=road, s_no=number, code=f"TR-{number}", from_m=1, until_m=2
                )
                Countermeasure.objects.create(site=site, kind="gabion-wall", number=1)
            if stop.is_set():
                break
        connection.close()

    writer = threading.Thread(target=add_sites_with_their_walls)
    writer.start()
    try:
        while not Site.objects.exists():
            assert writer.is_alive()
        snapshots.take(tmp_path / "snapshot")
    finally:
        stop.set()
        writer.join()
    with closing(sqlite3.connect(tmp_path / "snapshot")) as database:
        sites, walls = (
            database.execute(f"SELECT count(*) FROM inventory_{table}").fetchone()[0]
            for table in ("site", "countermeasure")
        )
    assert 0 < sites == walls < Site.objects.count()


@pytest.mark.parametrize("file", KEPT, ids=lambda file: file.stem)
def test_the_backup_of_each_version_is_restored(file, pages):
    call_command("restore", file)
    counts = json.loads(file.with_suffix(".json").read_text())
    assert {label: apps.get_model(label)._base_manager.count() for label in counts} == counts
    assert len(exported("sites")) == Site.objects.count()
    photo = Photo.objects.filter(inspection__status="checked").first()
    browser = pages(Person.objects.get(username="manager"))
    assert sha256(browser.get(photo.file_url).getvalue()).hexdigest() == photo.sha256
    assert b"Demo engineer" in browser.get(photo.inspection.get_absolute_url()).content
    assert Inspection.objects.in_force().exists()
    saved = Programme.objects.earliest("pk")
    rows = exported("programme", f"--saved={saved.uuid}")
    benefit = sum(Decimal(row["benefit"] or 0) for row in rows)
    assert benefit == Decimal(saved.summary_data["chosen"]["benefit"]) > 0
    assert browser.get(f"/reports/programme.pdf?saved={saved.uuid}&page").status_code == 200


def test_a_backup_is_kept_and_no_kept_row_needs_one_that_is_left_out():
    assert KEPT
    assert not [
        field
        for model in apps.get_models()
        for field in model._meta.fields
        if field.related_model
        and snapshots.is_left_out(field.related_model)
        and not snapshots.is_left_out(model)
    ]


def test_the_page_makes_a_backup_in_the_chosen_folder(administrator, pages, run_jobs, tmp_path):
    browser, usb = pages(administrator), tmp_path / "usb"
    form = browser.get("/install/").context["form"].initial | {"backup_folder": usb}
    assert b"folder that exists" in browser.post("/install/", form).content
    usb.mkdir()
    browser.post("/install/", form)
    usb.rmdir()
    job = browser.post("/install/back-up/")["Location"]
    run_jobs()
    assert f"The backup to {usb} failed" in browser.get(job).text
    usb.mkdir()
    browser.post("/install/back-up/")
    run_jobs()
    (made,) = keeping.kept_in(usb)
    assert len(browser.get(f"/install/backups/{made.name}").getvalue()) == made.size
    assert not health.warnings()


def test_an_old_backup_is_a_warning(office):
    Office.history.update(history_date=timezone.now() - timedelta(days=4))
    assert health.warnings() == ["There has been no backup for 4\xa0days."]
    Install.put(backed_up_at=timezone.now() - timedelta(days=2))
    assert not health.warnings()


def test_start_saves_the_database_before_migrating_and_refuses_a_second(tmp_path, request):
    install = RealInstall(tmp_path / "install")
    request.addfinalizer(install.stop)
    install.add_user("sita", "manager")
    assert not (install.data / "backups").exists()
    with closing(sqlite3.connect(install.data / "slopekeeper.sqlite3")) as database, database:
        database.execute("DROP TABLE config_install")  # As an earlier version left it.
        database.execute("DELETE FROM django_migrations WHERE app = 'config'")
    install.start()
    second = install.run("start", "--port", free_port(), check=False)
    assert (second.returncode, "is already running" in second.stderr) == (1, True)
    call_command("restore", *(install.data / "backups").glob("before-upgrade-*.zip"))
    assert Person.objects.get().username == "sita"
