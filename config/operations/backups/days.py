"""A backup in the backup folder: a day file, which names copies that all the days share.

A day file is a zip of the database, a manifest and a summary. Each stored file is copied once,
under its SHA-256. A file whose size and time are as they were is read again only in its turn.
"""

import shutil
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

import pydantic
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from zipstream import ZipStream

from config.operations.backups import archives, stored_files
from config.operations.backups.archives import CHUNK_BYTES, DATABASE, FILES, MANIFEST, Manifest
from config.operations.backups.stored_files import Stamp, StoredFile

SUFFIX, SUMMARY, COPIES = ".day", "summary.json", "slopekeeper-files"
RECHECKED_BYTES = 256 * 2**20  # Of the old files and their copies, by each backup, in turn.
BYTES_OF_A_SEEK = 2**17  # A smaller file takes as long to read.
BYTES_TO_NAME_A_FILE = 150


class DayManifest(Manifest):
    sizes: dict[str, int] = {}  # Of each member of the whole zip.
    stamps: dict[str, Stamp] = {}  # Of the files that were sound in the storage.
    mendable: list[str] = []  # Missing or damaged in the storage, and held here as they should be.
    recopied: list[str] = []  # Their copies had gone, or were damaged.
    rechecked_until: str = ""


class Summary(pydantic.BaseModel):
    size: int  # Of the whole zip.
    lost: int  # Files that it lacks, or holds damaged.


