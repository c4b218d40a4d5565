"""Sections, boreholes and soils, on the pages and through the API."""

import io
import random
from datetime import date
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from design.methods.slope.inputs import Slope
from inventory.ground import demo, geometry, points, shapes
from inventory.ground.cautions import cautions
from inventory.ground.data import section_data
from inventory.ground.services import save_borehole, save_section
from inventory.ground.soil_table import TABLE
from inventory.ground.soils import delete_soil, save_soil, soil_from_table
from inventory.models import Borehole, Section, Site, Soil
from inventory.roads import services as roads
from inventory.sites import services as sites
from tests.access.test_resends import Defaults

LEG = {"side": "right", "length_m": 10, "angle_deg": 30}
SLIP = [[-5, 0], [2, -3], [10, 4]]


def send(client, address, **typed):
    """Open a form, change some of its fields and send it."""
    return client.post(address, Defaults(client.get(address).text).values | typed)


def slope_of(data):
    names = ("name", "top_m", "unit_weight_kn_m3", "cohesion_kpa", "friction_angle_deg")
    return Slope(
        surface_m=data["ground_m"],
        base_elevation_m=min(y for _x, y in data["ground_m"]) - 10,
        layers=[{name: layer[name] for name in names} for layer in data["layers"]],
        water_table_m=data["water"][-1]["line_m"],
        slip_m=data["slip_m"],
    )


@pytest.fixture
def bored(taped_section, named_soil, office):
    """Talus on gravel, 2 m deep at the left edge of the road and 4 m at the right."""
    soils = [str(each.uuid) for each in (named_soil, soil_from_table(None, office, "gravel-dense"))]
    for offset, depth in ((-3, 2), (3, 4)):
        log = {
            "offset_m": offset,
            "layers": [{"to_m": depth, "soil": soils[0]}, {"to_m": 9, "soil": soils[1]}],
            "water": [{"date": "2024-08-01", "depth_m": 1.5}, {"date": "2024-02-01"}],
        }
        save_borehole(None, Borehole(site=taped_section.site), log)
    return taped_section


def test_a_section_takes_its_layers_and_water_from_the_holes_near_it(bored, site):
    far = {"station_m": 2081, "offset_m": 0, "water": [{"date": "2024-09-01", "depth_m": 0}]}
    save_borehole(None, Borehole(site=site, kind="pit"), far)
    data = section_data(bored)
    assert [hole["name"] for hole in data["boreholes"]] == ["BH-1", "BH-2"]
    assert data["layers"][1]["top_m"] == [[-13, -2], [-3, -2], [3, -4], [11.66, 1]]
    assert data["layers"][0]["sources"]["friction_angle_deg"] == "table"
    line = [[-13, -1.5], [3, -1.5], [11.66, 3.5]]
    assert data["water"] == [{"date": "2024-08-01", "line_m": line, "from": "boreholes"}]
    assert [text[:25] for text in cautions(bored, data)] == ["Not on this section: TP-1"]


def test_only_what_is_changed_stops_following_the_holes(bored, pages, engineer):
    client, address = pages(engineer), reverse("draw-section", args=[bored.uuid])
    assert send(client, address, slip_m=points.points_text(SLIP)).status_code == 302
    bored.refresh_from_db()
    assert (bored.layers, bored.water, bored.slip_m) == ([], [], SLIP)

    send(client, address, **{"layers-1-top_m": "0, -6\n5, -6", "water-0-line_m": "0, 1\n5, 1"})
    later = [{"date": "2024-08-01", "depth_m": 1.5}, {"date": "2024-09-01", "depth_m": 0.5}]
    save_borehole(None, Borehole.objects.first(), {"water": later})
    data = section_data(Section.objects.get())
    assert (data["layers_from"], data["layers"][1]["top_m"]) == ("drawn", [[0, -6], [5, -6]])
    assert [each["from"] for each in data["water"]] == ["drawn", "boreholes"]
    # Level 1 is above the road, and meets the slope of 30° 1.732 m from its toe.
    assert data["water"][0]["line_m"] == [[-13, 0], [3, 0], [4.732, 1], [11.66, 1]]
    history = client.get(reverse("site-history", args=["TR-1"])).text
    assert "Talus; Gravel, dense and well graded (0, -6) (5, -6)" in history


def test_any_ground_with_its_water_fits_a_slope_analysis(bored):
    chance = random.Random(19)
    for _each in range(5):
        offsets = sorted(chance.choices(range(-100, 100), k=300))  # Some faces are vertical.
        ground = [[x, chance.uniform(0, 6) + x / 2] for x in offsets]
        water = [{"date": "2024-10-01", "line_m": [[-50, -20], [50, 28]]}]
        save_section(None, bored, {"points_m": ground, "water": water})
        assert len(slope_of(section_data(bored)).surface_m) == 60


def test_the_demos_slide_is_complete(office, engineer, road):
    roads.save_road(None, road, {"centre_line": [[84.5, 27.7], [84.5, 28]]})
    made = [sites.save_site(None, Site(road=road, from_m=m, until_m=m)) for m in (26_700, 27_050)]
    demo.build(engineer, made, date(2025, 1, 1))
    section = Section.objects.get(station_m=27_050)
    data = section_data(section)
    assert len(slope_of(data).layers) == 3
    assert not list(cautions(section, data))


