"""Decoding an uploaded picture: known by content, turned upright, and made small."""

import hashlib
import io
import math
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import Any

import pi_heif
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import ExifTags, Image, ImageOps

pi_heif.register_heif_opener()

MAX_MEGAPIXELS = 110  # Phones sell 108.
Image.MAX_IMAGE_PIXELS = None  # Checked below, with a message of our own.
PREVIEW_PX = 1600
THUMBNAIL_PX = 480
# MPO is the JPEG with extra frames that many phones write.
EXTENSIONS = {"JPEG": "jpg", "MPO": "jpg", "PNG": "png", "HEIF": "heic"}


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
    """Read a JPEG, PNG or HEIC. `zone` is the camera's, where the file doesn't give one."""
    try:
        image = Image.open(io.BytesIO(content), formats=["JPEG", "PNG", "HEIF"])
    except Exception as error:  # Decoders raise many kinds of error on a foreign file.
        message = _("%(name)s is not a JPEG, PNG or HEIC picture.") % {"name": name}
        raise ValidationError(message, code="not_a_picture") from error
    if image.width * image.height > MAX_MEGAPIXELS * 1e6:
        raise ValidationError(
            _("%(name)s has more than %(limit)d megapixels.")
            % {"name": name, "limit": MAX_MEGAPIXELS},
            code="too_large",
        )
    try:
        preview = _upright_preview(image)
    except Exception as error:
        message = _("%(name)s is damaged or cut short.") % {"name": name}
        raise ValidationError(message, code="damaged_picture") from error
    exif = image.getexif()
    return DecodedPicture(
        original=content,
        extension=EXTENSIONS[image.format or ""],
        preview=_jpeg(preview),
        thumbnail=_jpeg(ImageOps.contain(preview, (min(THUMBNAIL_PX, max(preview.size)),) * 2)),
        width=preview.width,
        height=preview.height,
        taken_at=_time_taken(exif, zone),
        position=_position(exif),
    )


def _upright_preview(image: Image.Image) -> Image.Image:
    """Shrink a picture and turn it upright. The HEIC decoder resets the tag of those it turns."""
    image.thumbnail((PREVIEW_PX, PREVIEW_PX))
    upright = ImageOps.exif_transpose(image)
    if upright.mode.startswith("I"):  # 16-bit grey, from a scanner.
        upright = upright.point(lambda level: level / 256)
    paper = Image.new("RGBA", upright.size, "white")
    return Image.alpha_composite(paper, upright.convert("RGBA")).convert("RGB")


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
