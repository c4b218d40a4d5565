"""The parts of the trials that run with the install's own settings."""

import json
from datetime import timedelta
from decimal import Decimal
from hashlib import sha256
from pathlib import Path

from django.db import connection
from django.db.models import Count, Q

from common.jobs import periodic
from common.jobs.models import Job
from config.models import Install
from config.operations.backups import days, keeping
from inspections.models import Gauge, Inspection, Photo, RainReading, Task
from inspections.schedule.services.sweep import sweep_all
from inventory.models import FileImport, Membership, Person, Site
from inventory.people.services import people
from tests.benchmarks import register
from tests.trials.office import PARTS


def seed(sites, inspectors):
    """A register, a storm two days ago, and each person's token."""
    office = register.build(sites, visits=1)
    Person.objects.filter(username="manager").update(is_administrator=True)
    for number in range(inspectors):
        membership = Membership(office=office, role="inspector")
        people.add_member(None, membership, username=f"inspector-{number}")
    near = Site.objects.get(code="R1-50")
    gauge = Gauge.objects.create(
        office=office, code="G", name="Gauge", latitude=near.latitude, longitude=near.longitude
    )
    day = office.regional.today() - timedelta(days=2)
    RainReading.objects.create(gauge=gauge, date=day, rain_mm=Decimal(250))
    return {each.username: people.issue_token(each, "Trial") for each in Person.objects.all()}


def audit(ledger_file):
    ledger = json.loads(Path(ledger_file).read_text())
    checks = (_visits, _photos, _loads, _tasks, _jobs)
    faults = [fault for check in checks for fault in check(ledger)]
    if connection.vendor == "sqlite":
        (answer,) = connection.cursor().execute("PRAGMA integrity_check").fetchone()
        faults += [answer] * (answer != "ok")
    return faults


def _visits(ledger):
    sent = Inspection.objects.filter(is_imported=False).annotate(rated=Count("ratings"))
    stored = {str(visit.uuid): visit for visit in sent.select_related("site")}
    yield from (f"Lost visit {uuid}" for uuid in ledger["visits"] if uuid not in stored)
    checked = {uuid for uuid, visit in stored.items() if visit.is_checked}
    yield from (f"Lost check of {uuid}" for uuid in ledger["checks"] if uuid not in checked)
    if len(set(ledger["checks"])) != len(ledger["checks"]):
        yield "A visit was checked twice"
    saves = dict(Inspection.history.order_by().values_list("id").annotate(Count("history_id")))
    for uuid, visit in stored.items():
        if (
            visit.rated != len(PARTS)
            or not visit.version == saves[visit.pk] == 1 + visit.is_checked
        ):
            yield f"Half-saved or doubled visit {uuid}"
        if visit.is_checked and not (visit.signed and visit.site.rated_on == visit.date):
            yield f"Half-saved check of {uuid}"


def _photos(ledger):
    stored = {str(photo.uuid): photo for photo in Photo.objects.all()}
    for uuid, checksum in ledger["photos"].items():
        if uuid not in stored or stored[uuid].sha256 != checksum:
            yield f"Lost photo {uuid}"
    for uuid, photo in stored.items():
        with photo.file.open() as file, photo.thumbnail.open() as small:
            if sha256(file.read()).hexdigest() != photo.sha256 or small.read()[-2:] != b"\xff\xd9":
                yield f"Half-saved photo {uuid}"
    if Inspection.objects.annotate(count=Count("photos")).filter(count__gt=1).exists():
        yield "A photo was doubled"


def _loads(ledger):
    whole = 0
    for batch, entry in ledger["loads"].items():
        found = Site.objects.filter(description=batch).aggregate(
            sites=Count("pk", distinct=True), walls=Count("countermeasures")
        )
        allowed = [entry["rows"]] if entry["acknowledged"] else [entry["rows"], 0]
        if found["sites"] != found["walls"] or found["sites"] not in allowed:
            yield f"Lost, half-saved or doubled {batch}: {found}"
        whole += bool(found["sites"])
    if (logged := FileImport.objects.exclude(saved_at=None).count()) != whole:
        yield f"{whole} loads were saved and {logged} were logged"


def _tasks(ledger):
    loaded = Site.objects.filter(description__startswith="batch")
    storms = loaded.annotate(count=Count("tasks", filter=Q(tasks__reason="rain")))
    if wrong := storms.exclude(count=1).count():
        yield f"{wrong} loaded sites have not exactly one task for the storm"
    if Task.objects.filter(causes=None).exists():
        yield "A task has no cause"
    before = Task.objects.count()
    sweep_all(periodic.AsOf())
    if Task.objects.count() != before:
        yield "The sweep had not caught up"


def _jobs(ledger):
    """A job that is cut short three times fails and says so, which is no loss."""
    stored = {str(job.uuid): job for job in Job.objects.all()}
    for uuid in ledger["jobs"]:
        job = stored.get(uuid)
        if not (job and job.is_finished) or "log says why" in job.error:
            yield f"Lost job {uuid}: {job and job.error}"
    for backup in keeping.kept_in(Install.get().folder):
        with days.checked(backup.path) as whole:
            yield from (f"{backup.path.name} lacks {name}" for name in whole.manifest.absent)
