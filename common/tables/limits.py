"""How large a file may be. Past these it is refused before it can fill the memory."""

import io
import zipfile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MAX_ROWS = 500_000
MAX_HEADING_ROWS = 50  # Titles and headings, which don't count towards MAX_ROWS.
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_ZIP_MEMBERS = 5_000
DEEPEST_NESTING = 60


def too_large(message: str, limit: int) -> ValidationError:
    return ValidationError(message % {"limit": f"{limit:,}"}, code="too_large")


def too_deep() -> ValidationError:
    return too_large(_("The file is nested more than %(limit)s deep."), DEEPEST_NESTING)


def check_file_size(size: int) -> None:
    if size > settings.MAX_UPLOAD_BYTES:
        message = _("The file is larger than the limit of %(limit)s MB. Split it.")
        raise too_large(message, settings.MAX_UPLOAD_BYTES // 2**20)


def check_extent(rows: int, columns: int, cells: int) -> None:
    if rows > MAX_ROWS + MAX_HEADING_ROWS:
        raise too_large(_("The table has more than %(limit)s rows. Split it."), MAX_ROWS)
    if columns > MAX_COLUMNS:
        raise too_large(_("The table has more than %(limit)s columns."), MAX_COLUMNS)
    if cells > MAX_CELLS:
        raise too_large(_("The table spans more than %(limit)s cells. Split it."), MAX_CELLS)


def open_zip(content: bytes) -> zipfile.ZipFile:
    """`zipfile` reads no more of a member than its stated size, so the sum is a true bound."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise ValidationError(_("This zip or workbook is damaged or cut short.")) from error
    members = archive.infolist()
    if len(members) > MAX_ZIP_MEMBERS:
        raise too_large(_("The zip holds more than %(limit)s files."), MAX_ZIP_MEMBERS)
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise too_large(_("The file unpacks to more than %(limit)s MB."), MAX_UNPACKED_BYTES >> 20)
    if any(member.flag_bits & 1 for member in members):
        raise ValidationError(_("The zip has a password. Pack it again without one."))
    return archive


def files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Less the folders, and the hidden files that macOS and Windows add."""
    return [
        member
        for member in archive.infolist()
        if not member.is_dir()
        and "__MACOSX" not in member.filename
        and not member.filename.rpartition("/")[2].lower().startswith((".", "thumbs.db"))
    ]


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except Exception as error:  # Each method of compression has its own error.
        message = _("%(name)s in the zip is damaged.") % {"name": member.filename}
        raise ValidationError(message) from error
