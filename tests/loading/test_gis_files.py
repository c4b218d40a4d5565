"""GIS files as other programs write them: descriptions, datums, encodings and broken shapes."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from pyproj import CRS, Transformer
from shapely import LineString, Point

from common.geodesy import Position, distance_m
from common.tables.gis import read_features, read_lines
from common.tables.questions import Answers, UnansweredError
from inventory.models import FileImport, Road, Site
from tests.conftest import STRAIGHT_LINE
from tests.inventory.test_load_gis import MUGLING, NEW_ROAD, kml, kml_line, lines, shapefile
from tests.loading.conftest import FILES
from tests.spreadsheets import zipped

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")


def test_a_table_in_a_description_gives_the_sites_fields(highway, load):
    load("sites", (FILES / "11-sites.kmz").read_bytes(), "--road=NM")
    site = Site.objects.get()
    facts = (site.code, site.from_m, site.side, site.hazards, site.description)
    assert facts == ("NM-1", 26_650, "left", ["rockfall"], "Loose blocks")


@pytest.mark.parametrize(
    ("html", "fields"),
    [
        (
            "<html><head><script>var a;</script><style>td {}</style></head><table><tr><td>TR-1"
            "<tr><td><table><tr><td>Side<td>Left<tr><td>Until<td>&lt;Null&gt;</table></table>",
            {"Side": "Left"},
        ),
        (
            "<table><tr><th>Side<th>Hazard<tr><td>Left<td>पहिरो</table>Wet<br>&amp; loose",
            {"Side": "Left", "Hazard": "पहिरो", "description": "Wet\n& loose"},
        ),
        ("<p>Crack\n<b>2 cm</b></p><!-- x --><p>wide</p>", {"description": "Crack 2 cm\nwide"}),
        ("<table><tr><td>Name:<td>Tuin</table>", {"description": "Name: Tuin"}),
        ("gap < 5 cm, depth > 1 m", {"description": "gap < 5 cm, depth > 1 m"}),
    ],
    ids=["arcgis", "across", "prose", "a name twice", "plain"],
)
def test_a_description_becomes_fields_and_plain_text(html, fields):
    placemark = f"<Placemark><name>TR-1</name><description><![CDATA[{html}]]></description>"
    content = kml(f"{placemark}<Point><coordinates>84.5,27.75</coordinates></Point></Placemark>")
    (sheet,) = read_features(content.encode(), Answers())
    read = dict(zip(*sheet.rows, strict=True))
    assert read == {"Name": "TR-1", "latitude": "27.75000000", "longitude": "84.50000000"} | fields


@pytest.mark.parametrize("extension", ["kml", "geojson"])
def test_tags_that_someone_typed_come_back_from_an_export(road, load, tmp_path, extension):
    load("sites", "road,s_no,from,description\nTR,1,1+000,<b>Wet</b>\n")
    call_command("export", "sites", "--out", tmp_path / f"sites.{extension}")
    call_command("load", "sites", tmp_path / f"sites.{extension}")
    assert Site.objects.get().description == "<b>Wet</b>"


OPEN_RING = (
    "<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>84.5,27.7 84.6,27.7 84.6,27.8 "
    "84.5,27.8</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
)
ROAD_KML, ROAD_JSON = kml(kml_line(*STRAIGHT_LINE)), lines(STRAIGHT_LINE)
SAME_ROAD = {
    "an unclosed polygon": kml(OPEN_RING + kml_line(*STRAIGHT_LINE)),
    "a path of one point": kml(kml_line(STRAIGHT_LINE[0]) + kml_line(*STRAIGHT_LINE)),
    "DOCTYPE in a comment": f"<!-- no <!DOCTYPE here -->{ROAD_KML}",
    "a comment line": f"// Surveyed in 2081\n{ROAD_JSON}",
    "other comments": f"# सडक\n/* a\nb */\n{{\n  // c\n{ROAD_JSON[1:]}".encode("utf-16"),
    "a byte order mark": f"\ufeff\r\n{ROAD_JSON}",
    "a part of one point": json.dumps(
        {"type": "MultiLineString", "coordinates": [STRAIGHT_LINE[:1], STRAIGHT_LINE]}
    ),
    "windows-1252": f'<?xml version="1.0" encoding="ISO-8859-1"?>{ROAD_KML}'.replace(
        "<Document>", "<Document><name>27° north</name>"
    ).encode("cp1252"),
}


@pytest.mark.parametrize("name", SAME_ROAD)
def test_a_blemish_does_not_hide_the_road(office, load, name):
    load("road", SAME_ROAD[name], *NEW_ROAD)
    assert Road.objects.get().end_m == 11_082


def test_a_geojson_of_sites_may_start_with_a_comment(road, load):
    point = {"type": "Point", "coordinates": [84.5, 27.75]}
    feature = {"type": "Feature", "geometry": point, "properties": {"s_no": "TR-4"}}
    load("sites", f"// Made by hand\n{json.dumps(feature)}")
    assert Site.objects.values_list("s_no", "from_m").get() == (4, 5541)


@pytest.mark.parametrize(
    ("text", "encoding"), [("पहिरो", "utf-8"), ("Dip 40°", "cp1252"), ("Dip 40°", "utf-8")]
)
def test_a_shapefile_with_no_code_page_keeps_its_text(tmp_path, text, encoding):
    blank = "x" * len(text.encode(encoding))
    files = shapefile(tmp_path, [Point(84.5, 27.75)], 4326, note=[blank])
    del files["survey/layer.cpg"]
    table = files["survey/layer.dbf"].replace(blank.encode(), text.encode(encoding))
    (sheet,) = read_features(zipped(files | {"survey/layer.dbf": table}), Answers())
    assert sheet.rows[1][0] == text


EVEREST = {
    "GCS_Everest_1830": 'DATUM["D_Everest_1830",SPHEROID["Everest_1830",6377299.36,300.8017]]',
    "GCS_Everest_India_Nepal": 'DATUM["D_Everest_India_Nepal",'
    'SPHEROID["Everest_Definition_1962",6377301.243,300.8017255]]',
    "GCS_Everest_Bangladesh": 'DATUM["D_Everest_Bangladesh",'
    'SPHEROID["Everest_Adjustment_1937",6377276.345,300.8017]]',
    "No shift": 'DATUM["unknown",SPHEROID["Everest",6377276.345,300.8017],TOWGS84[0,0,0,0,0,0,0]]',
}
MUGLING_IN_MUTM = (555391.84, 3082008.22)
GRID = "+proj=tmerc +lon_0=84 +k=0.9999 +x_0=500000 +a=6377276.345 +rf=300.8017"


def on_everest(tmp_path, name, *, in_degrees):
    """A line that starts at Mugling, in the numbers of the Survey Department's maps."""
    prj = (
        f'GEOGCS["{name}",{EVEREST[name]},PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]'
    )
    x, y = MUGLING_IN_MUTM
    points = [(x, y), (x, y + 1000)]
    if in_degrees:
        to_degrees = Transformer.from_crs(GRID, CRS(GRID).geodetic_crs, always_xy=True)
        points = list(to_degrees.itransform(points))
    else:
        prj = (
            f'PROJCS["MUTM",{prj},PROJECTION["Transverse_Mercator"],'
            'PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],'
            'PARAMETER["Central_Meridian",84],PARAMETER["Scale_Factor",0.9999],'
            'PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]'
        )
    return zipped(shapefile(tmp_path, [LineString(points)]) | {"survey/layer.prj": prj})


