"""A backup that comes from a browser, in parts, because it may be of many gigabytes."""

from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.utils.translation import gettext as _

from config.operations.backups import archives

PART_BYTES = 16 * 2**20


def _path() -> Path:
    return Path(settings.DATA_DIR, f"uploaded-backup{archives.UNFINISHED}")


def add_part(part: "File[bytes]", offset: int) -> None:
    """Append a part to the uploaded backup.

    A part may be sent again. One at offset 0 begins a new file.
    """
    path = _path()
    path.touch(mode=0o600)
    if offset > path.stat().st_size:
        raise ValidationError(_("Part of the file did not arrive. Choose it again."))
    with path.open("r+b") as file:
        file.truncate(offset)
        file.seek(offset)
        file.writelines(part.chunks())


def restore() -> archives.Manifest:
    try:
        with archives.checked(_path()) as backup:
            backup.restore()
    finally:
        _path().unlink(missing_ok=True)
    return backup.manifest
