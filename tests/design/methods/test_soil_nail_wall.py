from math import cos, pi, radians, tan
from random import Random

import numpy as np
import pytest

from design.methods import WORKS
from design.methods.nails.mechanisms import search_circles, worst_circle
from design.methods.soil_nail_wall import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, load_cases, totals
from tests.design.methods.sample_inputs import refused_fields


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def random_wall(seed):
    rng = Random(seed)
    return METHOD.example | {
        "height_m": rng.uniform(3, 12),
        "face_batter_deg": rng.uniform(0, 30),
        "friction_angle_deg": rng.uniform(25, 38),
        "cohesion_kpa": rng.uniform(0, 20),
        "surcharge_kpa": rng.uniform(0, 30),
        "nail_inclination_deg": rng.uniform(0, 25),
        "bond_strength_kpa": rng.choice([None, rng.uniform(60, 150)]),
    }


def test_wedge_without_useful_nails_stands_at_culmanns_height():
    height = 4 * 15 / 17 * tan(radians(45 + 27 / 2))
    bare = {"height_m": height, "face_batter_deg": 0, "surcharge_kpa": 0, "bond_strength_kpa": 1}
    values = METHOD.run(METHOD.example | bare | {"nail_length_m": 0.5}).values
    assert values["fs_wedge"] == pytest.approx(1, rel=0.001)
    assert values["wedge_angle_deg"] == pytest.approx(45 + 27 / 2, abs=0.1)


def test_toe_circle_fails_a_wall_whose_wedge_holds():
    printed = load_cases(METHOD.slug)[0]["input"]  # Another search of toe circles gave 2.03.
    result = METHOD.run(printed | {"required_fs": 2.1, "require_toe_circles": False})
    assert result.values["fs_toe_circles"] == pytest.approx(2.03, abs=0.005)
    assert result.values["fs_wedge"] > 2.1
    assert result.verdict == "fails"


@pytest.mark.parametrize("seed", range(12))
def test_circle_search_is_within_one_percent_of_a_dense_grid(seed):
    wall = METHOD.read(random_wall(seed))
    arc, dip = np.mgrid[1:90:0.5, 0:89:0.5]
    behind = (arc + dip <= 90) & (dip + arc / 2 > wall.face_batter_deg + 1)
    assert search_circles(wall).fs <= 1.01 * worst_circle(wall, arc[behind], dip[behind]).fs


def test_automatic_size_passes_and_shorter_nails_do_not():
    given = random_wall(1) | {"hillside": None, "water_height_m": 0, "seismic_kh": 0}
    sizing = METHOD.size(given, dict.fromkeys(WORKS, 1000) | {"reinforcing-steel": 100})
    assert sizing.result.passes
    assert sizing.result.values["fs_toe_circles"] >= 1.5
    shorter = sizing.changes | {"nail_length_m": sizing.changes["nail_length_m"] - 1.5}
    assert METHOD.run(given | shorter).passes is False


def test_nail_heads_punch_through_a_thin_facing():
    cut = {"face_batter_deg": 0, "surcharge_kpa": 0, "friction_angle_deg": 30, "hillside": None}
    cut |= {"vertical_spacing_m": 2, "horizontal_spacing_m": 2, "facing_thickness_m": 0.05}
    result = METHOD.run(METHOD.example | cut | {"water_height_m": 0, "seismic_kh": 0})
    (check,) = (check for check in result.checks if check.key == "punching_ok")
    head = 0.75 * 0.2973 * 17 * 6 * 2 * 2 * 0.8  # Coulomb's Ka for φ = 30° and δ = 20°.
    assert check.value == pytest.approx(330 * 20**0.5 * pi * 0.25 * 0.05 / head, rel=1e-3)
    assert not check.ok


def test_quantities_for_twenty_metres():
    found = totals(METHOD.run(METHOD.example, length_m=20))
    assert found["bearing-plate"] == 6 * 20
    assert found["soil-nail"] == 120 * 6
    assert found["reinforcing-steel"] == pytest.approx(720 * 3.853, rel=1e-3)  # kg/m of 25 mm bar.
    assert found["shotcrete"] == pytest.approx(6 / cos(radians(10)) * 20 * 0.15)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"hole_diameter_mm": 20}, "hole_diameter_mm"),
        ({"height_m": 1, "vertical_spacing_m": 2}, "vertical_spacing_m"),
        ({"circle_arc_angle_deg": 40}, "circle_exit_angle_deg"),
        ({"circle_arc_angle_deg": 60, "circle_exit_angle_deg": 40}, "circle_exit_angle_deg"),
        ({"circle_arc_angle_deg": 10, "circle_exit_angle_deg": 2}, "circle_exit_angle_deg"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]
