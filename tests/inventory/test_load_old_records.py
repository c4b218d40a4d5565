"""Old ratings, prices, sheets 4 and photos."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from PIL import ExifTags, Image

from design.models import Plan, Rate
from inspections.models import Inspection, Photo
from inventory.loading import undoing
from inventory.models import FileImport, Site
from tests.builders import exported, picture
from tests.spreadsheets import xlsx, zipped

RATED = "road,s_no,date,item,{}\nTR,1,2020-01-05,Gabion Wall,{}\n"
PRICED = "road,s_no,work,quantity,{}\nTR,1,Wall,1,117520\n"  # 100,000, then 4% and 13%.


@pytest.mark.parametrize("heading", ["Rating", "Condition/Rate", "Condition (5 = good)"])
def test_an_old_rating_scale_is_asked_about(site, load, heading):
    with pytest.raises(CommandError, match="--rating-scale 1-is-good / --rating-scale 5-is-good"):
        load("inspections", RATED.format(heading, "2.0"))
    load("inspections", RATED.format(heading, "2.0"), "--rating-scale=5-is-good")
    assert Site.objects.get().condition == 4


def test_a_title_that_turns_the_scale_round_is_not_overlooked(site, load):
    with pytest.raises(CommandError, match="--rating-scale"):
        load("inspections", "Scale: 5 = good\n" + RATED.format("condition", 2))


def test_a_rating_in_words_needs_no_question(site, load):
    load("inspections", RATED.format("Rating", "POOR"))
    assert Site.objects.get().condition == 4


@pytest.mark.parametrize(
    ("answer", "total"), [("nothing", "138109.50"), ("vat", "122220.80"), ("all", "117520.00")]
)
def test_what_prices_include_is_asked(site, load, answer, total):
    """117,520 × 1.04 × 1.13; 117,520 ÷ 1.13 × 1.04 × 1.13; and as it stands."""
    content = PRICED.format("Rate")
    with pytest.raises(CommandError, match="include VAT and contingency"):
        load("estimates", content)
    load("estimates", content, "--prices-include", answer)
    assert Plan.objects.get().total == Decimal(total)


@pytest.mark.parametrize(
    "content",
    [
        PRICED.format("Unit price incl. VAT"),
        "All prices with VAT\n" + PRICED.format("unit_price"),
        PRICED.format("unit_price") + "TR,1,VAT 13%,1,15277.60\n",
    ],
)
def test_talk_of_vat_raises_the_question_under_our_own_heading_too(site, load, content):
    with pytest.raises(CommandError, match="--prices-include"):
        load("estimates", content)


def test_add_ons_are_taken_off_the_prices_of_a_rate_book(office, load):
    content = 'Item No.,Particulars,Unit,Rate (Rs)\n1.1,Gabion,m3,"1,17,520/-"\n'
    load("rates", content, "--prices-include=all")
    assert Rate.objects.values_list("code", "unit_price").get() == ("1.1", 100_000)


def old_sheet_4(*rows):
    headings = [
        "S.No.",
        "Location",
        "Implemented Measures",
        "Rank",
        "Rehabilitation Cost (Rs. in lakh)",
    ]
    return xlsx([["Inspection Result"], headings, *rows, ["", "", "Total", "", 12.5]])


def test_an_old_sheet_4_gives_ranks_and_lump_sums(site, bare_site, load, capsys, manager):
    content = old_sheet_4(
        [1, "Sta. 2km + 10", "Gabion wall", "b", 12.5], [2, "5+000", "", "Not rated", "-"]
    )
    load("results", content, "--road=TR")
    assert [(row["rank"], row["cost"]) for row in exported("results")] == [
        ("B", "1250000.00"),
        ("", ""),
    ]
    assert Plan.objects.get().is_imported
    assert "Imported" in Site.objects.get(s_no=1).rank_reason
    load("results", content, "--road=TR")
    assert "0 new, 0 changed, 2 unchanged" in capsys.readouterr().out
    undoing.undo(manager, FileImport.objects.last())
    assert [(row["rank"], row["cost"]) for row in exported("results")] == [("", "")] * 2


def test_a_sheet_4_whose_numbers_are_not_our_sites_is_caught(site, load):
    with pytest.raises(CommandError, match=r"TR-1 is at 2\+000 – 2\+060, not at “9\+000”"):
        load("results", old_sheet_4([1, "9+000", "", "A", 12.5]), "--road=TR")


def test_a_sheet_4_leaves_the_rank_of_a_signed_visit(site, load, capsys):
    load("inspections", RATED.format("condition", 1))
    Inspection.objects.update(is_imported=False)
    load("results", "road,s_no,rank\nTR,1,A\n")
    assert "TR-1 keeps rank D" in capsys.readouterr().err
    assert Site.objects.get().rank == "D"


def test_the_workbook_of_sheet_4_loads_back_unchanged(site, load, tmp_path, capsys):
    load("results", "road,s_no,rank,cost\nTR,1,A,1234567.89\n")
    call_command("report", "results", "--out", tmp_path / "sheet.xlsx")
    call_command("load", "results", tmp_path / "sheet.xlsx", "--road=TR")
    assert "0 new, 0 changed, 1 unchanged, 0 bad" in capsys.readouterr().out


def taken_at(latitude, colour):
    exif = Image.Exif()
    exif[ExifTags.IFD.GPSInfo] = {1: "N", 2: (latitude, 0.0, 0.0), 3: "E", 4: (84.0, 30.0, 0.0)}
    exif[ExifTags.IFD.Exif] = {ExifTags.Base.DateTimeOriginal: "2019:07:14 10:00:00"}
    return picture(colour, exif=exif)


def test_old_photos_attach_by_code_or_position(site, bare_site, load, capsys, manager):
    content = zipped(
        {
            "TR-2/IMG_20180102.jpg": picture("red"),
            "tr_01 2075-03-10.png": picture("green", format="PNG"),
            "DSC1.jpg": taken_at(27.7183, "blue"),  # 2,028 m along.
            "far.jpg": taken_at(27.79, "black"),
            "TR-1 undated.jpg": picture("white"),
            "TR-1/notes.txt": "text",
            "__MACOSX/._a.jpg": "",
        }
    )
    with pytest.raises(CommandError, match="3 new, 0 changed, 0 unchanged, 3 bad") as refusal:
        load("photos", content)
    for cause in ("5.0 km from the nearest site, TR-2", "--date", "notes.txt is not a JPEG"):
        assert cause in str(refusal.value)
    assert not Photo.objects.exists()
    load("photos", content, "--skip-bad-rows")
    assert list(Photo.objects.values_list("inspection__site__code", "inspection__date")) == [
        ("TR-2", date(2018, 1, 2)),
        ("TR-1", date(2018, 6, 24)),  # 10 Asar 2075.
        ("TR-1", date(2019, 7, 14)),
    ]
    assert not Inspection.objects.counting().exists()
    load("photos", content, "--skip-bad-rows")
    assert "0 new, 0 changed, 3 unchanged" in capsys.readouterr().out
    undoing.undo(manager, FileImport.objects.last())
    assert not Inspection.objects.exists()


def test_a_visit_of_old_photos_has_its_page(site, load, pages, viewer):
    load("photos", zipped({"TR-1.jpg": picture()}), "--date=2018-01-02")
    photo = Photo.objects.get()
    for address in (site.get_absolute_url(), photo.inspection.get_absolute_url()):
        assert str(photo.uuid) in pages(viewer).get(address).text
