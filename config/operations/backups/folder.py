"""Backups that the install makes by itself: each day, on request, and before a migration."""

import logging
import re
import shutil
import tempfile
import time
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.faults import fault_of
from common.jobs import periodic
from common.jobs.models import Job
from config.models import Install
from config.operations.backups import archives
from inventory.models import Office, Person

NAME = r"slopekeeper-(\d{8}-\d{6})Z\.zip"
STAMP = "%Y%m%d-%H%M%S"
EVERY, RETRY_AFTER = timedelta(days=1), timedelta(hours=1)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Kept:
    path: Path
    made_at: datetime
    size: int


def require_administrator(actor: Person) -> None:
    if not actor.is_administrator:
        raise PermissionDenied(_("This is only for the person who runs this install."))


def kept_in(folder: Path) -> list[Kept]:
    """List the backups in a folder.

    Newest first. Nothing else in the folder is ever listed or pruned.
    """
    return [
        Kept(path, datetime.strptime(named[1], STAMP).replace(tzinfo=UTC), path.stat().st_size)
        for path in sorted(folder.glob("slopekeeper-*.zip"), reverse=True)
        if (named := re.fullmatch(NAME, path.name))
    ]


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
    install, now = Install.get(), timezone.now()
    is_due = install.backup_due_at is None or install.backup_due_at <= now
    if install.backs_up_daily and is_due and Office.objects.exists():
        jobs.enqueue_once(BACKUP, "Daily backup")
        Install.put(backup_due_at=now + RETRY_AFTER)


def _back_up(job: Job) -> jobs.Link:
    install, now = Install.get(), timezone.now()
    path = install.folder / f"slopekeeper-{now:{STAMP}}Z.zip"

    def report(done: int, total: int) -> None:
        if done % 200 == 0:
            job.report(_("Copying the photos"), done, total)

    try:
        if not install.backup_folder:  # A chosen one that is missing may be an unplugged disk.
            install.folder.mkdir(mode=0o700, exist_ok=True)
        _clear_unfinished(install.folder)
        manifest = archives.write(path, progress=report)
    except Exception as error:
        fault = fault_of(error)
        if not (fault or isinstance(error, OSError)):
            raise
        cause = getattr(error, "strerror", None) or (fault.detail if fault else str(error))
        message = _("The backup to %(folder)s failed: %(cause)s")
        message %= {"folder": install.folder, "cause": cause}
        logger.error(message)
        Install.put(backup_error=message)
        raise ValidationError(message) from error
    logger.info("Wrote %s", path)
    absent = absent_files_warning(manifest)
    Install.put(backed_up_at=now, backup_due_at=now + EVERY, backup_error=absent)
    _prune(install, path)
    return jobs.Link(reverse("install"))


BACKUP = jobs.Kind("backup", _back_up)


def _prune(install: Install, latest: Path) -> None:
    """Delete the oldest backups.

    One is kept for each day, so that pressing the button again and again costs no earlier day.

    The newest that lacks no file is spared, since it may be the last to hold one.
    """
    newest_first = sorted(kept_in(install.folder), key=lambda each: each.path != latest)
    by_day: dict[date, Path] = {}
    for each in newest_first:
        by_day.setdefault(each.made_at.date(), each.path)
    paths = [each.path for each in newest_first]
    spared = [*by_day.values()][: install.backups_kept]
    for old in set(paths) - {*spared, next(filter(archives.is_whole, paths), None)}:
        old.unlink(missing_ok=True)


def absent_files_warning(manifest: archives.Manifest) -> str:
    if not manifest.absent:
        return ""
    message = _("Files missing from the storage, and so from the backup: %(count)d, as %(name)s.")
    return message % {"count": len(manifest.absent), "name": manifest.absent[0]}


def _clear_unfinished(folder: Path) -> None:
    """Delete what a killed backup left behind."""
    long_ago = time.time() - EVERY.total_seconds() / 2
    for path in folder.glob(f"slopekeeper-*{archives.UNFINISHED}"):
        if path.stat().st_mtime < long_ago:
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
