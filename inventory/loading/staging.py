"""A file's way through the import page: uploaded, checked, corrected and accepted."""

from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.errors import ConflictError, describe
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from common.locks import lock
from common.tables.questions import UnansweredError
from inventory.access import require, require_anywhere
from inventory.loading import findings, running
from inventory.loading.kinds import STALE, Kind, kind_of
from inventory.models import FileImport, Office, Person

DRAFTS_KEPT_FOR = timedelta(days=7)
IMPORTS_REMEMBERED = 30
LARGEST_AT_ONCE = 40_000  # Bytes. A larger file is read by a job.


def require_loader(actor: Person, record: FileImport) -> None:
    if record.office:
        require(actor, kind_of(record).load_role, record.office)
    else:
        require_anywhere(actor, kind_of(record).load_role)


def _earlier(record: FileImport) -> list[tuple[dict[str, Any], str, list[dict[str, Any]]]]:
    """List what was given and asked in the office's last loads of this kind, oldest first."""
    saved = FileImport.objects.filter(
        office=record.office, kind=record.kind, state=FileImport.State.SAVED
    )
    values = saved.values_list("given", "findings__layout", "findings__questions")
    return list(values[:IMPORTS_REMEMBERED])[::-1]


def upload(
    actor: Person, kind: Kind, office: Office, name: str, content: bytes, options: Mapping[str, Any]
) -> FileImport:
    """Make a draft, which starts with what the office said before about headings and words."""
    require(actor, kind.load_role, office)
    record = FileImport(office=office, person=actor, kind=kind.name, file_name=name[-255:])
    record.given = dict(options)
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
    preview: str = "",
    progress: Callable[[str, int, int], None] | None = None,
) -> None:
    """Check a draft, or load its good rows if they are as the `preview` with this digest showed.

    A refusal is kept in its findings, for the page.
    """
    require_loader(actor, record)
    require_draft(record)
    with record.upload.open("rb") as file:
        content = file.read()
    # Rows may be skipped only if the person has seen that there are bad ones.
    skips = saves and bool(record.bad_rows)
    given = record.given | {"dry_run": not saves, "skip_bad_rows": skips}
    given["office"] = Office.objects.get(pk=record.office_id or 0).name
    load = running.prepare(actor, kind_of(record), content, record.file_name, given, record)
    load.progress = progress or load.progress
    load.was_previewed = partial(findings.is_shown, record, preview) if saves else None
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
            findings.keep(record, load.answers, report, [str(STALE)] if report.is_stale else [])


def _read_as_job(job: Job) -> jobs.Result:
    assert job.owner
    record = FileImport.objects.filter(pk=job.arguments["import"]).first()
    if record is None:
        raise ConflictError(_("This file was discarded."))
    if record.is_draft:  # Else an earlier attempt got it saved.
        job.report(_("Reading the file"))
        saves, preview = job.arguments["saves"], job.arguments.get("preview", "")
        read(job.owner, record, saves=saves, preview=preview, progress=job.report)
    return jobs.Link(record.get_absolute_url())


READING = jobs.Kind("import", _read_as_job)


def read_soon(
    actor: Person, record: FileImport, *, saves: bool = False, preview: str = ""
) -> FileImport | Job:
    """Read a draft, a long one by a job, and return what to show next: the import or the job."""
    require_loader(actor, record)
    require_draft(record)
    if record.upload.size <= LARGEST_AT_ONCE:
        read(actor, record, saves=saves, preview=preview)
        return record
    title = _("Loading %(file)s") if saves else _("Checking %(file)s")
    arguments = {"import": record.pk, "saves": saves, "preview": preview}
    return jobs.enqueue(READING, actor, title % {"file": record.file_name}, arguments)


@transaction.atomic
def correct(actor: Person, record: FileImport, given: dict[str, Any]) -> None:
    """Store new options and answers, and drop the preview, which no longer holds."""
    lock(record)
    require_loader(actor, record)
    require_draft(record)
    record.given, record.findings = given, record.findings | {"report": None}
    record.save(update_fields=["given", "findings"])


def discard(actor: Person | None, record: FileImport) -> None:
    """Delete a draft and its files."""
    with transaction.atomic():
        lock(record)
        if actor:
            require_loader(actor, record)
        require_draft(record)
        record.delete()
    record.upload.delete(save=False)
    record.bad_rows.delete(save=False)


def discard_old_drafts(as_of: AsOf) -> None:
    old = FileImport.objects.filter(created_at__lt=timezone.now() - DRAFTS_KEPT_FOR)
    for record in old.filter(state=FileImport.State.DRAFT):
        discard(None, record)
