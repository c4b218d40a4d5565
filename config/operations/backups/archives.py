"""Writing a backup's zip, checking one, and restoring it."""

import errno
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
from django.core.files.storage import default_storage
from django.db import DatabaseError
from django.utils import timezone
from django.utils.translation import gettext as _

from common.faults import fault_of
from config.operations.backups import damage, snapshots, stored_files
from config.operations.backups.stored_files import StoredFile
from config.operations.storage import flush
from inventory.models import Office

FORMAT = 1
MANIFEST, DATABASE, FILES = "manifest.json", "database.sqlite3", "files/"
UNFINISHED = ".unfinished"
CHUNK_BYTES = 2**20
FIRST_ZIP_DATE = (1980, 1, 1, 0, 0, 0)  # A flat battery may give 1970.
Progress = Callable[[int, int], None]  # Takes the files done, and their number.
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError, ValueError, RuntimeError)


class Manifest(pydantic.BaseModel):
    format: int = FORMAT
    made_at: datetime
    sha256: dict[str, str] = {}  # Of every other member.
    absent: list[str] = []  # Files that a row names and the zip does not hold.
    damaged: list[str] = []  # Files that it holds, which are not what their rows record.

    @property
    def file_names(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.sha256 if name != DATABASE]

    @property
    def lacking(self) -> list[str]:
        return [*self.absent, *self.damaged]

    def lost(self) -> list[str]:
        """List, after a restore, the files that a row names and nobody has."""
        return [name for name in self.absent if not default_storage.exists(name)]

    def loss_warning(self) -> str:
        if not (lost := self.lost()):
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


@contextmanager
def sound_snapshot() -> Iterator[tuple[Path, dict[str, StoredFile]]]:
    """Take a snapshot, and list the files that it names. A damaged database is refused."""
    with _scratch_file() as database:
        try:
            snapshots.take(database)
        except (snapshots.DamagedError, DatabaseError) as error:
            fault = fault_of(error)
            if isinstance(error, DatabaseError) and not (
                fault and fault.code == "database_damaged"
            ):
                raise
            raise damage.note(error) from error
        damage.clear()
        with snapshots.opened(database) as snapshot:
            files = stored_files.named_in(snapshot)
        yield database, files


@contextmanager
def whole_or_absent(path: Path) -> Iterator[Path]:
    """Give a file to write, which takes the name `path` once it is whole and on the disk."""
    unfinished = path.with_name(f"{path.name}.{secrets.token_hex(4)}{UNFINISHED}")
    try:
        unfinished.touch(mode=0o600)
        yield unfinished
        flush(unfinished)
        unfinished.replace(path)
        flush(path)
    except OSError as error:
        if error.filename in (None, str(unfinished)):
            error.filename = str(path)
        raise
    finally:
        unfinished.unlink(missing_ok=True)


@contextmanager
def writing(path: Path) -> Iterator[zipfile.ZipFile]:
    """Write a zip, which appears only after it has been read back."""
    with whole_or_absent(path) as unfinished:
        with zipfile.ZipFile(unfinished, "w") as archive:
            yield archive
        try:
            with zipfile.ZipFile(unfinished) as written:
                is_sound = written.testzip() is None
        except UNREADABLE:
            is_sound = False
        if not is_sound:
            raise not_as_written()


def not_as_written() -> OSError:
    return OSError(errno.EIO, _("what was written does not read back, so the disk may be failing"))


def write(path: Path, *, with_files: bool = True) -> Manifest:
    """Write a backup as one whole zip."""
    manifest = Manifest(made_at=timezone.now())
    with sound_snapshot() as (database, files), writing(path) as archive:
        with database.open("rb") as content:
            add(archive, manifest, DATABASE, content)
        for name, file in files.items():
            if not (with_files and stored_files.digest(name)):
                manifest.absent.append(name)
                continue
            with default_storage.open(name) as stored:
                add(archive, manifest, FILES + name, stored)
            if not file.is_sound(manifest.sha256[FILES + name]):
                manifest.damaged.append(name)
        add_text(archive, MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def add(archive: zipfile.ZipFile, manifest: Manifest, name: str, file: IO[bytes]) -> None:
    entry = zipfile.ZipInfo(name, max(manifest.made_at.timetuple()[:6], FIRST_ZIP_DATE))
    entry.compress_type = zipfile.ZIP_DEFLATED if name == DATABASE else zipfile.ZIP_STORED
    checksum = hashlib.sha256()
    with archive.open(entry, "w", force_zip64=name == DATABASE) as member:
        while chunk := file.read(CHUNK_BYTES):
            checksum.update(chunk)
            member.write(chunk)
    manifest.sha256[name] = checksum.hexdigest()


def add_text(archive: zipfile.ZipFile, name: str, text: str) -> None:
    archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)


