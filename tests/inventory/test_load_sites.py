"""`load sites` and `export sites`."""

import codecs
import io
import json
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from common.geodesy import Position, distance_m
from inventory.models import Site
from tests.builders import exported

AWKWARD = (
    "road,s_no,from,until,side,offset_m,hazard,countermeasures,latitude,longitude,description\n"
    "TR,1,1+000,1+050,left,-12.5,rockfall;landslide,gabion-wall;gabion-wall,,,=1+1\n"
    "TR,2,2+000,,,,,,,,- crack at toe\n"
    'TR,3,,,,,,,27.73,84.5003,"मुग्लिन <b>&\r\n""two"" lines"\n'
    "TR,4,4+000,,,,,,,,007\n"
)


def test_the_register_as_typed_gives_the_clean_one(highway, examples):
    call_command("load", "sites", examples / "sites-as-typed.csv")
    typed = {row["s_no"]: row for row in exported("sites")}
    Site.objects.all().delete()
    call_command("load", "sites", examples / "sites.csv")
    clean = {row["s_no"]: row for row in exported("sites")}
    assert list(typed) == ["1", "2", "3", "9"]
    for column in ("from", "until", "side", "offset_m", "hazard", "countermeasures"):
        assert [row[column] for row in typed.values()] == [clean[n][column] for n in typed]


def test_stations_of_the_real_highway_fall_at_their_known_positions(highway, load):
    load("sites", "road,s_no,from\nNM,1,26+700\nNM,2,27+050\n")
    known = [Position(27.81515, 84.50851), Position(27.81463, 84.51179)]
    for site, position in zip(Site.objects.all(), known, strict=True):
        assert distance_m(site.position, position) < 15


def test_a_bad_row_names_its_place_and_nothing_is_saved(road, load):
    with pytest.raises(CommandError, match=r"Row 3, from: 40\+000 is past the end of TR"):
        load("sites", "road,s_no,from\nTR,1,1+000\nTR,2,40+000\n")
    assert not Site.objects.exists()


def test_bad_rows_are_listed_and_skipped_when_told(road, load, capsys):
    load("sites", "road,s_no,from\nTR,1,1+000\nTR,1,2+000\nXX,3,1+000\n", "--skip-bad-rows")
    output = capsys.readouterr().out
    assert "Row 3, TR-1 is also in row 2." in output
    assert "Row 4, road: There is no road “XX”" in output
    assert Site.objects.get().from_m == 1000


def test_a_dry_run_saves_nothing(road, load, capsys):
    load("sites", AWKWARD, "--dry-run")
    assert "4 new" in capsys.readouterr().out
    assert not Site.objects.exists()


def test_a_bare_number_is_asked_about(road, load):
    content = "road,s_no,Chainage\nTR,1,2.5\n"
    with pytest.raises(CommandError, match="--station-unit km / --station-unit m"):
        load("sites", content)
    load("sites", content, "--station-unit=km")
    assert Site.objects.get().from_m == 2500


def test_the_road_comes_from_its_name_a_site_code_or_the_flag(road, load):
    load("sites", "Road,S.N.,Ch\nTest Highway,1,1+000\n")
    load("sites", "Site,Ch\nTR-2,2+000\n")
    with pytest.raises(CommandError, match="--road"):
        load("sites", "S.N.,Ch\n3,3+000\n")
    load("sites", "S.N.,Ch\n3,3+000\n", "--road=tr")
    assert [site.code for site in Site.objects.all()] == ["TR-1", "TR-2", "TR-3"]


def test_flags_explain_a_heading_and_a_word(road, load):
    content = "road,s_no,Place,hazard\nTR,1,1+000,Dhunga\n"
    load("sites", content, "--column=Place=from", "--word=dhunga=rockfall")
    assert Site.objects.values_list("from_m", "hazards").get() == (1000, ["rockfall"])