def test_the_terrain_continues_a_survey_and_stops_at_a_void():
    terrain = [[-40, 80], [-30, None], [-20, 90], [0, 100], [20, 110], [40, 130]]
    assert geometry.spliced([], terrain) == terrain[2:]
    # The terrain is at 95 and 105 under the survey's ends.
    survey = [[-10, -2], [10, 8]]
    assert geometry.spliced(survey, terrain) == [[-20, -7], *survey, [20, 13], [40, 33]]
    assert geometry.spliced([[-25, 0], [40, 5]], terrain) == [[-25, 0], [40, 5]]
    assert geometry.spliced([], [[-10, 5], [0, None], [10, 5]]) == []


def test_a_section_is_cut_drawn_on_and_then_surveyed(site, terrain, pages, engineer, api):
    client = pages(engineer)
    send(client, reverse("add-section", args=["TR-1", "terrain"]), left_m=900, right_m=60)
    section = Section.objects.get()
    # At 2+030 the valley's side is 140 m from its stream: 500 + 0.8 × 140 + 0.3 x.
    assert section.ground_m[-1] == pytest.approx([60, 630], abs=0.5)
    assert -630 < section.ground_m[0][0] < -560  # Where the terrain ends.
    assert "the ground is known only from" in client.get(section.get_absolute_url()).text

    centre = geometry.level_at(section.ground_m, 0)
    save_section(engineer, section, {"slip_m": [[0, centre - 2], [20, centre]]})
    address = f"/api/v1/sections/{section.uuid}/"
    reply = api(engineer).patch(address, {"legs": [LEG]}, format="json").json()
    assert reply["slip_m"] == [[0, -2], [20, 0]]
    assert reply["ground_m"][-1] == pytest.approx([60, 5 + 0.3 * (60 - 8.66)], abs=0.05)
    send(client, reverse("edit-section", args=[section.uuid, "terrain"]), left_m="", right_m="")
    assert Section.objects.get().ground_m == [[0, 0], [8.66, 5]]


def test_legs_are_typed_and_mended_on_the_page(site, pages, inspector, engineer):
    client, address = pages(inspector), reverse("add-section", args=["TR-1", "legs"])
    assert "Give tape legs or points" in send(client, address).text
    assert "field is required" in send(client, address, **{"left-0-length_m": 4}).text
    legs = {"left-0-length_m": 4, "left-0-angle_deg": 0}
    legs |= {"right-2-length_m": 10, "right-2-angle_deg": 30}
    assert "must lie left" in send(client, address, road_left_m=3, road_right_m=3, **legs).text
    assert "more than 500 m from" in send(client, address, station_m="9+000", **legs).text
    send(client, address, **legs)
    section = Section.objects.get()
    assert section.ground_m == [[-4, 0], [0, 0], [8.66, 5]]
    address = reverse("edit-section", args=[section.uuid, "legs"])
    send(client, address, road_level_m=100, **{"left-0-length_m": "", "left-0-angle_deg": ""})
    assert Section.objects.get().ground_m == [[0, 100], [8.66, 105]]

    with pytest.raises(PermissionDenied):
        save_section(inspector, section, {"slip_m": SLIP})
    save_section(engineer, section, {"slip_m": SLIP})
    assert client.get(address).status_code == 403


def workbook(*rows):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"-3.5,250\n12,261.125\n",
        b"-3.5 250\r\n12 261.125\r\n",
        b"12\t261,125\n-3,5\t250\n",
        "Section 3\nNo;RL (m);Offset (m)\n1;250;-3,5\n2;२६१,१२५;12\n".encode(),
        b"Offset (mm),Level (m)\n-3500,250\n12000,261.125\n",
        workbook([-3.5, 250], [12, 261.125]),
        workbook(["Level", "Offset"], [250, -3.5], [261.125, 12]),
    ],
    ids=range(7),
)
def test_points_are_read_as_people_save_them(content):
    assert shapes.clean_line(points.from_file(content)) == [[-3.5, 250], [12, 261.125]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0, 1\n5\n9, 2", "Row 2: Give two numbers"),
        ("1, 0, 250\n2, 5, 251", "Row 1: Give two numbers"),
        ("0\t1,250\n5\t1,251", "1,250"),
        ("5, 1\n0, 0\n9, 2", "Point 2, at offset 0, turns back"),
        ("0;1,5\n5;2.5", "mix decimal"),
        ("0, 1\n5, 99999", "Point 2 must be"),
        ("offset,level\n0,1\n5,", "Row 3: This cell is empty"),
        ("\n".join(f"{x}, 1" for x in range(501)), "at most 500"),
    ],
    ids=range(8),
)
def test_doubtful_points_are_refused_by_their_row(text, cause):
    with pytest.raises(ValidationError, match=cause):
        shapes.clean_line(points.from_text(text))


