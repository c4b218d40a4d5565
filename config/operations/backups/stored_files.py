"""The files that rows name, whatever their model, and what is known of each."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, NamedTuple

from django.core.files.base import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import models

from config.operations.backups import snapshots

Stamp = tuple[int, float]  # A file's size, and when it was written.
WRITTEN_ONCE = ("preview", "thumbnail")  # A picture's copies, of which no hash is recorded.


class StoredFile(NamedTuple):
    name: str
    sha256: str  # As its row records it, or empty.
    is_written_once: bool

    def is_sound(self, sha256: str) -> bool:
        """Tell whether content with this hash can be the file, as far as its row says."""
        if self.sha256:
            return sha256 == self.sha256
        return not (self.is_written_once and sha256 == hashlib.sha256().hexdigest())


def named_in(database: snapshots.Database) -> dict[str, StoredFile]:
    found: dict[str, StoredFile] = {}
    for model in snapshots.tables_of(database):
        fields = {field.name: field for field in model._meta.local_concrete_fields}
        files = [name for name, field in fields.items() if isinstance(field, models.FileField)]
        for name in files:
            recorded = fields.get(f"{name}_sha256")
            if name == "file" or len(files) == 1:
                recorded = recorded or fields.get("sha256")
            columns = [fields[name], *filter(None, [recorded])]
            for path, *sha256 in snapshots.rows(model, columns, database):
                if path:
                    found[path] = StoredFile(
                        path, "".join(filter(None, sha256)), name in WRITTEN_ONCE
                    )
    return dict(sorted(found.items()))


def still_named(names: Iterable[str]) -> list[str]:
    """Leave out the files that went with their rows while a backup ran."""
    names = list(names)
    return sorted(set(names) & named_in(snapshots.live()).keys()) if names else []


def stamps(names: Iterable[str]) -> dict[str, Stamp]:
    """Stamp those of the files that exist, without reading any."""
    storage: Any = default_storage
    if not isinstance(storage, FileSystemStorage):
        listed = storage.bucket.objects.all()  # A thousand to a request.
        return {each.key: (each.size, each.last_modified.timestamp()) for each in listed}
    found, root = {}, Path(storage.location)
    for name in names:
        try:
            facts = (root / name).stat()
        except OSError:
            continue
        found[name] = facts.st_size, facts.st_mtime
    return found


def digest_of(file: Any) -> str:
    return hashlib.file_digest(file, "sha256").hexdigest()


def digest(name: str) -> str | None:
    """Hash a file in the storage. None if it is missing, or lies on a sector that can't be read."""
    try:
        with default_storage.open(name) as file:
            return digest_of(file)
    except OSError:
        return None


def put(name: str, content: IO[bytes]) -> None:
    default_storage.delete(name)
    default_storage.save(name, File(content))