@dataclass(frozen=True)
class Backup:
    """One that has passed every check, with its snapshot migrated to this version."""

    manifest: Manifest
    snapshot: snapshots.Database
    files: dict[str, StoredFile]
    open_file: Callable[[str], IO[bytes] | None]  # None if the backup's copy is damaged.

    def restore(self) -> None:
        """Fill an install that has no office.

        Files first, so that no row is ever without its file. If cut short, run it again.
        """
        _require_no_office()
        self.put_files()
        _require_no_office()
        snapshots.put_back(self.snapshot)
        damage.clear()

    def put_files(self, progress: Progress = lambda done, total: None) -> None:
        """Write the files that differ in the storage, but never a damaged one over another."""
        names, damaged = self.manifest.file_names, set(self.manifest.damaged)
        for done, name in enumerate(names):
            progress(done, len(names))
            held, found = self.manifest.sha256[FILES + name], stored_files.digest(name)
            if found and (found == held or name in damaged or not self.files[name].is_sound(held)):
                continue
            if content := self.open_file(name):
                with content:
                    stored_files.put(name, content)
            else:
                self.manifest.absent.append(name)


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
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _verified(archive)
        except UNREADABLE as error:
            raise unreadable() from error
        with unpacked(archive, manifest, lambda name: archive.open(FILES + name)) as backup:
            yield backup


@contextmanager
def unpacked(
    archive: zipfile.ZipFile, manifest: Manifest, open_file: Callable[[str], IO[bytes] | None]
) -> Iterator[Backup]:
    """Take out a backup's database, check it, and migrate it."""
    with _scratch_file() as database:
        with archive.open(DATABASE) as member, database.open("wb") as copy:
            shutil.copyfileobj(member, copy, CHUNK_BYTES)
        with snapshots.opened(database) as snapshot:
            files = _check_snapshot(snapshot, manifest)
            snapshots.migrate(snapshot)
            yield Backup(manifest, snapshot, files, open_file)


def refusal(cause: str) -> ValidationError:
    message = _("This backup can’t be restored: %(cause)s. Nothing was changed.")
    return ValidationError(message % {"cause": cause})


def unreadable() -> ValidationError:
    return refusal(_("it is cut short, altered, or no backup at all"))


def _newer() -> ValidationError:
    return refusal(_("a newer version of Slopekeeper made it, so upgrade first"))


def verified_manifest(archive: zipfile.ZipFile, members: list[str]) -> Manifest:
    """Read a zip's manifest, and check these members against it."""
    stated = json.loads(archive.read(MANIFEST))
    if isinstance(stated, dict) and stated.get("format") not in (FORMAT, None):
        raise _newer()
    manifest = Manifest.model_validate(stated)
    for name in members:
        with archive.open(name) as member:
            if stored_files.digest_of(member) != manifest.sha256[name]:
                raise refusal(_("%(name)s was altered") % {"name": name})
    return manifest


def _verified(archive: zipfile.ZipFile) -> Manifest:
    manifest = verified_manifest(archive, [])
    expected = {MANIFEST, DATABASE, *(FILES + name for name in manifest.file_names)}
    if odd := expected ^ set(archive.namelist()) or expected ^ {MANIFEST, *manifest.sha256}:
        raise refusal(_("%(name)s was added or taken out") % {"name": min(odd)})
    return verified_manifest(archive, list(manifest.sha256))


def _check_snapshot(snapshot: snapshots.Database, manifest: Manifest) -> dict[str, StoredFile]:
    try:
        snapshots.check(snapshot, with_indexes=False)
        if snapshots.unknown_migrations(snapshot):
            raise _newer()
        files = stored_files.named_in(snapshot)
    except (snapshots.DamagedError, DatabaseError) as error:
        raise refusal(_("its database is damaged")) from error
    odd = files.keys() ^ {*manifest.file_names, *manifest.absent}
    odd |= {name for name in files if name[0] == "/" or ".." in PurePosixPath(name).parts}
    if odd:
        raise refusal(_("%(name)s was added or taken out") % {"name": min(odd)})
    return files
