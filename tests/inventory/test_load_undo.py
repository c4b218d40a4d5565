"""Undoing loads."""

import json
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db import connection, models
from django.urls import reverse
from django.utils import timezone

from common.errors import ConflictError
from common.jobs import periodic
from inspections.models import Event, Gauge, Notice, RainReading, Task
from inspections.schedule.services import tasks
from inspections.schedule.services.sweep import sweep_all
from inventory.loading import staging, undoing
from inventory.loading.kinds import loadable
from inventory.loading.running import load_file
from inventory.models import Countermeasure, FileImport, Office, Person, Site
from inventory.people.services.people import save_office
from inventory.sites import services as sites
from tests.builders import exported, make_person
from tests.inventory.loads import every_kind

# The backup of an install in which version 0.1.0 loaded `every_kind`, and left one file waiting.
# Beside it is what that version exported before each of the loads. Neither can be made again.
RELEASED = Path(__file__).with_name("loads-0.1.0.zip")


def records():
    """Every row that an office owns, but for the log and the schedule's closed business."""
    owned = (model for model in apps.get_models() if hasattr(model, "office_path"))
    rows = {model: model._base_manager.order_by("pk") for model in owned}
    rows[Task] = rows[Task].filter(status="open")
    rows[Event] = rows[Event].exclude(reason="rain")
    rows[Notice] = rows[Notice].exclude(key__startswith="rain")
    del rows[FileImport]
    return {
        model.__name__: [row | {"basis": ""} for row in each.values()]
        for model, each in rows.items()
    }


def history_rows():
    kept = (model for model in apps.get_models() if hasattr(model, "instance_type"))
    return {(model, key) for model in kept for key in model.objects.values_list("pk", flat=True)}


