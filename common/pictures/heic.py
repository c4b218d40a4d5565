"""What can be known of a HEIC photo with no decoder, which an install may lack."""

import re
import struct
from contextlib import suppress
from importlib.util import find_spec

from PIL import Image, ImageDraw, ImageFont

BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1"}
STAND_IN_SIZE = (800, 600)
NO_DECODER = "HEIC photos are kept whole, but get no preview: pi-heif is not installed."


def has_decoder() -> bool:
    return find_spec("pi_heif") is not None


def is_heic(content: bytes) -> bool:
    return content[4:8] == b"ftyp" and content[8:12] in BRANDS


def _boxes(content: bytes) -> dict[bytes, slice]:
    """Find the file's outer boxes, as far as they are whole."""
    found: dict[bytes, slice] = {}
    at = 0
    with suppress(struct.error):
        for _box in range(1000):
            size, name = struct.unpack_from(">I4s", content, at)
            if size == 1:
                (size,) = struct.unpack_from(">Q", content, at + 8)
            size = size or len(content) - at
            if size < 8 or at + size > len(content):
                break
            found[name] = slice(at, at := at + size)
    return found


def is_whole(content: bytes) -> bool:
    return {b"meta", b"mdat"} <= _boxes(content).keys()


def pixels(content: bytes) -> int:
    """Count the pixels of the largest image that the file describes."""
    described = content[_boxes(content)[b"meta"]]
    extents = re.findall(rb"\x00\x00\x00\x14ispe\x00{4}(.{4})(.{4})", described, re.DOTALL)
    return max((int.from_bytes(width) * int.from_bytes(high) for width, high in extents), default=0)


def exif(content: bytes) -> Image.Exif:
    tags = Image.Exif()
    if found := re.search(rb"Exif\x00\x00(?=MM\x00\*|II\*\x00)", content):
        with suppress(Exception):  # The photo matters more than its tags.
            tags.load(content[found.start() : found.start() + 2**20])
    return tags


def stand_in() -> Image.Image:
    """Draw what pages show in place of a preview: the format's name, and a sign to download it."""
    card, ink = Image.new("RGB", STAND_IN_SIZE, "#e9ecef"), "#495057"
    pen = ImageDraw.Draw(card)
    pen.text((400, 200), "HEIC", ink, ImageFont.load_default(140), anchor="mm")
    pen.rectangle((382, 310, 418, 390), ink)
    pen.polygon([(345, 385), (455, 385), (400, 445)], ink)
    pen.rectangle((330, 462, 470, 478), ink)
    return card
