"""What the names and folders of old photos say of their site and day."""

from datetime import date

import pytest
from django.core.management import CommandError
from PIL import ExifTags, Image

from inspections.models import Photo
from tests.builders import picture
from tests.loading.conftest import FILES
from tests.spreadsheets import zipped

pytestmark = pytest.mark.usefixtures("read_in")


def taken(moment):
    exif = Image.Exif()
    exif[ExifTags.IFD.Exif] = {ExifTags.Base.DateTimeOriginal: f"{moment} 10:00:00"}
    return picture(exif=exif)


def test_a_station_in_a_name_is_no_sites_code(load):
    load("photos", (FILES / "07-photos.zip").read_bytes(), "--date=2020-01-02")
    assert [each.inspection.site.code for each in Photo.objects.all()] == ["NM-3"] * 2


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("NM-3/NM 27+050.jpg", "NM-3"),
        ("NM-3/NM27 km 50.jpg", "NM-3"),
        ("NM-3/NM 27,05.jpg", "NM-3"),
        ("NM-27/NM_27_050.jpg", "NM-27"),
        ("NM-27_001.jpg", "NM-27"),
        ("NM 2024/NM-1 to NM-3/NM-2.jpg", "NM-2"),
    ],
)
def test_a_photo_goes_to_the_site_that_its_path_means(load, path, code):
    load("photos", zipped({path: taken("2020:05:06")}))
    assert Photo.objects.get().inspection.site.code == code


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("NM-3/NM-27.jpg", "different sites: NM-3, NM-27"),
        ("NM_27_050.jpg", "or the station of NM-3"),
        ("NM 27.05km.jpg", "no site’s code"),
    ],
)
def test_a_path_that_leaves_a_doubt_is_a_bad_row(load, path, cause):
    with pytest.raises(CommandError, match=cause):
        load("photos", zipped({path: taken("2020:05:06")}))


def test_a_reset_clock_gives_way_to_the_folders_date(load, capsys):
    load("photos", (FILES / "12-photos.zip").read_bytes())
    photo = Photo.objects.get()
    assert (photo.inspection.date, photo.taken_at) == (date(2024, 9, 28), None)
    assert "clock said 1980" in "".join(capsys.readouterr())


def test_a_reset_clock_with_no_other_date_needs_one(load):
    content = zipped({"NM-2/IMG_20000101.jpg": taken("2000:01:01")})
    with pytest.raises(CommandError, match="clock said 2000-01-01"):
        load("photos", content)
    load("photos", content, "--date=2021-03-04")
    assert Photo.objects.get().inspection.date == date(2021, 3, 4)


def test_a_clock_that_disagrees_with_the_folder_is_noted(load, capsys):
    load("photos", zipped({"NM-2/2024-09-28/a.jpg": taken("2019:07:14")}))
    assert Photo.objects.get().inspection.date == date(2019, 7, 14)
    assert "2019-07-14, and not 2024-09-28" in "".join(capsys.readouterr())
