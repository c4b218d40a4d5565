"""Roads, km posts and sites from GIS files."""

import json
import sqlite3

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from common.geodesy import Position, distance_m
from inventory.models import KmPost, Road, Site
from tests.conftest import STRAIGHT_LINE
from tests.spreadsheets import zipped

# As ArcGIS writes MUTM 84: an Everest ellipsoid, and no word of the shift to WGS84.
MUTM_PRJ = (
    'PROJCS["MUTM_84",GEOGCS["GCS_Everest_1830",DATUM["D_unknown",SPHEROID["Everest",6377276.345,'
    '300.8017]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],'
    'PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],'
    'PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",84],'
    'PARAMETER["Scale_Factor",0.9999],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]'
)
MUGLING = Position(27.855850, 84.560262)
NEW_ROAD = ["--code=R", "--name=Road"]


def lines(*parts):
    features = [{"geometry": {"type": "LineString", "coordinates": part}} for part in parts]
    return json.dumps({"type": "FeatureCollection", "features": features})


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def kml_line(*points):
    listed = " ".join(f"{x},{y},300" for x, y in points)
    return f"<Placemark><LineString><coordinates>{listed}</coordinates></LineString></Placemark>"


def shapefile(tmp_path, shapes, crs=None, **fields):
    import geopandas

    geopandas.GeoDataFrame(fields, geometry=shapes, crs=crs).to_file(tmp_path / "layer.shp")
    return {f"survey/{file.name}": file.read_bytes() for file in tmp_path.glob("layer.*")}


@pytest.fixture
def links(real_data):
    collection = json.loads((real_data / "nh44_narayanghat_mugling_thinned.geojson").read_bytes())
    return [each["geometry"]["coordinates"][0] for each in collection["features"]]


def test_links_in_any_order_and_direction_make_one_line(office, load, links):
    third, fourth, fifth = links
    load("road", lines(fifth, third, fourth[::-1]), *NEW_ROAD)
    road = Road.objects.get()
    assert road.end_m == pytest.approx(2459 + 3625 + 29587, abs=2)
    assert road.centre_line[0] == pytest.approx(third[0][:2], abs=1e-7)


def test_a_missing_link_is_refused_and_located(office, load, links):
    with pytest.raises(CommandError, match=r"gap of 3\.\d km between 27\.\d+ N 84"):
        load("road", lines(links[2], links[0]), *NEW_ROAD)
    assert not Road.objects.exists()


FOLDERS = kml(
    f"<Folder><name>a</name>{kml_line((84.5, 27.7), (84.5, 27.75))}</Folder>"
    f"<Folder><name>b</name>{kml_line((84.5, 27.75), (84.5, 27.8))}</Folder>"
)
GPX = (
    '<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk><trkseg>'
    '<trkpt lat="27.7" lon="84.5"/><trkpt lat="27.8" lon="84.5"/></trkseg></trk></gpx>'
)


@pytest.mark.parametrize(
    "content",
    [FOLDERS, FOLDERS.encode("utf-16"), zipped({"doc.kml": FOLDERS}), GPX],
    ids=["kml", "utf-16", "kmz", "gpx"],
)
def test_every_layer_of_a_file_is_seen(office, load, content):
    load("road", content, *NEW_ROAD)
    assert Road.objects.get().end_m == 11_082


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
def test_a_shapefile_in_mutm_gets_its_datum_shift(office, load, tmp_path):
    from shapely import LineString

    files = shapefile(tmp_path, [LineString([(555391.84, 3082008.22), (555391.84, 3083008.22)])])
    with pytest.raises(CommandError, match="--crs MUTM84"):
        load("road", zipped(files), *NEW_ROAD)
    load("road", zipped(files), *NEW_ROAD, "--crs=MUTM 84")
    load("road", zipped(files | {"survey/layer.prj": MUTM_PRJ}), "--code=P", "--name=With prj")
    starts = [Position(*road.centre_line[0][::-1]) for road in Road.objects.all()]
    assert [distance_m(start, MUGLING) < 1 for start in starts] == [True, True]


def test_swapped_axes_and_a_system_that_cannot_be_right_are_caught(office, load):
    with pytest.raises(CommandError, match="probably swapped"):
        load("road", lines([[27.85585, 84.560262], [27.86, 84.57]]), *NEW_ROAD)
    with pytest.raises(CommandError, match="are degrees"):
        load("road", lines(STRAIGHT_LINE), *NEW_ROAD, "--crs=UTM45N")


def test_sites_come_from_a_projected_shapefile_with_short_field_names(highway, load, tmp_path):
    from shapely import Point

    fields = {"SN": [7.0], "DESCRIPTIO": ["मुग्लिन"], "COUNTERMEA": ["Gabion wall"]}
    files = shapefile(tmp_path, [Point(259759.15, 3083625.17)], 32645, **fields)
    del files["survey/layer.cpg"]
    load("sites", zipped(files), "--road=NM")
    site = Site.objects.get()
    assert (site.code, site.description, site.countermeasures.get().kind) == (
        "NM-7",
        "मुग्लिन",
        "gabion-wall",
    )
    assert distance_m(site.position, MUGLING) < 1