class Copies:
    """The copies in a backup folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / COPIES

    def path(self, sha256: str) -> Path:
        return self.folder.joinpath(sha256[:2], sha256)

    def size(self, sha256: str) -> int | None:
        try:
            return self.path(sha256).stat().st_size
        except FileNotFoundError:
            return None

    def is_sound(self, sha256: str) -> bool:
        try:
            with self.path(sha256).open("rb") as file:
                return stored_files.digest_of(file) == sha256
        except OSError:
            return False

    def add(self, name: str, sha256: str) -> None:
        """Copy a file from the storage, and read the copy back."""
        path = self.path(sha256)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        with archives.whole_or_absent(path) as unfinished:
            with default_storage.open(name) as file, unfinished.open("wb") as copy:
                shutil.copyfileobj(file, copy, CHUNK_BYTES)
            with unfinished.open("rb") as written:
                if stored_files.digest_of(written) != sha256:
                    raise archives.not_as_written()

    def mend(self, name: str, sha256: str) -> bool:
        """Tell whether a copy is sound, having made it again from the storage if need be."""
        if self.is_sound(sha256):
            return True
        if is_stored := stored_files.digest(name) == sha256:
            self.add(name, sha256)
        return is_stored


def manifest_of(path: Path) -> DayManifest:
    with zipfile.ZipFile(path) as archive:
        return DayManifest.model_validate_json(archive.read(MANIFEST))


def summary_of(path: Path) -> Summary:
    with zipfile.ZipFile(path) as archive:
        return Summary.model_validate_json(archive.read(SUMMARY))


class _Copying:
    """Brings the copies up to date with the storage, and writes down what it finds."""

    def __init__(
        self, copies: Copies, files: dict[str, StoredFile], last: DayManifest, new: DayManifest
    ) -> None:
        self.copies, self.last, self.new = copies, last, new
        self.stamps = stored_files.stamps(files)
        self.was_damaged = set(last.damaged)
        self.in_turn = set(self._next_in_turn())

    def _next_in_turn(self) -> Iterator[str]:
        left = RECHECKED_BYTES
        for name in sorted(self.last.stamps, key=lambda n: (n <= self.last.rechecked_until, n)):
            if left <= 0:
                return
            left -= max(self.last.stamps[name][0], BYTES_OF_A_SEEK)
            self.new.rechecked_until = name
            yield name

    def _is_unchanged(self, name: str) -> bool:
        return name in self.stamps and self.stamps[name] == self.last.stamps.get(name)

    def _expected(self, file: StoredFile) -> str | None:
        """Give the hash that a file should have. Some names are used again, for other content."""
        name = file.name
        may_be_another = name in self.stamps and not self._is_unchanged(name)
        if file.sha256 or name in self.was_damaged or (may_be_another and not file.is_written_once):
            return file.sha256 or None
        return self.last.sha256.get(FILES + name)

    def bytes_to_copy(self, file: StoredFile) -> int:
        expected = self._expected(file)
        is_copied = expected and self.copies.size(expected) is not None
        return 0 if is_copied or file.name not in self.stamps else self.stamps[file.name][0]

    def settle(self, file: StoredFile) -> None:
        name, expected, copies = file.name, self._expected(file), self.copies
        was_held = expected is not None and expected == self.last.sha256.get(FILES + name)
        is_taken_on_trust = was_held and self._is_unchanged(name) and name not in self.in_turn
        if expected and is_taken_on_trust and copies.size(expected) == self.stamps[name][0]:
            self._hold(name, expected, is_stored=True)
            return
        found = stored_files.digest(name)
        is_sound = found is not None and file.is_sound(found) and expected in (None, found)
        if not is_sound and expected and copies.is_sound(expected):
            self.new.mendable.append(name)
            self._hold(name, expected, is_stored=False)
        elif found is None:
            self.new.absent.append(name)
        else:
            if not copies.is_sound(found):
                copies.add(name, found)
                if is_sound and was_held:
                    self.new.recopied.append(name)
            if not is_sound:
                self.new.damaged.append(name)  # What is left of a photo is better than nothing.
            self._hold(name, found, is_stored=is_sound)

    def _hold(self, name: str, sha256: str, *, is_stored: bool) -> None:
        self.new.sha256[FILES + name] = sha256
        if is_stored and name in self.stamps:
            self.new.stamps[name] = self.stamps[name]
            self.new.sizes[FILES + name] = self.stamps[name][0]
        else:
            self.new.sizes[FILES + name] = self.copies.size(sha256) or 0


def write(
    path: Path,
    made_at: datetime,
    last: DayManifest | None,
    *,
    make_room: Callable[[int], None],
    accepted_losses: set[str],
    progress: archives.Progress,
) -> tuple[DayManifest, list[str]]:
    """Write a day file, and the copies that it needs. Returns its manifest and the lost files.

    `make_room` is told the bytes needed, once the database is known to be sound.
    """
    new = DayManifest(made_at=made_at)
    with archives.sound_snapshot() as (database, files):
        copying = _Copying(Copies(path.parent), files, last or DayManifest(made_at=made_at), new)
        new.sizes[DATABASE] = database.stat().st_size
        to_copy = sum(map(copying.bytes_to_copy, files.values()))
        make_room(new.sizes[DATABASE] + to_copy + BYTES_TO_NAME_A_FILE * len(files))
        for done, file in enumerate(files.values()):
            progress(done, len(files))
            copying.settle(file)
        lost = stored_files.still_named({*new.absent, *new.damaged} - accepted_losses)
        with archives.writing(path) as archive, database.open("rb") as content:
            archives.add(archive, new, DATABASE, content)
            archives.add_text(archive, MANIFEST, new.model_dump_json())
            summary = Summary(size=len(_stream(path, new)), lost=len(lost))
            archives.add_text(archive, SUMMARY, summary.model_dump_json())
    return new, lost


def whole_zip(path: Path) -> ZipStream:
    """Stream a day as the one zip that `backup FILE` writes."""
    manifest, copies = manifest_of(path), Copies(path.parent)
    for name in manifest.file_names:
        sha256 = manifest.sha256[FILES + name]
        if copies.size(sha256) != manifest.sizes[FILES + name] and not copies.mend(name, sha256):
            del manifest.sha256[FILES + name]
            manifest.absent.append(name)
    return _stream(path, manifest)


def _stream(path: Path, manifest: DayManifest) -> ZipStream:
    copies = Copies(path.parent)

    def database() -> Iterator[bytes]:
        with zipfile.ZipFile(path) as archive, archive.open(DATABASE) as member:
            yield from _chunks(member)

    def copy(name: str, sha256: str) -> Iterator[bytes]:
        if not copies.mend(name, sha256):
            copies.path(sha256).unlink(missing_ok=True)  # The next download lists it as absent.
            raise OSError(f"The backup's copy of {name} is damaged")
        with copies.path(sha256).open("rb") as file:
            yield from _chunks(file)

    stream = ZipStream(sized=True)
    for member, sha256 in manifest.sha256.items():
        content = database() if member == DATABASE else copy(member.removeprefix(FILES), sha256)
        stream.add(content, member, size=manifest.sizes[member])
    stream.add(manifest.model_dump_json(include=set(Manifest.model_fields)), MANIFEST)
    return stream


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    while chunk := file.read(CHUNK_BYTES):
        yield chunk


@contextmanager
def checked(path: Path) -> Iterator[archives.Backup]:
    """Open and verify a day file or a whole zip. A day's copies are verified as they are used."""
    if path.suffix != SUFFIX:
        with archives.checked(path) as backup:
            yield backup
        return
    copies = Copies(path.parent)
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = archives.verified_manifest(archive, [DATABASE])
        except archives.UNREADABLE as error:
            raise archives.unreadable() from error
        if manifest.file_names and not copies.folder.is_dir():
            cause = _("the folder %(name)s, which holds its photos, is not beside it")
            raise archives.refusal(cause % {"name": COPIES})

        def open_copy(name: str) -> IO[bytes] | None:
            sha256 = manifest.sha256[FILES + name]
            return copies.path(sha256).open("rb") if copies.is_sound(sha256) else None

        with archives.unpacked(archive, manifest, open_copy) as backup:
            yield backup
