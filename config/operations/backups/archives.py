"""Writing a backup's zip, checking one, and restoring it."""

import hashlib
import json
import secrets
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import IO

import pydantic
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _

from config.operations.backups import snapshots
from config.operations.storage import flush
from inventory.models import Office

FORMAT = 1
MANIFEST, DATABASE, FILES = "manifest.json", "database.sqlite3", "files/"
UNFINISHED = ".unfinished"
CHUNK_BYTES = 2**20
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError, ValueError, RuntimeError)


class Manifest(pydantic.BaseModel):
    format: int = FORMAT
    made_at: datetime
    sha256: dict[str, str] = {}  # Of every other member.
    absent: list[str] = []  # Files that a row names and the zip does not hold.

    @property
    def file_names(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.sha256 if name != DATABASE]

    def loss_warning(self) -> str:
        """Word the warning. After a restore, of files that a row names and nobody has."""
        lost = [name for name in self.absent if not default_storage.exists(name)]
        if not lost:
            return ""
        message = _("Files in neither the backup nor the storage: %(count)d, as %(name)s.")
        return message % {"count": len(lost), "name": lost[0]}


@contextmanager
def _scratch_file() -> Iterator[Path]:
    """Open a temporary file.

    In the data folder, because the system's temporary one is often small and shared.
    """
    with tempfile.TemporaryDirectory(UNFINISHED, dir=settings.DATA_DIR) as folder:
        yield Path(folder, DATABASE)


def write(
    path: Path, *, with_files: bool = True, progress: Callable[[int, int], None] | None = None
) -> Manifest:
    """Write a backup's zip.

    `path` appears whole or not at all. `progress` gets the files done and their number.
    """
    manifest = Manifest(made_at=timezone.now())
    unfinished = path.with_name(f"{path.name}.{secrets.token_hex(4)}{UNFINISHED}")
    try:
        unfinished.touch(mode=0o600)
        with _scratch_file() as database, zipfile.ZipFile(unfinished, "w") as archive:
            snapshots.take(database)
            with snapshots.opened(database) as snapshot:
                names = snapshots.file_names(snapshot)
            with database.open("rb") as file:
                _add(archive, manifest, DATABASE, file)
            for done, name in enumerate(names):
                if not (with_files and _add_stored(archive, manifest, name)):
                    manifest.absent.append(name)
                if progress:
                    progress(done, len(names))
            archive.writestr(MANIFEST, manifest.model_dump_json(indent=1), zipfile.ZIP_DEFLATED)
        flush(unfinished)
        unfinished.replace(path)
        flush(path)
    except OSError as error:
        if error.filename in (None, str(unfinished)):
            error.filename = str(path)
        raise
    finally:
        unfinished.unlink(missing_ok=True)
    return manifest


def _add_stored(archive: zipfile.ZipFile, manifest: Manifest, name: str) -> bool:
    try:
        file = default_storage.open(name)
    except FileNotFoundError:
        return False
    with file:
        _add(archive, manifest, FILES + name, file)
    return True


def _add(archive: zipfile.ZipFile, manifest: Manifest, name: str, file: IO[bytes]) -> None:
    entry = zipfile.ZipInfo(name, manifest.made_at.timetuple()[:6])
    entry.compress_type = zipfile.ZIP_DEFLATED if name == DATABASE else zipfile.ZIP_STORED
    checksum = hashlib.sha256()
    with archive.open(entry, "w", force_zip64=name == DATABASE) as member:
        while chunk := file.read(CHUNK_BYTES):
            checksum.update(chunk)
            member.write(chunk)
    manifest.sha256[name] = checksum.hexdigest()


def is_whole(path: Path) -> bool:
    """Tell whether a backup's manifest says that it lacks no file."""
    try:
        with zipfile.ZipFile(path) as archive:
            return not Manifest.model_validate_json(archive.read(MANIFEST)).absent
    except UNREADABLE:
        return False


@dataclass(frozen=True)
class Backup:
    """One that has passed every check, with its snapshot migrated to this version."""

    archive: zipfile.ZipFile
    manifest: Manifest
    snapshot: snapshots.Database

    def restore(self) -> None:
        """Replace the install's data with the backup's.

        Files first, so that no row is ever without its file. If cut short, run it again.
        """
        _require_no_office()
        for name in self.manifest.file_names:
            default_storage.delete(name)
            default_storage.save(name, ContentFile(self.archive.read(FILES + name)))
        _require_no_office()
        snapshots.put_back(self.snapshot)


def _require_no_office() -> None:
    if Office.objects.exists():
        raise ValidationError(
            _("This install has an office already. Restore into an empty data folder or database.")
        )


@contextmanager
def checked(path: Path) -> Iterator[Backup]:
    """Open and verify a backup.

    Refuses a cut, altered or newer backup. The install is not touched.
    """
    with path.open("rb") as file, _scratch_file() as database:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _verified(archive)
        except UNREADABLE as error:
            raise _damaged(_("it is cut short, altered, or no backup at all")) from error
        with archive.open(DATABASE) as member, database.open("wb") as copy:
            shutil.copyfileobj(member, copy, CHUNK_BYTES)
        with snapshots.opened(database) as snapshot:
            _check_snapshot(snapshot, manifest)
            snapshots.migrate(snapshot)
            yield Backup(archive, manifest, snapshot)


def _damaged(cause: str) -> ValidationError:
    message = _("This backup can’t be restored: %(cause)s. Nothing was changed.")
    return ValidationError(message % {"cause": cause})


def _newer() -> ValidationError:
    return _damaged(_("a newer version of Slopekeeper made it, so upgrade first"))


def _verified(archive: zipfile.ZipFile) -> Manifest:
    stated = json.loads(archive.read(MANIFEST))
    if isinstance(stated, dict) and stated.get("format") not in (FORMAT, None):
        raise _newer()
    manifest = Manifest.model_validate(stated)
    expected = {MANIFEST, DATABASE, *(FILES + name for name in manifest.file_names)}
    if odd := expected ^ set(archive.namelist()) or expected ^ {MANIFEST, *manifest.sha256}:
        raise _damaged(_("%(name)s was added or taken out") % {"name": min(odd)})
    for name, checksum in manifest.sha256.items():
        with archive.open(name) as member:
            found = hashlib.file_digest(member, "sha256")  # type: ignore[arg-type]
        if found.hexdigest() != checksum:
            raise _damaged(_("%(name)s was altered") % {"name": name})
    return manifest


def _check_snapshot(snapshot: snapshots.Database, manifest: Manifest) -> None:
    try:
        with snapshot.cursor() as cursor:
            is_sound = cursor.execute("PRAGMA quick_check").fetchone() == ("ok",)
        if is_sound and snapshots.unknown_migrations(snapshot):
            raise _newer()
        names = set(snapshots.file_names(snapshot))
    except DatabaseError:
        is_sound = False
    if not is_sound:
        raise _damaged(_("its database is damaged"))
    odd = names ^ {*manifest.file_names, *manifest.absent}
    odd |= {name for name in names if name[0] == "/" or ".." in PurePosixPath(name).parts}
    if odd:
        raise _damaged(_("%(name)s was added or taken out") % {"name": min(odd)})
