"""Queuing, claiming and finishing jobs."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.db import DatabaseError, connection, transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from common.errors import ConflictError, describe
from common.faults import fault_of
from common.jobs.kinds import File, Kind, Result
from common.jobs.models import Job
from common.locks import advisory_lock
from common.regional import reading_as
from common.wiring import wiring

CLAIM = timedelta(minutes=2)  # A living worker renews it, however long the job takes.
MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(days=7)

logger = logging.getLogger(__name__)
job_queued = Signal()  # Takes `job_id`. Whoever knows the workers passes it on.


def enqueue(kind: Kind, owner: Any, title: str, arguments: dict[str, Any] | None = None) -> Job:
    """Queue a job for a person. `redirect(job)` shows them its progress, then its result."""
    job = Job(kind=kind.name, owner=owner, title=title[:300], arguments=arguments or {})
    if owner and owner.office_in_use:
        job.arguments = job.arguments | {"office_in_use": owner.office_in_use}
    job.language = translation.get_language() or settings.LANGUAGE_CODE
    job.save()
    transaction.on_commit(lambda: _send(job.pk))
    return job


def enqueue_once(kind: Kind, title: str, arguments: dict[str, Any] | None = None) -> Job:
    """Queue the system's own work, unless the same is waiting or running."""
    with advisory_lock("job", kind.name):
        alike = Job.objects.filter(kind=kind.name, owner=None, state__in=Job.UNFINISHED)
        same = (job for job in alike if job.arguments == (arguments or {}))
        return next(same, None) or enqueue(kind, None, title, arguments)


def _send(job_id: int) -> None:
    job_queued.send_robust(Job, job_id=job_id)  # If the broker is down, a sweep sends it again.


def run(job_id: int) -> None:
    """Claim a job and do it. A duplicate message finds nothing to claim."""
    with transaction.atomic():
        if not Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
            state=Job.State.RUNNING,
            attempts=F("attempts") + 1,
            claimed_until=timezone.now() + CLAIM,
        ):
            return
        job = Job.objects.get(pk=job_id)
    if job.owner:
        job.owner.work_in(job.arguments.pop("office_in_use", None))
    as_owner = reading_as(lambda: job.owner.regionals if job.owner else [])
    with translation.override(job.language), as_owner, _keeping_claim(job):
        try:
            _succeed(job, {kind.name: kind for kind in wiring().JOB_KINDS}[job.kind].run(job))
        except (ValidationError, ConflictError, PermissionDenied) as refusal:
            _finish(job, Job.State.FAILED, error="\n".join(describe(refusal)))
        except Exception as error:
            logger.exception("Job %s (%s) failed on attempt %d", job.uuid, job.kind, job.attempts)
            unknown = _("It failed each time that it was tried. The server’s log says why.")
            _release(job, fault.detail if (fault := fault_of(error)) else unknown)


@contextmanager
def _keeping_claim(job: Job) -> Iterator[None]:
    has_ended = threading.Event()

    def renew() -> None:
        while not has_ended.wait(CLAIM.total_seconds() / 4):
            with suppress(DatabaseError):  # The job itself may hold the write lock.
                job.claimed().update(claimed_until=timezone.now() + CLAIM)
            connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        has_ended.set()


def _succeed(job: Job, result: Result) -> None:
    if not isinstance(result, File):
        _finish(job, Job.State.DONE, result=asdict(result) if result else {})
        return
    job.file.save(f"{job.uuid}-result", ContentFile(result.content), save=False)
    facts = {"name": result.name, "content_type": result.content_type}
    if not _finish(job, Job.State.DONE, result=facts, file=job.file.name):
        job.file.delete(save=False)


def _finish(job: Job, state: Job.State, **values: Any) -> bool:
    return bool(job.claimed().update(state=state, finished_at=timezone.now(), **values))


def _release(job: Job, error: str) -> None:
    """Leave it for the next sweep to send again, unless it has had all its attempts."""
    if job.attempts >= MOST_ATTEMPTS:
        _finish(job, Job.State.FAILED, error=error)
    else:
        job.claimed().update(state=Job.State.QUEUED, progress="", percent=None)


def expire_claims() -> None:
    """End every claim, for a process that starts and knows itself to be the only worker."""
    Job.objects.filter(state=Job.State.RUNNING).update(claimed_until=timezone.now())


def requeue_and_prune() -> None:
    """Take back the jobs of dead workers, send the waiting ones again, and forget old ones."""
    now = timezone.now()
    for job in Job.objects.filter(state=Job.State.RUNNING, claimed_until__lte=now):
        with translation.override(job.language):
            _release(job, _("The server stopped each time that this ran. It may be too large."))
    waiting = Job.objects.filter(state=Job.State.QUEUED).order_by("pk")
    for job_id in list(waiting.values_list("pk", flat=True)):
        _send(job_id)
    for job in Job.objects.filter(finished_at__lt=now - KEPT_FOR):
        job.file.delete(save=False)
        job.delete()
