"""Making an upright preview of a picture, in as little memory as its format allows.

Run as a script, it reads a picture and writes the preview, so it imports nothing of ours.
"""

import io
import mmap
import os
import sys
from collections.abc import Callable

from PIL import ExifTags, Image, ImageOps

Image.MAX_IMAGE_PIXELS = None  # The caller checks, with a message of its own.
PREVIEW_PX = 1600
STRIP_ROWS = 32  # Of the reduced picture.
BYTES_PER_PIXEL = 6  # The most that a decoder holds.
UNREADABLE = 3  # The script's exit code. Any other failure is the machine's.


class UnreadableError(Exception):
    """The fault is in the file."""


def preview_of(content: bytes, is_heic: bool, pixels: int) -> Image.Image:
    """Return the upright preview, or raise UnreadableError or MemoryError."""
    try:
        return _heic_preview(content) if is_heic else _preview(content)
    except MemoryError:
        raise
    except Exception as error:  # Decoders raise many kinds of error.
        # Some report a lack of memory as a broken file, so see whether there was enough.
        try:
            mmap.mmap(-1, BYTES_PER_PIXEL * pixels + 1, access=mmap.ACCESS_COPY).close()
        except OSError:
            raise MemoryError from error
        raise UnreadableError from error


def _preview(content: bytes) -> Image.Image:
    image = Image.open(io.BytesIO(content), formats=["JPEG", "PNG"])
    image.draft(None, (PREVIEW_PX, PREVIEW_PX))
    small = _reduced(image.size, lambda top, end: image.crop((0, top, image.width, end)))
    small.getexif()[ExifTags.Base.Orientation] = image.getexif().get(ExifTags.Base.Orientation, 1)
    return ImageOps.exif_transpose(small)


def _heic_preview(content: bytes) -> Image.Image:
    """Read the decoder's own rows, which it has turned upright."""
    import pi_heif

    heic = pi_heif.open_heif(content, remove_stride=False)
    rows, stride = memoryview(heic.data), heic.stride

    def strip(top: int, end: int) -> Image.Image:
        data = bytes(rows[top * stride : end * stride])
        return Image.frombytes(heic.mode, (heic.size[0], end - top), data, "raw", heic.mode, stride)

    return _reduced(heic.size, strip)


def _reduced(size: tuple[int, int], strip: Callable[[int, int], Image.Image]) -> Image.Image:
    """Shrink a picture strip by strip, so that no second copy of the whole is made."""
    width, height = size
    factor = max(1, max(size) // (3 * PREVIEW_PX // 2))
    small = Image.new("RGB", (-(-width // factor), -(-height // factor)))
    for top in range(0, height, STRIP_ROWS * factor):
        rows = _on_paper(strip(top, min(height, top + STRIP_ROWS * factor)))
        small.paste(rows.reduce(factor), (0, top // factor))
    small.thumbnail((PREVIEW_PX, PREVIEW_PX))
    return small


def _on_paper(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16-bit grey, from a scanner.
        image = image.point(lambda level: level / 256)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)  # Pages come first.
    try:
        preview = preview_of(sys.stdin.buffer.read(), sys.argv[1] == "heic", int(sys.argv[2]))
    except UnreadableError:
        sys.exit(UNREADABLE)
    preview.save(output := io.BytesIO(), "PPM")
    sys.stdout.buffer.write(output.getvalue())
