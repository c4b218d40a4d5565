"""Streams, crossings and slopes on ground whose answers are known."""

import heapq
import math

import numpy as np
import pytest
import shapely
from django.core.management import call_command
from pyproj import Transformer

from common.geodesy import WGS84
from inventory.models import Road
from inventory.roads.services import save_road
from inventory.terrain.courses import Course
from inventory.terrain.crossings import find_crossings
from inventory.terrain.flow import route
from inventory.terrain.slopes import measure_slopes
from tests.builders import exported
from tests.terrain.valleys import TO_DEGREES, frame_of, sampled, valleys

NORTHWARDS = [(0, 200), (0, 2300)]


def along(ground, bends, north=2520):
    heights = np.pad(sampled(ground, north=north), 1, constant_values=np.nan)
    inner = frame_of(heights[1:-1, 1:-1], north)
    frame = inner.part(slice(-1, inner.rows + 1), slice(-1, inner.columns + 1))
    x, y = np.array(bends, float).T
    stations = y[0] + np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
    return route(heights, frame), Course(frame, np.column_stack([*TO_DEGREES(x, y), stations]))


def crossings(ground, bends=NORTHWARDS, **extent):
    return find_crossings(*along(ground, bends, **extent))


def test_valleys_of_known_area():
    found = crossings(valleys)
    assert [(each["station_m"], each["side"]) for each in found] == [
        (630, "right"),
        (1260, "right"),
        (1890, "right"),
    ]
    for each in found:
        assert each["area_km2"] == pytest.approx(0.630 * 1.500, abs=1e-4)
        assert each["relief_m"] == 681
        assert each["length_m"] == 1470 + 300
        assert not each["is_partial"]
        outlined = abs(WGS84.geometry_area_perimeter(shapely.Polygon(each["outline"]))[0])
        assert outlined / 1e6 == pytest.approx(each["area_km2"], rel=0.02)


def test_a_catchment_that_reaches_the_edge_or_a_void_is_partial_and_a_void_is_no_sink():
    def holed(x, y):
        return np.where((abs(x - 600) <= 30) & (abs(y - 630) <= 30), np.nan, valleys(x, y))

    first, second, cut = crossings(holed, [(0, 200), (0, 1950)], north=2010)
    assert [each["is_partial"] for each in (first, second, cut)] == [True, False, True]
    assert first["area_km2"] == pytest.approx(0.945 - 9 * 0.0009, abs=1e-4)
    assert first["relief_m"] == 681


def test_a_plane_hillside_has_no_streams():
    assert crossings(lambda x, y: 500 + 0.5 * x + 0 * y) == []


def gorge(x, y):
    """A river that flows south and swings 60 m to each side of x = 0, with a gully on the east."""
    swing = 60 * np.sin(y / 100) * np.interp(abs(x), [60, 240], [1, 0])
    gully = (np.minimum(abs(y - 1410), 300) - 300) * np.interp(x, [60, 400], [0, 0.9])
    return 500 + 0.05 * y + 1.2 * abs(x - swing) + gully


@pytest.mark.parametrize("x", [0, 20, 45])
def test_a_road_beside_a_river_does_not_cross_it(x):
    flow, course = along(gorge, [(x, 200), (x, 2300)])
    river = flow.area_m2.reshape(flow.frame.rows, -1)[10:-10].argmax(axis=1) * 30 - 630
    assert np.count_nonzero(np.diff(river > x)) >= 6  # By the grid it does, again and again.
    found = find_crossings(flow, course)
    assert all(each["area_km2"] < 1.1 for each in found)  # The gully has 0.6 × 1.8 km at most.
    assert len({each["side"] for each in found}) == 1 or not x
    gully = max(found, key=lambda each: each["area_km2"])
    assert (gully["side"], gully["station_m"]) == ("right", pytest.approx(1410, abs=60))


def test_a_bridge_after_a_run_beside_the_river_is_one_crossing():
    found = crossings(gorge, [(-400, 150), (-30, 300), (-30, 700), (400, 900)])
    assert len([each for each in found if each["area_km2"] > 2]) == 1


def test_each_leg_of_a_hairpin_crosses_the_stream():
    bends = [(0, 1000), (0, 1500), (90, 1500), (90, 1000), (180, 1000), (180, 1500)]
    found = [each for each in crossings(valleys, bends) if each["area_km2"] > 0.5]
    assert [(each["station_m"], each["side"]) for each in found] == [
        (1260, "right"),
        (1830, "left"),
        (2440, "right"),
    ]
    assert [each["area_km2"] for each in found] == [0.945, 0.8883, 0.8316]  # 3 cells fewer each.


def test_water_leaves_rough_ground_by_its_lowest_passes():
    """No path climbs higher than it must, which a plain priority flood tells."""
    chance = np.random.default_rng(1)
    flow, _course = along(lambda x, y: chance.integers(100, 108, x.shape), NORTHWARDS, north=900)
    heights = flow.heights
    must = {int(cell): -math.inf for cell in np.flatnonzero(np.isnan(heights))}
    waiting = [(level, cell) for cell, level in must.items()]
    while waiting:
        level, cell = heapq.heappop(waiting)
        for other in (cell + flow.steps).tolist():
            if 0 <= other < heights.size and other not in must:
                must[other] = max(level, heights[other])
                heapq.heappush(waiting, (must[other], other))
    highest = heights.copy()
    for wave in reversed(flow.waves):
        highest[wave] = np.maximum(heights[wave], highest[flow.down[wave]])
    known = np.flatnonzero(~np.isnan(heights))
    assert highest[known].tolist() == [must[cell] for cell in known]
    outlets = known[flow.down[known] == known]
    assert flow.area_m2[outlets].sum() == pytest.approx(len(known) * 900)


def test_the_slope_above_ends_at_its_crest_and_the_far_bank_is_not_above_the_road():
    def ground(x, y):
        levels = 500 + np.interp(x, [-600, -90, 0, 600, 900, 1800], [400, -45, 0, 600, 450, 2000])
        return np.where((y > 2000) & (x > 300), np.nan, levels)

    flow, course = along(ground, NORTHWARDS)
    slopes = measure_slopes(flow.heights.reshape(flow.frame.rows, -1), flow.area_m2, course)
    found = {slope[:2]: slope[2:] for slope in slopes}
    assert found[1000, "right"] == (600, 45, False)
    assert found[1000, "left"] == (0, 0, False)
    assert found[2200, "right"] == (300, 45, True)


def test_the_mandakini_drains_1642_km2(office, real_data):
    """The outlet and the area are those of the basin that LSDTopoTools clipped this SRTM to."""
    to_degrees = Transformer.from_crs(32644, 4326, always_xy=True).transform
    line = [list(to_degrees(305_747.7 + east, 3_352_566.0)) for east in (-500, 500)]
    save_road(None, Road(office=office, code="M", name="Outlet", centre_line=line))
    call_command("load", "terrain", real_data / "terrain" / "Mandakini.bil")
    river = max(exported("crossings"), key=lambda row: float(row["area_km2"]))
    assert float(river["area_km2"]) == pytest.approx(1642, rel=0.01)
    assert river["at_least"] == "yes"  # All around the basin is void.
