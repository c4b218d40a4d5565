"""Which backups a folder holds, and which of them go when they are old or the disk is full."""

import errno
import hashlib
import logging
import os
import re
import shutil
import zipfile
from collections import Counter
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.jobs import clock
from config.models import Install
from config.operations import data_folder
from config.operations.backups import archives, days

NAME = r"slopekeeper-(\d{8}-\d{6})Z\.(zip|day)"
STAMP = "%Y%m%d-%H%M%S"

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Kept:
    """A day file, or a whole zip that version 0.1.0 or a person put in the folder."""

    path: Path
    made_at: datetime

    @property
    def name(self) -> str:
        """The name that it downloads under."""
        return self.path.with_suffix(".zip").name

    @property
    def is_day(self) -> bool:
        return self.path.suffix == days.SUFFIX

    @property
    def is_misdated(self) -> bool:
        return self.made_at > timezone.now() + clock.SLACK

    @cached_property
    def summary(self) -> days.Summary | None:
        """None if it can't be read."""
        try:
            if self.is_day:
                return days.summary_of(self.path)
            with zipfile.ZipFile(self.path) as archive:
                manifest = archives.Manifest.model_validate_json(archive.read(archives.MANIFEST))
            return days.Summary(size=self.path.stat().st_size, lost=len(manifest.lacking))
        except archives.UNREADABLE:
            return None

    @property
    def size(self) -> int:
        return self.summary.size if self.summary else self.path.stat().st_size

    @property
    def state(self) -> str:
        if self.summary is None:
            return "unreadable"
        if self.summary.lost:
            return "incomplete"
        return "verified" if self.is_day else "unverified"

    def is_good(self) -> bool:
        """Tell whether it lacks no file, and its database still reads as it was written."""
        if not self.summary or self.summary.lost:
            return False
        try:
            with zipfile.ZipFile(self.path) as archive:
                return bool(archives.verified_manifest(archive, [archives.DATABASE]))
        except (*archives.UNREADABLE, ValidationError):
            return False

    def copies(self) -> set[str]:
        """Return the hashes of the copies that it needs. A disk that won't answer raises."""
        try:
            return set(days.manifest_of(self.path).sha256.values()) if self.is_day else set()
        except archives.UNREADABLE as error:
            if isinstance(error, OSError) and error.errno != errno.EINVAL:  # As a bad offset gives.
                raise
            return set()


def kept_in(folder: Path) -> list[Kept]:
    """List the backups in a folder: newest first, then any dated in the future.

    Nothing else in the folder is ever listed or pruned.
    """
    found = []
    for path in sorted(folder.glob("slopekeeper-*"), reverse=True):
        if named := re.fullmatch(NAME, path.name):
            with suppress(ValueError):
                found.append(Kept(path, datetime.strptime(named[1], STAMP).replace(tzinfo=UTC)))
    return sorted(found, key=lambda each: each.is_misdated)


def in_use(folder: Path, wait_s: float = 2) -> AbstractContextManager[None]:
    """Lock a backup folder, so that no copy is pruned while another process relies on it."""
    file = settings.DATA_DIR / f"backups-{hashlib.sha256(bytes(folder)).hexdigest()[:8]}.lock"
    busy = ConflictError(_("A backup is being made or restored. Try again when it has ended."))
    return data_folder.locked(file, busy, wait_s=wait_s)


def last_manifest(folder: Path) -> days.DayManifest | None:
    for each in kept_in(folder):
        if each.is_day:
            with suppress(*archives.UNREADABLE):
                return days.manifest_of(each.path)
    return None


def last_good(kept: list[Kept]) -> Kept | None:
    return next(filter(Kept.is_good, kept), None)


def wanted(kept: list[Kept], install: Install) -> set[Kept]:
    """Choose all of the last days that have any, and the newest of each of the weeks and months.

    One dated in the future takes no place, and stays for a person to judge.
    """
    dated = [each for each in kept if not each.is_misdated]
    readable = [each for each in dated if each.summary]

    def newest_of_each(period: Callable[[datetime], Hashable], count: int) -> list[Kept]:
        newest: dict[Hashable, Kept] = {}
        for each in readable:
            newest.setdefault(period(each.made_at), each)
        return [*newest.values()][:count]

    dates = [each.made_at.date() for each in newest_of_each(datetime.date, install.backups_kept)]
    return {
        *(each for each in kept if not dates or each.made_at.date() >= dates[-1]),
        *newest_of_each(lambda moment: moment.isocalendar()[:2], install.backup_weeks_kept),
        *newest_of_each(lambda moment: (moment.year, moment.month), install.backup_months_kept),
    }


def prune(install: Install) -> None:
    """Delete the backups that are too old, but for the last good one."""
    if clock.leap():
        return
    kept = kept_in(install.folder)
    old = set(kept) - wanted(kept, install)
    delete(install.folder, [*old - {last_good(kept)}] if old else [])


def delete(folder: Path, unwanted: list[Kept]) -> None:
    """Delete backups, then every copy that no other needs."""
    for each in unwanted:
        each.path.unlink(missing_ok=True)
        logger.info("Deleted %s", each.path)
    needed: set[str] = set()
    for each in kept_in(folder):
        needed |= each.copies()
    for place, _folders, names in os.walk(folder / days.COPIES):
        for name in set(names) - needed:
            if re.match("[0-9a-f]{64}", name):
                Path(place, name).unlink()


def make_room(folder: Path, needed: int) -> None:
    """Delete the oldest backups until `needed` bytes are free, and none if that can't be reached.

    The newest and the last good one stay.
    """
    short = needed - shutil.disk_usage(folder).free
    if short <= 0:
        return
    kept, copies = kept_in(folder), days.Copies(folder)
    spared: list[Kept | None] = [*kept] if clock.leap() else [*kept[:1], last_good(kept)]
    users = Counter(sha256 for each in kept for sha256 in each.copies())
    going = []
    for each in reversed(kept):
        if each not in spared:
            going.append(each)
            its_own = each.copies()
            users.subtract(its_own)
            short -= each.path.stat().st_size
            short -= sum(copies.size(sha256) or 0 for sha256 in its_own if not users[sha256])
            if short <= 0:
                logger.warning("%s is full, so %d old backups go early", folder, len(going))
                delete(folder, going)
                return
    cause = _("its disk is full. Free %(size)s there, or choose a folder on a larger disk.")
    missing = needed - shutil.disk_usage(folder).free
    raise OSError(errno.ENOSPC, cause % {"size": filesizeformat(missing)})
