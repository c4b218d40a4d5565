"""Large photos, a lack of memory, HEIC with no decoder, and sketches of very many strokes."""

import io
import re
import subprocess
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import ExifTags, Image

from common.pictures import decoding, heic, shrinking, sketches
from inspections.models import Photo
from tests.builders import picture


@pytest.fixture
def send(api, inspector, submitted):
    uuid = uuid4()

    def put(content):
        data = {"inspection": submitted.uuid, "file": SimpleUploadedFile("wall", content)}
        return api(inspector).put(f"/api/v1/photos/{uuid}/", data, format="multipart")

    return put


@pytest.fixture
def all_are_large(monkeypatch):
    monkeypatch.setattr(decoding, "SMALL_MEGAPIXELS", 0)
    monkeypatch.setattr(decoding, "LARGE_MEGAPIXELS", 0)


def test_a_large_picture_is_shrunk_and_turned_by_a_process_of_its_own(all_are_large):
    image, exif = Image.new("RGBA", (5000, 250)), Image.Exif()  # Clear, with a red left half.
    image.paste("red", (0, 0, 2500, 250))
    exif[ExifTags.Base.Orientation] = 6  # A quarter turn clockwise takes the left to the top.
    image.save(file := io.BytesIO(), "PNG", exif=exif)
    preview = Image.open(io.BytesIO(decoding.decode_picture(file.getvalue(), name="a").preview))
    assert preview.size == (80, 1600)
    for x in (0, 40, 79):
        assert preview.getpixel((x, 700)) == pytest.approx((255, 0, 0), abs=3)
        assert preview.getpixel((x, 900)) == pytest.approx((255, 255, 255), abs=3)
    with pytest.raises(ValidationError, match="damaged or cut short"):
        decoding.decode_picture(file.getvalue()[:2000], name="a")


def fail_with(error):
    def fail(*_arguments, **_options):
        raise error

    return fail


@pytest.mark.parametrize("how", ["plainly", "as a broken file", "killed"])
def test_a_lack_of_memory_is_a_503_and_the_resend_is_stored(send, monkeypatch, how):
    with monkeypatch.context() as patch:
        if how == "plainly":
            patch.setattr(shrinking, "_reduced", fail_with(MemoryError()))
        elif how == "killed":
            patch.setattr(decoding, "SMALL_MEGAPIXELS", 0)
            patch.setattr(decoding, "LARGE_MEGAPIXELS", 0)
            killed = subprocess.CompletedProcess([], -9, b"", b"")
            patch.setattr(subprocess, "run", lambda *_, **__: killed)
        else:
            patch.setattr(shrinking, "_reduced", fail_with(OSError("broken data stream")))
            patch.setattr(shrinking.mmap, "mmap", fail_with(OSError(12, "Cannot allocate memory")))
        reply = send(picture())
    assert (reply.status_code, reply.json()["code"]) == (503, "out_of_memory")
    assert reply["Retry-After"]
    assert send(picture()).status_code == 201


def box(name, content):
    return (8 + len(content)).to_bytes(4) + name + content


@pytest.mark.parametrize("has_decoder", [False, True])
def test_a_whole_heic_that_cannot_be_decoded_is_kept(send, monkeypatch, pages, viewer, has_decoder):
    monkeypatch.setattr(heic, "has_decoder", lambda: has_decoder)
    exif = Image.Exif()
    exif[ExifTags.IFD.GPSInfo] = {1: "N", 2: (27, 45, 0), 3: "E", 4: (84, 30, 36)}
    content = box(b"ftyp", b"heic" + bytes(4)) + box(b"meta", bytes(4))
    content += box(b"mdat", exif.tobytes())
    assert "cut short" in send(content[:-1]).text
    assert send(content).status_code == 201
    photo = Photo.objects.get()
    assert (photo.file.read(), photo.latitude) == (content, 27.75)
    assert Image.open(photo.thumbnail).format == "JPEG"
    assert f'href="{photo.file_url}"' in pages(viewer).get(photo.inspection.get_absolute_url()).text


@pytest.mark.parametrize("name", ["IMG_5195.HEIC", "iphone_13_pro_max.HEIC", "samplefilehub.heif"])
def test_a_real_heic_tells_the_same_with_no_decoder(real_data, name):
    pi_heif = pytest.importorskip("pi_heif")
    content = (real_data / "photos" / name).read_bytes()
    known, tags = pi_heif.open_heif(content), Image.Exif()
    tags.load(known.info["exif"] or b"")
    assert heic.is_heic(content)
    assert heic.pixels(content) == known.size[0] * known.size[1]
    for part in (ExifTags.IFD.GPSInfo, ExifTags.IFD.Exif):
        assert str(heic.exif(content).get_ifd(part)) == str(tags.get_ifd(part))


def lines_of(path):
    steps = [(each, (int(x), int(y))) for each, x, y in re.findall(r"(\w)(\d+) (\d+)", path["d"])]
    return [
        (path["colour"], steps[n - 1][1], end) for n, (how, end) in enumerate(steps) if how == "L"
    ]


def test_the_largest_sketch_ever_stored_is_drawn_whole_in_few_paths():
    pens = list(sketches.COLOURS)
    taps = [{"colour": pens[n % 4], "points": [[n % 1000, n // 1000]]} for n in range(48_800)]
    long = {"colour": "red", "points": [[n // 2, 500 + n % 2] for n in range(1200)]}
    sketches.validate_sketch([*taps, long])
    paths = sketches.svg_paths([*taps, long])
    expected = []
    for stroke in [*taps, long]:
        points, colour = list(map(tuple, stroke["points"])), sketches.COLOURS[stroke["colour"]]
        expected += [(colour, *ends) for ends in zip([points[0], *points], points, strict=False)]
    assert sorted(line for path in paths for line in lines_of(path)) == sorted(expected)
    assert len(paths) < 210
