"""Files on disk that are as safe as the database's rows."""

import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage


def flush(path: Path) -> None:
    """Return only when the file, and its name in its folder, would outlast a power cut."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


class DurableStorage(FileSystemStorage):
    def _save(self, name: str, content: Any) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            flush(Path(self.path(name)))
        except OSError:
            self.delete(name)  # What a full disk left of it.
            raise
        return name
