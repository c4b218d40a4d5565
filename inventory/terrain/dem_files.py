"""Knowing an elevation model's format by its signature, and unpacking it for GDAL.

GDAL gets files under names of ours and one named driver, so no file can point it at another.
"""

import io
import re
import zipfile
from pathlib import Path, PurePosixPath

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables import limits

TIFF_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
ASCII_SIGNATURE = re.compile(rb"\s*(ncols|nrows)\s", re.IGNORECASE)
SRTM_CORNER = re.compile(r"[NS]\d\d[EW]\d\d\d", re.IGNORECASE)
SRTM_SIZES = (2 * 1201**2, 2 * 3601**2)
SIDE_FILES = (".prj", ".hdr", ".tfw")
RASTERS = (".tif", ".tiff", ".hgt", ".asc", ".bil")


def content_of(path: Path) -> bytes:
    """Read a file for the command. If side files lie beside it, give a zip of them all."""
    sides = [each for suffix in SIDE_FILES if (each := path.with_suffix(suffix)).is_file()]
    for each in (path, *sides):
        limits.check_file_size(each.stat().st_size)
    if not sides or path.suffix.lower() not in RASTERS:
        return path.read_bytes()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", strict_timestamps=False) as archive:
        for each in (path, *sides):
            archive.write(each, each.name)
    return buffer.getvalue()


def unpack(content: bytes, name: str, folder: Path) -> tuple[Path, str]:
    """Write the model into `folder`, and give its path and its driver."""
    sides: dict[str, bytes] = {}
    if content.startswith(b"PK\x03\x04"):
        name, content, sides = _from_zip(content)
    driver, own_name = _format_of(content, PurePosixPath(name.lower()), sides)
    path = folder / own_name
    path.write_bytes(content)
    for suffix, side in sides.items():
        path.with_suffix(suffix).write_bytes(side)
    return path, driver


def _from_zip(content: bytes) -> tuple[str, bytes, dict[str, bytes]]:
    with limits.open_zip(content) as archive:
        members = {PurePosixPath(each.filename.lower()): each for each in limits.files_in(archive)}
        rasters = [path for path in members if path.suffix in RASTERS]
        # A download may hold masks and counts beside the heights, whose name ends in DEM or DSM.
        rasters = [path for path in rasters if path.stem.endswith(("dem", "dsm"))] or rasters
        if len(rasters) != 1:
            message = _("The zip holds %(count)d elevation models. Load one at a time.")
            raise ValidationError(message % {"count": len(rasters)} if rasters else _unknown())
        sides = {
            suffix: limits.unpack(archive, member)
            for suffix in SIDE_FILES
            if (member := members.get(rasters[0].with_suffix(suffix)))
        }
        return rasters[0].name, limits.unpack(archive, members[rasters[0]]), sides


def _format_of(content: bytes, name: PurePosixPath, sides: dict[str, bytes]) -> tuple[str, str]:
    if content.startswith(TIFF_SIGNATURES):
        return "GTiff", "dem.tif"
    if ASCII_SIGNATURE.match(content):
        return "AAIGrid", "dem.asc"
    if name.suffix == ".hgt":
        if not (corner := SRTM_CORNER.search(name.name)):
            message = _("A .hgt file is placed by its name. Give it back one such as N27E084.hgt.")
            raise ValidationError(message)
        if len(content) not in SRTM_SIZES:
            raise damaged()
        return "SRTMHGT", f"{corner[0].upper()}.hgt"
    if name.suffix == ".bil":
        if ".hdr" not in sides:
            raise ValidationError(_("A .bil file needs its .hdr file. Zip the two together."))
        return "ENVI" if sides[".hdr"].startswith(b"ENVI") else "EHdr", "dem.bil"
    raise ValidationError(_unknown())


def _unknown() -> str:
    return _(
        "This is no elevation model. Load a GeoTIFF, .hgt or ESRI ASCII grid, or a zip of one."
    )


def damaged() -> ValidationError:
    return ValidationError(_("This elevation model is damaged or cut short. Download it again."))
