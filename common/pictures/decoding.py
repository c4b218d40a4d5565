"""Decoding an uploaded picture: known by content, turned upright, and made small."""

import hashlib
import io
import math
import subprocess
import sys
import threading
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import ExifTags, Image, ImageOps

from common import lanes
from common.pictures import heic, shrinking

MAX_MEGAPIXELS = 110  # Phones sell 108.
SMALL_MEGAPIXELS = 5  # What the field form sends is smaller. Larger ones take turns.
LARGE_MEGAPIXELS = 25  # A larger one is decoded by a process of its own.
THUMBNAIL_PX = 480
# MPO is the JPEG with extra frames that many phones write.
EXTENSIONS = {"JPEG": "jpg", "MPO": "jpg", "PNG": "png"}
_one_at_a_time = threading.Lock()  # A job may be decoding too.


@dataclass(frozen=True)
class DecodedPicture:
    original: bytes
    extension: str
    preview: bytes
    thumbnail: bytes
    width: int  # Of the preview, upright.
    height: int
    taken_at: datetime | None
    position: tuple[float, float] | None  # Latitude, longitude.


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def decode_picture(content: bytes, *, name: str, zone: tzinfo = UTC) -> DecodedPicture:
    """Read a JPEG, PNG or HEIC. `zone` is the camera's, where the file doesn't give one.

    A lack of memory is a MemoryError, never a refusal: the sender must try again.
    """
    damaged = ValidationError(
        _("%(name)s is damaged or cut short.") % {"name": name}, code="damaged_picture"
    )
    if is_heic := heic.is_heic(content):
        if not heic.is_whole(content):
            raise damaged
        extension, pixels, exif = "heic", heic.pixels(content), heic.exif(content)
    else:
        extension, pixels, exif = _heading(content, name)
    if pixels > MAX_MEGAPIXELS * 1e6:
        raise ValidationError(
            _("%(name)s has more than %(limit)d megapixels.")
            % {"name": name, "limit": MAX_MEGAPIXELS},
            code="too_large",
        )
    try:
        preview = _preview(content, is_heic, pixels)
    except shrinking.UnreadableError as error:
        if not is_heic:
            raise damaged from error
        preview = heic.stand_in()  # It is whole, and may be newer than the decoder.
    return DecodedPicture(
        original=content,
        extension=extension,
        preview=_jpeg(preview),
        thumbnail=_jpeg(ImageOps.contain(preview, (min(THUMBNAIL_PX, max(preview.size)),) * 2)),
        width=preview.width,
        height=preview.height,
        taken_at=_time_taken(exif, zone),
        position=_position(exif),
    )


def _heading(content: bytes, name: str) -> tuple[str, int, Image.Exif]:
    """Read the extension, pixels and tags of a JPEG or PNG, without decoding it."""
    try:
        image = Image.open(io.BytesIO(content), formats=["JPEG", "PNG"])
        pixels = image.width * image.height
        # A PNG may keep its tags at its end, and Pillow decodes it all to look there.
        is_dear = image.format == "PNG" and "exif" not in image.info
        exif = _last_png_tags(content) if is_dear else image.getexif()
    except MemoryError:
        raise
    except Exception as error:  # Decoders raise many kinds of error on a foreign file.
        message = _("%(name)s is not a JPEG, PNG or HEIC picture.") % {"name": name}
        raise ValidationError(message, code="not_a_picture") from error
    return EXTENSIONS[image.format or ""], pixels, exif


def _last_png_tags(content: bytes) -> Image.Exif:
    tags, at = Image.Exif(), max(content.rfind(b"eXIfMM\0*"), content.rfind(b"eXIfII*\0"))
    if at > 0:
        tags.load(content[at + 4 : at + 4 + int.from_bytes(content[at - 4 : at])])
    return tags


def _preview(content: bytes, is_heic: bool, pixels: int) -> Image.Image:
    if is_heic and not heic.has_decoder():
        return heic.stand_in()
    if pixels <= SMALL_MEGAPIXELS * 1e6:
        return shrinking.preview_of(content, is_heic, pixels)
    lanes.enter(lanes.LARGE_PHOTOS)
    with _one_at_a_time:
        if pixels <= LARGE_MEGAPIXELS * 1e6:
            return shrinking.preview_of(content, is_heic, pixels)
        # If memory runs out, the system kills that process and not the server.
        script = [sys.executable, "-P", shrinking.__file__, "heic" if is_heic else "", str(pixels)]
        done = subprocess.run(script, input=content, capture_output=True)
    if done.returncode == shrinking.UNREADABLE:
        raise shrinking.UnreadableError
    if done.returncode:
        raise MemoryError(done.returncode, done.stderr[-300:])
    return Image.open(io.BytesIO(done.stdout), formats=["PPM"])


def _jpeg(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "JPEG", quality=80)
    return buffer.getvalue()


def _time_taken(exif: Image.Exif, zone: tzinfo) -> datetime | None:
    try:
        tags = exif.get_ifd(ExifTags.IFD.Exif)
        text = tags[ExifTags.Base.DateTimeOriginal].strip("\0 ")
        moment = datetime.fromisoformat(
            text.replace(":", "-", 2) + tags.get(ExifTags.Base.OffsetTimeOriginal, "").strip("\0 :")
        )
        return moment.replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        return None


def _position(exif: Image.Exif) -> tuple[float, float] | None:
    """Read the GPS position. Android blanks the tags to 0/0 or zero, which is no position."""
    gps = ExifTags.GPS
    try:
        tags = exif.get_ifd(ExifTags.IFD.GPSInfo)
        latitude = _degrees(tags[gps.GPSLatitude]) * {"N": 1, "S": -1}[tags[gps.GPSLatitudeRef]]
        longitude = _degrees(tags[gps.GPSLongitude]) * {"E": 1, "W": -1}[tags[gps.GPSLongitudeRef]]
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    on_earth = math.isfinite(latitude + longitude) and abs(latitude) <= 90 and abs(longitude) <= 180
    return (latitude, longitude) if on_earth and (latitude, longitude) != (0, 0) else None


def _degrees(parts: Any) -> float:
    degrees, minutes, seconds = map(float, parts)
    return degrees + minutes / 60 + seconds / 3600