def test_a_tables_decimal_mark_holds_for_all_its_numbers():
    assert points.from_file(b"-3,5;1.250\n2;1.251,5") == [[-3.5, 1250], [2, 1251.5]]
    assert points.from_file(b"1\t261,5\n2\t262,5") == [[1, 261.5], [2, 262.5]]


def test_a_file_of_points_replaces_the_legs(taped_section, pages, engineer):
    address = reverse("edit-section", args=[taped_section.uuid, "points"])
    send(pages(engineer), address, file=SimpleUploadedFile("a.csv", b"x,y\n-9,0\n4,0\n4,3\n9,4"))
    taped_section.refresh_from_db()
    assert taped_section.legs == []
    assert taped_section.ground_m == [[-9, 0], [4, 0], [4.01, 3], [9, 4]]


def test_a_phones_resend_is_one_section_and_bad_lists_are_named(site, api, engineer, stranger):
    client, address = api(engineer), f"/api/v1/sections/{uuid4()}/"
    body = {"site": str(site.uuid), "points_m": [[5, 2], [0, 0.0004]], "road_left_m": None}
    assert [client.put(address, body, format="json").status_code for _ in "12"] == [201, 200]
    foreign = soil_from_table(None, stranger.memberships.get().office, "sand-dense")
    for name, bad in [
        ("legs", [LEG | {"angle_deg": 91}]),
        ("legs", [LEG | {"length_m": True}]),
        ("legs", [LEG | {"bearing": 3}]),
        ("legs", {"side": "left"}),
        ("slip_m", [[0, "1"], [2, 3]]),
        ("layers", [{"soil": str(foreign.uuid)}]),
        ("layers", [{"soil": ["a"]}]),
        ("water", [{"line_m": SLIP}, {"line_m": SLIP}]),
        ("water", [{"date": "2082-01-01", "line_m": SLIP}]),
    ]:
        reply = client.patch(address, {name: bad}, format="json")
        assert (reply.status_code, list(reply.json())) == (400, [name])
    assert Section.objects.get().history.count() == 1


def test_a_refused_log_names_no_soil(site, pages, engineer):
    log = {"layers-0-to_m": 5, "layers-0-soil": "sand-dense", "layers-1-to_m": 3}
    client, address = pages(engineer), reverse("add-borehole", args=["TR-1"])
    assert "Row 2: Give the depth of the layer’s bottom" in send(client, address, **log).text
    assert not Soil.objects.exists()
    for _hole in "12":
        send(client, address, **log | {"layers-1-to_m": 8, "water-0-date": "2024-03-01"})
    assert [(hole.name, hole.depth_m) for hole in site.boreholes.all()] == [
        ("BH-1", 8),
        ("BH-2", 8),
    ]
    assert Soil.objects.get().name == "Sand, dense or well graded"


def test_each_value_of_a_soil_has_its_source(office, bored, named_soil):
    given = {"table_row": "clay-firm", "unit_weight_kn_m3": 18.4}
    with pytest.raises(ValidationError, match="Say where"):
        save_soil(None, Soil(office=office), given)
    clay = save_soil(None, Soil(office=office), given | {"unit_weight_source": "test"})
    assert (clay.unit_weight_kn_m3, clay.friction_angle_deg, clay.cohesion_kpa) == (18.4, 20, None)
    save_soil(None, clay, {"spt_of_clay": 4, "friction_angle_deg": None})
    assert (clay.cohesion_kpa, clay.cohesion_source, clay.friction_angle_source) == (24, "spt", "")
    for changes, cause in [
        ({"spt_of_sand": 5}, "does not hold"),
        ({"spt_of_clay": 9}, "First empty"),
        ({"name": "TALUS"}, "has a soil of this name"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            save_soil(None, clay, changes)
    assert save_soil(None, clay, {"spt_of_sand": 15}).friction_angle_deg == 30  # 15 + √225
    with pytest.raises(ValidationError, match="is a layer of “BH-1” at TR-1"):
        delete_soil(None, named_soil)


def test_the_table_is_the_guides(real_data):
    text = (real_data.parent / "sources" / "drainage-chapters.txt").read_text("utf-8")
    table = text.split("Table 5.4.1 Recommended")[0].split("Material\tState")[-1]
    rows = [row.split("\t")[2:5] for row in table.strip().splitlines()[1:]]
    limits = [None if limit == "-" else int(limit.split()[-1]) for *_values, limit in rows]
    printed = [(int(row[0]), int(row[1]), limit) for row, limit in zip(rows, limits, strict=True)]
    assert [row[1:] for row in TABLE.values()] == printed


def test_a_road_that_is_turned_round_mirrors_its_sections(bored, road):
    save_section(None, bored, {"slip_m": SLIP, "road_right_m": 4})
    before = section_data(bored)
    roads.save_road(None, road, {"centre_line": road.centre_line[::-1]})
    after = section_data(Section.objects.get())
    assert (after["station_m"], after["road_edges_m"]) == (road.end_m - 2030, [-4, 3])
    assert after["ground_m"] == [[-12.66, 5], [-4, 0], [13, 0]]
    assert after["slip_m"] == [[-10, 4], [-2, -3], [5, 0]]
    assert after["layers"][1]["top_m"] == geometry.mirrored(before["layers"][1]["top_m"])
