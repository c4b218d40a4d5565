"""A centre line is checked as a road. The lines are drawn in metres, so their lengths are known."""

import json
import math
import random
from itertools import pairwise

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from common.geodesy import WGS84
from common.tables.questions import Answers, UnansweredError
from inventory.models import FileImport, Road
from inventory.roads.tracing import trace
from tests.loading.conftest import FILES

NEW_ROAD = ["--code=R", "--name=Road"]


def degrees(points):
    found = (
        WGS84.fwd(84.4, 27.6, math.degrees(math.atan2(x, y)), math.hypot(x, y)) for x, y in points
    )
    return [[round(longitude, 7), round(latitude, 7)] for longitude, latitude, _back in found]


def driven(*corners, step=20):
    points = [corners[0]]
    for (x, y), (to_x, to_y) in pairwise(corners):
        count = math.ceil(math.dist((x, y), (to_x, to_y)) / step)
        points += [
            (x + (to_x - x) * i / count, y + (to_y - y) * i / count) for i in range(1, count + 1)
        ]
    return points


def shaken(points, metres, seed=1):
    chance = random.Random(seed)
    return [(x + chance.gauss(0, metres), y + chance.gauss(0, metres)) for x, y in points]


def arc(x, y, radius, start, end, count=8):
    angles = (math.radians(start + (end - start) * i / count) for i in range(count + 1))
    return [(x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles]


def switchbacks(legs, length, apart, count):
    points = [(0, 0)]
    for leg in range(legs - 1):
        x, end = (0, -270) if leg % 2 else (length, 90)
        points += arc(x, apart * (leg + 0.5), apart / 2, -90, end, count)
    return [*points, (length * (legs % 2), apart * (legs - 1))]


def length_of(*parts, **given):
    return WGS84.line_length(
        *zip(*trace(list(map(degrees, parts)), Answers(given)).line, strict=True)
    )


def geojson(points):
    return json.dumps({"type": "LineString", "coordinates": degrees(points)})


@pytest.mark.parametrize(
    ("name", "metres", "note"),
    [
        ("05-road.geojson", 5000, "runs back on itself: 2.0 km"),
        ("06-road.gpx", 2000, "wander at a stop"),
        ("14-road.gpx", 2000, ""),
        ("18-road.geojson", 2000 + 22, "part of a junction: 62 m"),  # Half a ring of 20 m radius.
        ("22-road.kml", 987, ""),  # A hundredth of a degree of longitude.
    ],
)
def test_a_line_from_the_field_gets_the_length_of_its_road(
    office, load, capsys, name, metres, note
):
    load("road", (FILES / name).read_bytes(), *NEW_ROAD)
    assert Road.objects.get().end_m == pytest.approx(metres, abs=3)
    said = "".join(capsys.readouterr())
    assert note in said if note else "left out" not in said
    load("road", (FILES / name).read_bytes(), *NEW_ROAD)
    load(
        "road",
        json.dumps({"type": "LineString", "coordinates": Road.objects.get().centre_line}),
        *NEW_ROAD,
    )
    assert capsys.readouterr().out.count("1 unchanged") == 2


ROAD = driven((0, 0), (2000, 0))
HALF, REST = ROAD[:50], ROAD[50:]
TRACKS = {
    "there and back": ROAD + ROAD[::-1],
    "back in the other lane": shaken(ROAD + driven((2000, 4), (0, 4)), 1),
    "back on the other carriageway": ROAD + driven((2000, 18), (0, 18)),
    "part of the way back": ROAD + driven((2000, 3), (1700, 3)),
    "from the middle": driven((700, 3), (0, 3)) + ROAD,
    "three times": ROAD + ROAD[::-1] + ROAD,
    "back for a lost hat": driven((0, 0), (1200, 0), (800, 2), (2000, 0)),
    "up a side road": driven((0, 0), (1000, 0), (1000, 300), (1003, 0), (2000, 0)),
    "round a block": driven((0, 0), (1000, 0), (1000, 90), (900, 90), (900, 0), (2000, 0)),
    "a stop": HALF + shaken([(1000, 0)] * 600, 5) + REST,
    "stops at both ends": shaken([(0, 0)] * 200, 3) + ROAD + shaken([(2000, 0)] * 200, 3, 2),
    "a wild fix": [*HALF, (990, 400), *REST],
    "a small wild fix": [*HALF, (990, 80), *REST],
    "a wild fix ahead": [*HALF, (1900, 0), *REST],
    "a wild fix far away": [*HALF, (90_000, 50_000), *REST],
    "three wild fixes": [*HALF, (990, 700), (1010, 705), (1030, 700), *REST],
    "two wild fixes apart": [*HALF, (990, 700), *REST[:3], (1100, -500), *REST[3:]],
    "a wild second fix": [ROAD[0], (0, 500), *ROAD[1:]],
    "a wild fix at a stop": HALF
    + shaken([(1000, 0)] * 50 + [(1000, 300)] + [(1000, 0)] * 50, 3)
    + REST,
}


@pytest.mark.parametrize("name", TRACKS)
def test_a_track_of_a_two_km_road_is_two_km(name):
    assert length_of(TRACKS[name]) == pytest.approx(2000, abs=20)


SOUND = {
    "round hairpins": switchbacks(7, 300, 20, 8),
    "tight hairpins": driven(*switchbacks(6, 120, 11, 6), step=5),
    "square hairpins": switchbacks(6, 400, 25, 1),
    "coarse hairpins": switchbacks(5, 250, 16, 2),
    "one hairpin": switchbacks(2, 500, 15, 6),
    "a zigzag": [(300 * (i % 2), 15 * i) for i in range(9)],
    "a gully": driven((0, 0), (500, 0), (520, 150), (540, 0), (1000, 0)),
    "a ring road": arc(0, 0, 1000, 0, 360, 90),
    "a straight between bends": arc(0, 50, 50, 180, 270, 40) + arc(3000, 50, 50, 270, 360, 40),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_line_keeps_every_point(name):
    line = degrees(SOUND[name])
    assert trace([line], Answers()) == (line, [])
    middle = len(line) // 2
    assert trace([line[: middle + 1], line[middle:][::-1]], Answers()) == (line, [])


def test_hairpins_survive_the_cleaning_of_their_track():
    road = driven(*switchbacks(7, 300, 20, 8), step=10)
    track = road[:60] + shaken([road[60]] * 300, 2) + road[60:] + road[::-1]
    assert length_of(track) == pytest.approx(7 * 300 + 6 * math.pi * 10, rel=0.01)


def test_the_real_highway_keeps_every_point_and_is_found_in_a_drive_along_it(real_data):
    collection = json.loads((real_data / "nh44_narayanghat_mugling_thinned.geojson").read_bytes())
    links = [each["geometry"]["coordinates"][0] for each in collection["features"]]
    line, left_out = trace(links, Answers())
    assert ({tuple(p) for p in line}, left_out) == ({tuple(p) for x in links for p in x}, [])
    assert trace([line + line[::-1]], Answers()).line == line


WEST, EAST = [(0, 0), (800, 0)], [(1200, 0), (2000, 0)]
UP, DOWN = [(800, 0), (850, 8), (1150, 8), (1200, 0)], [(1200, 0), (1150, -8), (850, -8), (800, 0)]
NETWORKS = {
    "a dual carriageway": [WEST, UP, DOWN, EAST],
    "carriageways in pieces": [WEST, UP[:2], UP[1:], DOWN[:3], DOWN[2:], EAST, [UP[1], DOWN[2]]],
    "carriageways to the end": [
        WEST,
        [(800, 0), (850, 8), (2000, 8)],
        [(2000, -8), (850, -8), (800, 0)],
    ],
    "carriageways all the way": [[(0, 8), (2000, 8)], [(2000, -8), (0, -8)]],
    "a roundabout in arcs": [
        *([(0, 0), (990, 0)], [(1010, 0), (2000, 0)]),
        *(arc(1000, 0, 10, start, start + 90) for start in (0, 90, 180, 270)),
    ],
    "links that overlap": [[(0, 0), (1200, 0)], [(1000, 2), (2000, 0)]],
    "a route and its track": [ROAD, [(0, 3), (2000, 3)]],
    "the mouth of a side road": [WEST, [(800, 0), (2000, 0)], [(500, 0), (500, 45)]],
}


@pytest.mark.parametrize("name", NETWORKS)
def test_one_way_is_taken_through_parts_in_any_order(name):
    chance = random.Random(name)
    for _order in range(6):
        parts = [part[:: chance.choice([1, -1])] for part in NETWORKS[name]]
        chance.shuffle(parts)
        assert length_of(*parts) == pytest.approx(2000, abs=20)


def test_the_first_part_sets_the_direction_through_a_dual_carriageway():
    for parts, start in (([WEST, UP, DOWN, EAST], 0), ([DOWN, WEST, UP, EAST], 2000)):
        assert trace(list(map(degrees, parts)), Answers()).line[0] == degrees([(start, 0)])[0]


def test_a_bypass_is_no_second_carriageway():
    with pytest.raises(ValidationError, match="branches at"):
        length_of(WEST, UP, EAST, [(800, 0), (1000, 900), (1200, 0)])


def test_a_line_that_turns_back_and_then_off_is_asked_about():
    track = ROAD + driven((2000, 3), (1000, 3), (1000, 500))
    with pytest.raises(UnansweredError, match="goes far off and comes back"):
        length_of(track)
    assert length_of(track, line="cleaned") == pytest.approx(1500, abs=10)
    track = ROAD + driven((2000, 3), (1000, 3), (600, 303))
    with pytest.raises(UnansweredError, match="covers the same ground twice"):
        length_of(track)
    with pytest.raises(ValidationError, match="covers the same ground twice"):
        length_of(track, line="cleaned")
    assert length_of(track, line="as-drawn") == pytest.approx(2000 + 3 + 1000 + 500, abs=1)


def test_a_receiver_that_never_moved_gives_no_road():
    with pytest.raises(ValidationError, match="stays in one place"):
        length_of(shaken([(0, 0)] * 300, 3))


COLD_START = geojson([(0, 900), *ROAD])


def test_a_jump_is_asked_about_on_the_command_line(office, load):
    with pytest.raises(CommandError, match=r"jumps 900 m .* --jumps straight / --jumps cut"):
        load("road", COLD_START, *NEW_ROAD)
    for answer, metres in (("cut", 2000), ("straight", 2900)):
        load("road", COLD_START, *NEW_ROAD, f"--jumps={answer}")
        assert Road.objects.get().end_m == metres
    load("road", (FILES / "05-road.geojson").read_bytes(), *NEW_ROAD, "--line=as-drawn")
    assert Road.objects.get().end_m == pytest.approx(7000, abs=3)


def upload(content):
    return {"file": SimpleUploadedFile("road.json", content.encode()), "code": "R", "name": "Road"}


def test_a_jump_is_asked_about_by_the_api(office, api, engineer):
    client = api(engineer)
    reply = client.post(
        "/api/v1/loads/road/", upload(COLD_START), "multipart", HTTP_ACCEPT_LANGUAGE="ne"
    )
    (question,) = reply.json()["questions"]
    assert (reply.status_code, question["field"]) == (400, "jumps")
    assert "रेखा" in question["text"]
    client.post("/api/v1/loads/road/", upload(COLD_START) | {"jumps": "cut"}, "multipart")
    assert Road.objects.get().end_m == 2000


def test_the_page_asks_about_a_jump_and_draws_what_is_left_out(office, pages, engineer):
    client = pages(engineer)
    assert "jumps 900 m" in client.post("/files/load/road/", upload(COLD_START), follow=True).text
    address, given = FileImport.objects.get().get_absolute_url(), {"code": "R", "name": "Road"}
    page = client.post(address, given | {"jumps": "cut"}, follow=True)
    (piece,) = page.context["drawing"]["left_out"]
    assert piece["line"] == [point[::-1] for point in degrees([(0, 900), (0, 0)])]
    client.post(address, given | {"jumps": "cut", "accept": ""})
    assert Road.objects.get().end_m == 2000


def test_adding_a_road_with_its_line_says_what_was_left_out(office, pages, engineer):
    data = upload(geojson(ROAD + ROAD[::-1])) | {"office": office.pk, "start_m": "0+000"}
    assert (
        "2.0 km of line was left out" in pages(engineer).post("/add-road/", data, follow=True).text
    )
    assert Road.objects.get().end_m == 2000
