"""A file's way through the import page: uploaded, checked, corrected, accepted, perhaps undone."""

from collections.abc import Callable, Mapping
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs, journal
from common.errors import ConflictError, describe
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from common.tables.questions import UnansweredError
from inventory.access import require, require_anywhere
from inventory.loading import findings, running
from inventory.loading.kinds import Kind, loadable
from inventory.models import FileImport, Office, Person, Site
from inventory.signals import file_loaded, sites_changed

DRAFTS_KEPT_FOR = timedelta(days=7)
IMPORTS_REMEMBERED = 30
LARGEST_AT_ONCE = 40_000  # Bytes. A larger file is read by a job.


def kind_of(record: FileImport) -> Kind:
    if (kind := loadable().get(record.kind)) is None:
        raise Http404
    return kind


def require_loader(actor: Person, record: FileImport) -> None:
    if record.office:
        require(actor, kind_of(record).load_role, record.office)
    else:
        require_anywhere(actor, kind_of(record).load_role)


def _earlier(record: FileImport) -> list[tuple[dict[str, Any], str, list[dict[str, Any]]]]:
    """Of the office's last loads of this kind, oldest first: what was given, and asked."""
    saved = FileImport.objects.filter(
        office=record.office, kind=record.kind, state=FileImport.State.SAVED
    )
    values = saved.values_list("given", "findings__layout", "findings__questions")
    return list(values[:IMPORTS_REMEMBERED])[::-1]


def upload(
    actor: Person, kind: Kind, office: Office, name: str, content: bytes, options: Mapping[str, Any]
) -> FileImport:
    """A draft, which starts with what the office said before about headings and words."""
    require(actor, kind.load_role, office)
    record = FileImport(office=office, person=actor, kind=kind.name, file_name=name[-255:])
    record.given = {**options, "office": office.name}
    earlier = _earlier(record)
    for key in ("column", "word"):
        pairs = (pair for given, _layout, _asked in earlier for pair in given.get(key) or [])
        record.given[key] = list({pair.rpartition("=")[0]: pair for pair in pairs}.values())
    record.upload.save(f"{record.uuid}-upload", ContentFile(content), save=False)
    record.save()
    return record


def require_draft(record: FileImport) -> None:
    if not record.is_draft:
        raise ConflictError(_("This file has been loaded already."))


def read(
    actor: Person,
    record: FileImport,
    *,
    saves: bool = False,
    progress: Callable[[str, int, int], None] | None = None,
) -> None:
    """Check a draft, or load its good rows. A refusal is kept in its findings, for the page."""
    require_loader(actor, record)
    require_draft(record)
    with record.upload.open("rb") as file:
        content = file.read()
    # Rows may be skipped only if the person has seen that there are bad ones.
    skips = saves and bool(record.bad_rows)
    given = record.given | {"dry_run": not saves, "skip_bad_rows": skips}
    load = running.prepare(actor, kind_of(record), content, record.file_name, given, record)
    load.progress = progress or load.progress
    for _given, layout, questions in _earlier(record):
        answered = {each["key"]: each["answer"] for each in questions or [] if each["answer"]}
        load.answers.remembered.setdefault(layout, {}).update(answered)
    try:
        report = running.run(kind_of(record), load)
    except UnansweredError:
        findings.keep(record, load.answers, None, [])
    except ValidationError as error:
        findings.keep(record, load.answers, None, describe(error))
    else:
        if not report.is_saved:
            findings.keep(record, load.answers, report, [])


def _read_as_job(job: Job) -> jobs.Result:
    assert job.owner
    record = FileImport.objects.filter(pk=job.arguments["import"]).first()
    if record is None:
        raise ConflictError(_("This file was discarded."))
    if record.is_draft:  # Else an earlier attempt got it saved.
        job.report(_("Reading the file"))
        read(job.owner, record, saves=job.arguments["saves"], progress=job.report)
    return jobs.Link(record.get_absolute_url())


READING = jobs.Kind("import", _read_as_job)


def read_soon(actor: Person, record: FileImport, *, saves: bool = False) -> FileImport | Job:
    """Returns what to show next: the import, or the job that reads a long file."""
    require_loader(actor, record)
    require_draft(record)
    if record.upload.size <= LARGEST_AT_ONCE:
        read(actor, record, saves=saves)
        return record
    title = _("Loading %(file)s") if saves else _("Checking %(file)s")
    arguments = {"import": record.pk, "saves": saves}
    return jobs.enqueue(READING, actor, title % {"file": record.file_name}, arguments)


def correct(actor: Person, record: FileImport, given: dict[str, Any]) -> None:
    """The former preview no longer holds, so it goes."""
    require_loader(actor, record)
    require_draft(record)
    record.given, record.findings = given, record.findings | {"report": None}
    record.save(update_fields=["given", "findings"])


def discard(actor: Person | None, record: FileImport) -> None:
    if actor:
        require_loader(actor, record)
    if not FileImport.objects.filter(pk=record.pk, state=FileImport.State.DRAFT).delete()[0]:
        raise ConflictError(_("This file has been loaded already."))
    record.upload.delete(save=False)
    record.bad_rows.delete(save=False)


def discard_old_drafts(as_of: AsOf) -> None:
    old = FileImport.objects.filter(created_at__lt=timezone.now() - DRAFTS_KEPT_FOR)
    for record in old.filter(state=FileImport.State.DRAFT):
        discard(None, record)


def check_undo(record: FileImport) -> None:
    if not record.journal:
        raise ConflictError(_("There is nothing to undo."))
    journal.check_undo(record.journal)


def undo(actor: Person, record: FileImport) -> None:
    require_loader(actor, record)
    with transaction.atomic():
        record.refresh_from_db(from_queryset=FileImport.objects.select_for_update())
        if not record.journal:
            raise ConflictError(_("There is nothing to undo."))
        touched = journal.touched(record.journal, Site)
        journal.undo(
            record.journal, actor, _("The load of %(file)s was undone.") % {"file": record}
        )
        if remaining := touched & set(Site.objects.values_list("pk", flat=True)):
            sites_changed.send(Site, site_ids=sorted(remaining), actor=actor)
        record.state, record.journal = FileImport.State.UNDONE, {}
        record.undone_by, record.undone_at = actor, timezone.now()
        record.save()
    file_loaded.send(Kind, kind=record.kind)