def metres_off(content, answers):
    return distance_m(Position(*read_lines(content, answers)[0][0][0][::-1]), MUGLING)


@pytest.mark.parametrize("name", EVEREST)
def test_mutm_on_any_everest_datum_is_shifted_and_says_so(tmp_path, name):
    answers = Answers()
    assert metres_off(on_everest(tmp_path, name, in_degrees=False), answers) < 1
    assert "datum shift of Nepal 1981" in answers.notes[0]


@pytest.mark.parametrize("name", EVEREST)
def test_degrees_on_an_everest_datum_are_asked_about(tmp_path, name):
    content = on_everest(tmp_path, name, in_degrees=True)
    with pytest.raises(UnansweredError, match="--datum nepal-1981 / --datum wgs84"):
        read_lines(content, Answers())
    assert metres_off(content, Answers({"datum": "nepal-1981"})) < 1
    assert metres_off(content, Answers({"crs": "EPSG:6207"})) < 1
    assert metres_off(content, Answers({"datum": "wgs84"})) == pytest.approx(224, abs=2)


def test_the_datum_is_answered_on_the_page_the_api_and_the_command_line(
    office, engineer, pages, api, load, tmp_path
):
    content = on_everest(tmp_path, "GCS_Everest_1830", in_degrees=True)
    answer = {"name": "Road", "datum": "nepal-1981"}
    load("road", content, *NEW_ROAD, "--datum=nepal-1981")
    file = SimpleUploadedFile("road.zip", content)
    api(engineer).post("/api/v1/loads/road/", answer | {"code": "A", "file": file}, "multipart")
    client, file = pages(engineer), SimpleUploadedFile("road.zip", content)
    page = client.post(
        "/files/load/road/", {"code": "P", "name": "Road", "file": file}, follow=True
    )
    assert "Which datum" in page.text
    for button in ({}, {"accept": ""}):
        client.post(FileImport.objects.first().get_absolute_url(), answer | {"code": "P"} | button)
    starts = [Position(*road.centre_line[0][::-1]) for road in Road.objects.all()]
    assert [distance_m(start, MUGLING) < 1 for start in starts] == [True] * 3


def test_a_table_in_a_system_with_no_known_shift_is_asked_about(road, load):
    with pytest.raises(CommandError, match="Which datum"):
        load("sites", "road,s_no,lat,lon\nTR,1,27.75,84.5\n", "--crs=ESRI:37203")


@pytest.mark.parametrize(
    ("name", "crs", "options"),
    [
        ("a.geojson", 32645, {}),
        ("a.geojson", 4326, {"RFC7946": "YES"}),
        ("a.gpkg", 3857, {}),
        ("a.gpkg", 6207, {}),
        ("a.gpkg", "EPSG:32645+5773", {}),
        ("a.shp.zip", 32644, {}),
        ("a.shp.zip", 6207, {}),
        ("a.shp.zip", 24345, {}),
        ("a.kml", 4326, {"driver": "KML"}),
        ("a.kmz", 4326, {"driver": "LIBKML"}),
        ("a.gpx", 4326, {"GPX_USE_EXTENSIONS": "YES"}),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_a_layer_that_gdal_saves_again_keeps_its_places_and_text(tmp_path, name, crs, options):
    import geopandas

    def saved(shape):
        frame = geopandas.GeoDataFrame({"name": ["पहिरो"]}, geometry=[shape], crs=4326)
        (tmp_path / name).unlink(missing_ok=True)
        frame.to_crs(crs).to_file(tmp_path / name, **options)
        return (tmp_path / name).read_bytes()

    start = (*MUGLING[::-1], 250)
    assert metres_off(saved(LineString([start, (84.57, 27.86, 260)])), Answers()) < 0.5
    (sheet,) = read_features(saved(Point(start)), Answers())
    read = {key.lower(): cell for key, cell in zip(*sheet.rows, strict=True)}
    assert read["name"] == "पहिरो"
    assert distance_m(Position(float(read["latitude"]), float(read["longitude"])), MUGLING) < 0.5