def test_sites_come_from_waypoints_and_from_every_kml_folder(road, load):
    def folder(code, latitude):
        point = f"<Point><coordinates>84.5001,{latitude}</coordinates></Point>"
        return (
            f"<Folder><name>{code}</name><Placemark><name>{code}</name>{point}</Placemark></Folder>"
        )

    load("sites", kml(folder("TR-1", 27.71) + folder("TR-2", 27.72)))
    load("sites", GPX.replace("<trk>", '<wpt lat="27.73" lon="84.5"><name>TR-3</name></wpt><trk>'))
    # A hundredth of a degree is 1,108.2 m here.
    assert list(Site.objects.values_list("s_no", "from_m")) == [(1, 1108), (2, 2216), (3, 3324)]


def test_a_file_cannot_make_the_reader_open_another(office, load, tmp_path):
    other = tmp_path / "other.kml"
    other.write_text(kml(kml_line(*STRAIGHT_LINE)))
    vrt = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    pipeline = {"type": "gdal_streamed_alg", "command_line": f"gdal vector pipeline read {other}"}
    for content, cause in [
        (vrt, "not GeoJSON"),
        (zipped({"a.geojson": vrt}), "not GeoJSON"),
        (zipped({"a.shp": vrt, "a.shx": ""}), "no shapefile"),
        (json.dumps(pipeline), "not GeoJSON"),
        (kml(f"<NetworkLink><Link><href>{other}</href></Link></NetworkLink>"), "no line"),
        (f'<!DOCTYPE kml SYSTEM "{other}">{kml("")}', "document type"),
    ]:
        with pytest.raises(CommandError, match=cause):
            load("road", content, *NEW_ROAD)
    assert not Road.objects.exists()


def test_a_geopackage_runs_no_sql_of_its_own(road, tmp_path):
    file = tmp_path / "road.gpkg"
    call_command("export", "road", "--out", file)
    with sqlite3.connect(file) as database:
        database.execute("CREATE VIEW endless AS SELECT 1")
    database.close()
    with pytest.raises(CommandError, match="“endless” in the GeoPackage is a view"):
        call_command("load", "road", file, "--code=TR")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"inner.zip": zipped({"doc.kml": FOLDERS})}), "another zip"),
        (kml("<Folder>" * 100 + "</Folder>" * 100), "nested more than 60"),
        ('{"type": ' + "[" * 100_000, "nested"),
        (lines(STRAIGHT_LINE)[:-9], "cut short"),
        (FOLDERS[:-9], "cut short"),
    ],
    ids=["zip", "kml", "json", "cut json", "cut kml"],
)
def test_a_nested_or_cut_file_is_refused(office, load, content, cause):
    with pytest.raises(CommandError, match=cause):
        load("road", content, *NEW_ROAD)


@pytest.mark.parametrize("extension", ["geojson", "gpkg", "kml"])
def test_an_exported_road_loads_back_by_its_code(road, load, tmp_path, extension):
    load(
        "road",
        lines([[85, 27], [85, 27.1]]),
        "--code=R",
        "--name=सडक",
        "--start=5+000",
        "--aadt=900",
    )
    fields = ("name", "start_m", "end_m", "aadt", "centre_line")
    before = Road.objects.values(*fields).get(code="R")
    call_command("export", "road", "--out", tmp_path / f"roads.{extension}")
    Road.objects.get(code="R").delete()
    call_command("load", "road", tmp_path / f"roads.{extension}", "--code=R")
    assert Road.objects.values(*fields).get(code="R") == before


def test_replacing_a_centre_line_previews_each_sites_new_station(site, load, capsys):
    longer = lines([[84.5, 27.69], [84.5, 27.8]])  # Starts 1,108 m earlier.
    load("road", longer, "--code=TR", "--dry-run")
    assert "TR-1: 2+000 – 2+060 → 3+108 – 3+168 (+1108 m)" in capsys.readouterr().out
    assert Site.objects.get().from_m == 2000
    load("road", longer, "--code=TR")
    assert Site.objects.values_list("from_m", "latitude").get() == (3108, site.latitude)


def test_surveyed_km_posts_calibrate_the_road(site, load, capsys):
    """The post 5+000 stands 5,541 m along the line, so the site at 2,000 m becomes 1+805."""
    posts = "road,Km post,Lat,Long\nTR,5+000,27.75,84.5\n"
    load("km-posts", posts, "--dry-run")
    assert "TR-1: 2+000 – 2+060 → 1+805" in capsys.readouterr().out
    assert not KmPost.objects.exists()
    load("km-posts", posts)
    load("km-posts", posts)
    assert "1 unchanged" in capsys.readouterr().out
    assert Site.objects.get().from_m == 1805
    with pytest.raises(CommandError, match=r"post 6\+000 does not lie beyond 5\+000"):
        load("km-posts", "road,station,latitude,longitude\nTR,6+000,27.74,84.5\n")
    load("km-posts", posts.replace("27.75", "27.745"))  # 4,987 m along.
    assert Site.objects.get().from_m == 2006  # 1,805 × 5,541 ÷ 4,987.


def test_a_road_is_added_with_its_line_from_the_page(pages, engineer, office):
    def add(line):
        file = SimpleUploadedFile("road.geojson", lines(line).encode())
        data = {"office": office.pk, "code": "R", "name": "Road", "start_m": "0+000", "file": file}
        return pages(engineer).post("/add-road/", data)

    assert "Which coordinate system" in add([[555391, 3082008], [555391, 3083008]]).text
    add(STRAIGHT_LINE)
    assert Road.objects.get().end_m == 11_082