@pytest.mark.usefixtures("in_process", "work_item")
def test_every_kind_is_undone_to_the_last_field_and_file(crack, manager, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    sweep_all(periodic.AsOf())
    loads, before = every_kind(crack.office.regional.today()), []
    assert {kind for kind, *_rest in loads} == set(loadable())
    for kind, content, options in loads:
        before.append(records())
        assert load_file(None, loadable()[kind], content, kind, options).is_saved
        assert records() != before[-1]
    caused = {"rain", "earthquake", "incident", "monitoring"}
    assert caused < set(Task.objects.values_list("reason", flat=True))
    assert len(list(tmp_path.rglob("*.jpg"))) == 3
    history = history_rows()
    for record in FileImport.objects.all():
        undoing.undo(manager, record)
        assert records() == before.pop(), record.kind
    assert history < history_rows()
    assert not list(tmp_path.rglob("*.jpg"))


@pytest.mark.django_db(transaction=True)
def test_loads_of_the_released_version_are_accepted_and_undone(settings, tmp_path):
    settings.MEDIA_ROOT, settings.BACKUP_DIR = tmp_path / "files", tmp_path / "backups"
    call_command("restore", RELEASED)
    manager, before = Person.objects.get(), json.loads(RELEASED.with_suffix(".json").read_text())
    waiting, *saved, _register, _road = FileImport.objects.all()
    save_office(manager, Office.objects.get(), {"name": "Chitwan"})
    staging.read(manager, waiting, saves=True)
    with pytest.raises(ConflictError, match="site rests on it: TR-9"):
        undoing.check_undo(manager, next(each for each in saved if each.kind == "km-posts"))
    for record in (waiting, *saved):
        undoing.undo(manager, record)
        for kind, rows in before.pop().items():
            now = zip(exported(kind), rows, strict=True)
            assert [{name: row[name] for name in old} for row, old in now] == rows, record.kind
    assert not list(tmp_path.rglob("*.jpg"))
    assert not Task.objects.filter(reason__in=["incident", "monitoring", "earthquake"])


@pytest.mark.django_db(transaction=True)
def test_a_load_is_undone_after_a_migration_added_a_column(site, load, manager, request):
    load("sites", "road,s_no,from,description\nTR,1,2+000,Loaded\nTR,2,3+000,\n")
    for model in (Site, Site.history.model):
        _add_column(model, request)
    Site.objects.update(nickname="Filled by the migration")
    undoing.undo(manager, FileImport.objects.get())
    assert Site.objects.values_list("description", "nickname").get() == (
        "",
        "Filled by the migration",
    )


def _add_column(model, request):
    field = models.CharField(max_length=50, default="")
    field.contribute_to_class(model, "nickname")
    with connection.schema_editor() as editor:
        editor.add_field(model, field)
    if model is Site:
        Site.history.model.tracked_fields.append(field)
        request.addfinalizer(lambda: Site.history.model.tracked_fields.remove(field))

    def drop():
        with connection.schema_editor() as editor:
            editor.remove_field(model, field)
        model._meta.local_fields.remove(field)
        model._meta._expire_cache()
        del model.nickname

    request.addfinalizer(drop)


def test_undo_takes_back_what_was_added_and_changed(pages, manager, site, load):
    before = exported("sites")
    load("sites", "road,s_no,from,countermeasures\nTR,1,1+000,crib-work\nTR,2,3+000,crib-work\n")
    record = FileImport.objects.get()
    address = reverse("undo-import", args=[record.uuid])
    assert address in pages(manager).get(record.get_absolute_url()).text
    assert "Undo the load" in pages(manager).get(address).text
    pages(manager).post(address)
    assert exported("sites") == before
    assert FileImport.objects.get().state == "undone"
    assert "was undone" in site.history.first().history_change_reason
    deleted, added = Site.history.filter(code="TR-2")
    assert (added.history_type, added.history_change_reason) == ("+", "Loaded from sites.csv")
    assert (deleted.history_type, deleted.history_user) == ("-", manager)
    assert deleted.history_change_reason == "The load of sites.csv was undone."


def test_undo_puts_a_centre_line_and_its_stations_back(site, load, manager):
    before = exported("sites")
    line = {"type": "LineString", "coordinates": [[84.5, 27.8], [84.5, 27.69]]}
    load("road", json.dumps(line), "--code=TR")
    assert Site.objects.get().side == "left"
    undoing.undo(manager, FileImport.objects.get())
    assert exported("sites") == before


def test_undo_is_refused_while_something_rests_on_the_load(road, load, manager):
    load("sites", "road,s_no,from\nTR,1,1+000\n")
    record, site = FileImport.objects.get(), Site.objects.get()
    wall = sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-wall"))
    with pytest.raises(ConflictError, match="later countermeasure rests on it: Gabion wall, TR-1"):
        undoing.undo(manager, record)
    sites.delete_countermeasure(None, wall)
    sites.save_site(None, site, {"description": "Seen today"})
    with pytest.raises(ConflictError, match=r"TR-1 \(site\) was changed later"):
        undoing.undo(manager, record)
    assert Site.objects.get().description == "Seen today"


def test_loads_are_undone_from_the_last_to_the_first(road, load, manager):
    load("sites", "road,s_no,from,countermeasures\nTR,1,1+000,gabion-wall\n")
    load("inspections", "road,s_no,date,item,condition\nTR,1,2020-01-05,gabion-wall,5\n")
    load("estimates", "road,s_no,work,quantity,unit_price\nTR,1,Wall,1,100\n")
    load("estimates", "road,s_no,work,quantity,unit_price\nTR,1,Wall,1,200\n")
    dearer, cheaper, visits, register = FileImport.objects.all()
    for record in (register, cheaper):
        with pytest.raises(ConflictError):
            undoing.undo(manager, record)
    undoing.undo(manager, dearer)
    assert exported("estimates")[0]["unit_price"] == "100.00"
    undoing.undo(manager, cheaper)
    assert Site.objects.get().rank == "A"
    undoing.undo(manager, visits)
    assert Site.objects.get().rank == ""
    undoing.undo(manager, register)
    assert not Site.objects.exists()


def test_undo_takes_along_the_tasks_that_the_schedule_opened(road, load, manager):
    load("sites", "road,s_no,from\nTR,1,1+000\n")
    call_command("schedule", "--today", f"{timezone.now().year + 1}-04-20")
    assert Task.objects.exists()
    undoing.undo(manager, FileImport.objects.get())
    assert not Site.objects.exists()
    assert not Task.objects.exists()


def test_undo_puts_back_a_rain_reading_that_was_corrected(office, load, manager):
    load("gauges", "code,latitude,longitude\n0927,27.7,84.4\n")
    load("rainfall", "gauge,date,rain_mm\n0927,2020-07-01,12\n")
    before = exported("rainfall")
    load("rainfall", "gauge,date,rain_mm\n0927,2020-07-01,21\n0927,2020-07-02,3\n")
    assert exported("rainfall") != before
    undoing.undo(manager, FileImport.objects.first())
    assert exported("rainfall") == before


def test_undo_puts_back_a_reading_that_has_no_history(office, load, manager):
    load("gauges", "code,latitude,longitude\n0927,27.7,84.4\n")
    RainReading.objects.bulk_create(
        [RainReading(gauge=Gauge.objects.get(), date="2020-07-01", rain_mm=12)]
    )
    before = list(RainReading.objects.values())
    load("rainfall", "gauge,date,rain_mm\n0927,2020-07-01,21\n")
    undoing.undo(manager, FileImport.objects.first())
    assert list(RainReading.objects.values()) == before


def test_a_task_that_someone_assigned_blocks_the_undo(road, load, manager, pages):
    load("sites", "road,s_no,from\nTR,1,1+000\nTR,2,2+000\n")
    tasks.assign(manager, Task.objects.filter(site__s_no=2), manager)
    address = reverse("undo-import", args=[FileImport.objects.get().uuid])
    for send in (pages(manager).get, pages(manager).post):
        assert "rests on it: TR-2: " in send(address, follow=True).text
    assert (Site.objects.count(), Task.objects.count()) == (2, 2)


def test_a_site_added_on_a_new_centre_line_blocks_the_undo(site, load, manager):
    line = {"type": "LineString", "coordinates": [[84.5, 27.8], [84.5, 27.69]]}
    load("road", json.dumps(line), "--code=TR")
    sites.save_site(None, Site(road=site.road, from_m=500, until_m=500))
    with pytest.raises(ConflictError, match="later site rests on it: TR-2"):
        undoing.undo(manager, FileImport.objects.get())


def test_a_code_that_was_taken_since_blocks_the_undo(office, load, manager):
    load("rainfall", "gauge,date,rain_mm\nDevghat,2020-07-01,1\n", "--new-gauges=add")
    load("gauges", "code,name,latitude,longitude\n0927,Devghat,27.7,84.4\n")
    load("gauges", "code,latitude,longitude\nDevghat,27.8,84.4\n")
    with pytest.raises(ConflictError, match=r"Devghat.* would clash with a later record"):
        undoing.undo(manager, FileImport.objects.all()[1])
    assert Gauge.objects.count() == 2


def test_a_load_that_made_its_office_is_undone_and_the_office_stays(db, load):
    line = {"type": "LineString", "coordinates": [[84.5, 27.8], [84.5, 27.69]]}
    load("road", json.dumps(line), "--code=TR", "--name=Test", "--office=New")
    office = Office.objects.get()
    undoing.undo(make_person("manager", office), FileImport.objects.get(office=office))
    assert not office.roads.exists()


def test_a_load_that_named_no_office_is_undone_in_the_one_that_it_touched(
    road, stranger, manager, load
):
    load("sites", "road,s_no,from\nTR,1,1+000\n")
    record = FileImport.objects.get(office=None)
    with pytest.raises(PermissionDenied):
        undoing.undo(stranger, record)
    undoing.undo(manager, record)
    assert not Site.objects.exists()


def test_a_tie_to_a_gauge_blocks_the_undo(site, load, manager):
    load("gauges", "code,latitude,longitude\n0927,27.7,84.4\n")
    Gauge.objects.get().tied_sites.add(site)
    with pytest.raises(ConflictError, match=r"rests on it: .*0927.*, TR-1"):
        undoing.undo(manager, FileImport.objects.get())


@pytest.mark.django_db(transaction=True)
def test_after_a_restore_no_new_site_inherits_an_undone_ones_history(
    road, load, manager, settings, tmp_path
):
    settings.MEDIA_ROOT, settings.BACKUP_DIR = tmp_path / "files", tmp_path / "backups"
    load("sites", "road,s_no,from\nTR,7,1+000\n")
    undoing.undo(manager, FileImport.objects.get())
    call_command("backup", tmp_path / "backup.zip")
    call_command("flush", interactive=False)
    call_command("restore", tmp_path / "backup.zip")
    site = sites.save_site(None, Site(road=road, from_m=500, until_m=500))
    assert site.history.count() == 1