def test_swapped_axes_are_flagged(highway, load):
    with pytest.raises(CommandError, match="probably swapped"):
        load("sites", "road,s_no,latitude,longitude\nNM,1,84.560262,27.85585\n")


@pytest.mark.parametrize(
    ("crs", "east", "north"),
    [("MUTM 84", 555391.84, 3082008.22), ("UTM45N", 259759.15, 3083625.17)],
)
def test_a_grid_position_asks_for_its_system_and_then_falls_at_mugling(
    highway, load, crs, east, north
):
    content = f"road,s_no,Easting,Northing\nNM,1,{east},{north}\n"
    with pytest.raises(CommandError, match=r"coordinate system .* --crs MUTM84"):
        load("sites", content)
    with pytest.raises(CommandError, match="swapped"):
        load("sites", f"road,s_no,Easting,Northing\nNM,1,{north},{east}\n", "--crs", crs)
    load("sites", content, "--crs", crs)
    assert distance_m(Site.objects.get().position, Position(27.855850, 84.560262)) < 1


def test_one_cell_may_hold_both_coordinates(road, load):
    load("sites", 'road,s_no,GPS\nTR,1,"27.73, 84.5003"\n')
    assert distance_m(Site.objects.get().position, Position(27.73, 84.5003)) < 1


@pytest.mark.parametrize("extension", ["csv", "xlsx", "geojson", "gpkg", "kml"])
def test_what_export_writes_load_reads_back_unchanged(road, load, tmp_path, extension, capsys):
    load("sites", AWKWARD)
    before, file = exported("sites"), tmp_path / f"out.{extension}"
    call_command("export", "sites", "--out", file)
    call_command("load", "sites", file)
    assert "0 new, 0 changed, 4 unchanged" in capsys.readouterr().out
    Site.objects.all().delete()
    call_command("load", "sites", file)
    assert exported("sites") == before


def test_text_stays_text_and_a_negative_number_a_number(road, load, tmp_path):
    load("sites", AWKWARD)
    for extension in ("csv", "xlsx"):
        call_command("export", "sites", "--out", tmp_path / f"out.{extension}")
    content = (tmp_path / "out.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8)
    for cell in (",'=1+1", ",'- crack at toe", ",-12.50,", "मुग्लिन"):
        assert cell in content.decode()
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    cells = [(sheet[at].value, sheet[at].data_type) for at in ("L2", "L3", "F2")]
    assert cells == [("=1+1", "s"), ("- crack at toe", "s"), (-12.5, "n")]
    assert Site.objects.get(s_no=1).offset_m == Decimal("-12.5")


def test_a_geopackage_keeps_long_names_and_nepali(road, load, tmp_path):
    import geopandas

    load("sites", AWKWARD)
    call_command("export", "sites", "--out", tmp_path / "out.gpkg")
    frame = geopandas.read_file(tmp_path / "out.gpkg")
    assert frame["countermeasures"][0] == "gabion-wall;gabion-wall#2"
    assert frame["description"][2].startswith("मुग्लिन")
    assert (frame.geometry[2].y, frame.geometry[2].x) == Site.objects.get(s_no=3).position
    with pytest.raises(CommandError, match=r"Use one of .*\.gpkg"):
        call_command("export", "sites", "--out", tmp_path / "out.shp")


def test_the_site_list_exports_what_its_filters_show(road, load, pages, viewer):
    load("sites", AWKWARD)
    client = pages(viewer)
    assert "?hazard=rockfall&amp;export=kml" in client.get("/sites/?hazard=rockfall").text
    features = json.loads(client.get("/sites/?hazard=rockfall&export=geojson").content)["features"]
    assert [each["properties"]["s_no"] for each in features] == [1]
    sheet = openpyxl.load_workbook(io.BytesIO(client.get("/sites/?export=xlsx").content)).active
    assert sheet.max_row == 5
    assert client.get("/sites/?export=exe").status_code == 400
