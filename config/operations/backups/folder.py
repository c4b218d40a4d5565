"""Backups that the install makes by itself: each day, on request, and before a migration."""

import logging
import shutil
import tempfile
import time
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, connection
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.errors import ConflictError
from common.faults import fault_of
from common.jobs import periodic
from common.jobs.models import Job
from config.models import Install
from config.operations.backups import archives, damage, days, keeping, stored_files
from config.operations.backups.keeping import STAMP
from inventory.models import Office, Person

EVERY, RETRY_AFTER = timedelta(days=1), timedelta(hours=1)
DEADLINE = timedelta(hours=4)  # A first backup that needs longer goes on from there next time.
WAIT_S = 600  # For another job that is using the folder.

logger = logging.getLogger(__name__)


def require_administrator(actor: Person) -> None:
    if not actor.is_administrator:
        raise PermissionDenied(_("This is only for the person who runs this install."))


def find(name: str) -> keeping.Kept | None:
    return next((each for each in keeping.kept_in(Install.get().folder) if each.name == name), None)


def delete(actor: Person, backup: keeping.Kept) -> None:
    require_administrator(actor)
    folder = backup.path.parent
    with keeping.in_use(folder):
        if backup == keeping.last_good(keeping.kept_in(folder)):
            raise ConflictError(_("This is the last good backup. Make another first."))
        keeping.delete(folder, [backup])
    if Install.get().backup_error:
        Install.put(backup_due_at=None)  # There may be room now.


def change_settings(actor: Person, **values: Any) -> None:
    require_administrator(actor)
    chosen = values.get("backup_folder")
    if chosen and chosen != Install.get().backup_folder:
        if not (Path(chosen).is_absolute() and _can_write_in(chosen)):
            message = _("Give the whole path of a folder that exists and the server can write to.")
            raise ValidationError({"backup_folder": message})
        values["backup_due_at"] = None
    Install.put(**values)


def _can_write_in(folder: str) -> bool:
    try:
        with tempfile.TemporaryFile(dir=folder):
            return True
    except OSError:
        return False


def start_now(actor: Person) -> Job:
    require_administrator(actor)
    return jobs.enqueue(BACKUP, actor, _("Backup"))


def start_if_due(as_of: periodic.AsOf) -> None:
    try:
        install, now = Install.get(), timezone.now()
        # One that is due more than a day from now was set before the clock went back.
        is_early = install.backup_due_at and now < install.backup_due_at < now + EVERY + RETRY_AFTER
        if install.backs_up_daily and not is_early and Office.objects.exists():
            jobs.enqueue_once(BACKUP, "Daily backup")
            Install.put(backup_due_at=now + RETRY_AFTER)
    except DatabaseError as error:
        if (fault := fault_of(error)) and fault.code == "database_damaged":
            damage.note(error)
        raise


def reporter(job: Job, words: str) -> archives.Progress:
    def report(done: int, total: int) -> None:
        if done % 500 == 0:
            job.report(words, done, total)

    return report


def _back_up(job: Job) -> jobs.Link:
    install = Install.get()
    with keeping.in_use(install.folder, WAIT_S):
        write_day(job, install, may_prune=True)
    return jobs.Link(reverse("install"))


BACKUP = jobs.Kind("backup", _back_up, deadline=DEADLINE)


def write_day(job: Job, install: Install, *, may_prune: bool) -> None:
    """Write a backup into the locked folder, and record what it found."""
    folder, now = install.folder, timezone.now()
    try:
        if not install.backup_folder:  # A chosen one that is missing may be an unplugged disk.
            folder.mkdir(mode=0o700, exist_ok=True)
        _clear_unfinished(folder)
        manifest, lost = days.write(
            path := _free_name(folder, now),
            now,
            keeping.last_manifest(folder),
            make_room=partial(keeping.make_room, folder) if may_prune else lambda needed: None,
            accepted_losses=set(install.accepted_losses),
            progress=reporter(job, _("Copying the photos")),
        )
        if may_prune:
            keeping.prune(install)
    except ValidationError:
        raise
    except Exception as error:
        fault = fault_of(error)
        cause = getattr(error, "strerror", None) or (fault.detail if fault else repr(error))
        message = _("The backup to %(folder)s failed: %(cause)s")
        message %= {"folder": folder, "cause": cause}
        logger.error(message, exc_info=not (fault or isinstance(error, OSError)))
        Install.put(backup_error=message)
        raise ValidationError(message) from error
    logger.info("Wrote %s", path)
    install.backed_up_at = now
    Install.put(
        backed_up_at=now,
        backup_due_at=now + EVERY,
        backup_error=lacking_warning(lost) or _recopied_warning(manifest.recopied),
        mendable_files=stored_files.still_named(manifest.mendable),
        lost_files=lost,
    )


def _free_name(folder: Path, moment: datetime) -> Path:
    while any(folder.glob(f"slopekeeper-{moment:{STAMP}}Z.*")):
        moment += timedelta(seconds=1)
    return folder / f"slopekeeper-{moment:{STAMP}}Z{days.SUFFIX}"


def write_zip(path: Path) -> tuple[archives.Manifest, str]:
    """Write one whole zip. Returns its manifest, and a warning of the files that it lacks."""
    manifest, install = archives.write(path), Install.get()
    lacking = stored_files.still_named(manifest.lacking)
    news = set(lacking) - {*install.mendable_files, *install.accepted_losses}
    Install.put(backed_up_at=manifest.made_at, lost_files=sorted({*install.lost_files, *news}))
    return manifest, lacking_warning(lacking)


def lacking_warning(names: list[str]) -> str:
    message = _("Files missing or damaged in the storage and the backup: %(count)d, as %(name)s.")
    return message % {"count": len(names), "name": names[0]} if names else ""


def _recopied_warning(names: list[str]) -> str:
    message = _(
        "Copies in the backup folder that had gone or were damaged: %(count)d. They were made "
        "again, but that disk may be failing."
    )
    return message % {"count": len(names)} if names else ""


def _clear_unfinished(folder: Path) -> None:
    """Delete what a killed backup left behind."""
    long_ago = time.time() - EVERY.total_seconds() / 2
    for path in folder.glob(f"slopekeeper-*{archives.UNFINISHED}"):
        if path.stat().st_mtime < long_ago or days.SUFFIX in path.suffixes:
            path.unlink()
    for path in settings.DATA_DIR.glob(f"*{archives.UNFINISHED}/{archives.DATABASE}"):
        if path.stat().st_mtime < long_ago:
            shutil.rmtree(path.parent)


def before_migrating() -> Path | None:
    """Back up before a migration.

    The database alone, since a migration leaves the files as they are.
    """
    has_table = Office._meta.db_table in connection.introspection.table_names()
    if not (has_table and Office.objects.exists()):
        return None
    settings.BACKUP_DIR.mkdir(mode=0o700, exist_ok=True)
    path: Path = settings.BACKUP_DIR / f"before-upgrade-{timezone.now():{STAMP}}Z.zip"
    archives.write(path, with_files=False)
    return path
