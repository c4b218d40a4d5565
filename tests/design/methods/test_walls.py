"""What holds for every wall."""

import os
from math import exp, pi, radians, tan
from random import Random

import numpy as np
import pytest

from design.methods import calculate, get_method
from tests.design.methods.random_walls import KINDS
from tests.design.methods.sample_inputs import refused_fields, varied, warns
from tests.design.methods.second_opinion import margins
from tests.design.methods.sizing_cases import RATES, SLOPES, STEEP

each_wall = pytest.mark.parametrize("method", [get_method(slug) for slug in KINDS], ids=KINDS)
GRAVITY = get_method("gravity-wall")
WALLS_OF_A_KIND = int(os.environ.get("SLOPEKEEPER_TEST_WALLS", "6"))
LEEWAY = 0.99  # The second opinion's strips, wedges and slices are not the product's.


def missing(result):
    return [each.key for each in result.missing]


@pytest.mark.parametrize("slug", KINDS)
def test_no_wall_that_passes_is_refuted_by_a_second_opinion(slug):
    rng, passes = Random(slug), 0
    for number in range(WALLS_OF_A_KIND):
        data, wall = KINDS[slug](rng)
        if calculate(slug, data).verdict == "passes":
            passes += 1
            found = margins(wall, np.random.default_rng(number))
            assert {key: margin for key, margin in found.items() if margin < LEEWAY} == {}, data
    print(f"{slug}: {passes} of {WALLS_OF_A_KIND} pass")
    assert passes >= WALLS_OF_A_KIND / 3


@pytest.mark.parametrize("slug", ["gravity-wall", "gabion-wall", "geotextile-wall"])
def test_second_opinion_gives_the_same_factors_so_it_could_refute_a_pass(slug):
    data, wall = KINDS[slug](Random(slug))
    found = margins(wall, np.random.default_rng(0))
    for case, ours in calculate(slug, data).values["load_cases"].items():
        limit = 1.2 if case == "earthquake" else 1.5
        assert found[case, "sliding", 0] * limit == pytest.approx(ours["fs_sliding"], rel=0.01)
        assert found[case, "overall", 0] * limit == pytest.approx(
            ours["fs_overall_bishop"], rel=0.04
        )


@each_wall
def test_example_is_judged_in_three_cases_and_drawn_in_its_slope(method):
    result = method.run(method.example)
    for key in ("sliding_ok", "eccentricity_ok", "bearing_ok", "overall_ok"):
        cases = [str(check.case) for check in result.checks if check.key == key]
        assert cases == ["Dry", "Wet", "Earthquake"]
    styles = {shape.style for shape in result.drawings[-1].shapes if shape.kind == "line"}
    assert {"ground", "water", "slip"} <= styles


@each_wall
def test_wall_without_its_water_earthquake_and_ground_is_incomplete(method):
    result = varied(method, water_height_m=None, seismic_kh=None, hillside=None)
    assert (result.verdict, result.passes) == ("incomplete", True)
    assert missing(result) == ["wet_case", "earthquake_case", "overall_stability"]


@pytest.mark.parametrize(
    ("slug", "changes", "key"),
    [
        ("masonry-wall", {"friction_angle_deg": None}, "earth_pressure"),
        ("leaning-wall", {"allowable_bearing_kpa": None}, "earth_pressure"),
        ("reinforced-earth", {"wall": None}, "whole_wall"),
        ("gabion-wall", {"backfill_slope_deg": 5}, "slope_behind"),
    ],
)
def test_wall_that_lacks_an_input_of_its_own_is_incomplete(slug, changes, key):
    result = varied(get_method(slug), **changes)
    assert (result.verdict, missing(result)) == ("incomplete", [key])


def test_case_that_is_set_aside_with_a_zero_is_warned_of():
    result = varied(GRAVITY, water_height_m=0, seismic_kh=0)
    assert result.verdict == "passes"
    assert warns(result, "No water")
    assert warns(result, "No earthquake")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"water_height_m": 3.1}, "water_height_m"),
        ({"seismic_kh": 0.5, "friction_angle_deg": 25}, "seismic_kh"),
        ({"hillside": STEEP | {"slope_height_m": 0}}, "hillside.slope_height_m"),
        ({"hillside": STEEP | {"slope_deg": 0}}, "hillside.slope_deg"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(GRAVITY, **changes) == [field]


def test_bearing_on_clay_is_prandtls_with_the_load_inclined():
    clay = {"unit_weight_kn_m3": 18, "cohesion_kpa": 60, "friction_angle_deg": 0, "slope_deg": 0}
    # A block 2 m by 3 m weighs 138 kN/m, and takes 20 × 3² / 6 = 30 kN/m at 1 m.
    block = {"crest_width_m": 2, "front_batter": 0, "back_batter": 0, "surcharge_kpa": 0}
    smooth = {
        "friction_angle_deg": 30,
        "wall_friction_deg": 0,
        "water_height_m": 0,
        "seismic_kh": 0,
    }
    dry = varied(GRAVITY, **block, **smooth, hillside=clay).values["load_cases"]["dry"]
    capacity = ((pi + 2) * 60 + 18 * 0.6) * (1 - 30 / 138) ** 2
    assert dry["fs_bearing"] == pytest.approx(capacity * (2 - 2 * 30 / 138) / 138, rel=1e-4)


def test_slope_in_front_lessens_bearing_until_it_is_out_of_reach():
    def fs_bearing(**ground):
        site = {"hillside": STEEP | {"cohesion_kpa": 0} | ground, "water_height_m": 0}
        return varied(GRAVITY, **site, seismic_kh=0).values["load_cases"]["dry"]["fs_bearing"]

    level = fs_bearing(slope_deg=0, slope_height_m=0)
    assert fs_bearing(berm_m=0) == pytest.approx(level * (1 - tan(radians(35))) ** 2)
    reach = 2.2 * tan(radians(45 + 32 / 2)) * exp(pi / 2 * tan(radians(32)))
    assert fs_bearing(berm_m=reach) == pytest.approx(level)


def test_polyline_fails_a_wall_that_every_circle_passes():
    ground = {"unit_weight_kn_m3": 19, "cohesion_kpa": 0, "friction_angle_deg": 30, "slope_deg": 0}
    result = varied(get_method("geotextile-wall"), hillside=ground, water_height_m=2, seismic_kh=0)
    wet = result.values["load_cases"]["wet"]
    assert wet["fs_overall"] < 1.5 < wet["fs_overall_bishop"]
    assert result.values["overall_ok"] is False


def test_slope_that_slips_over_the_crest_fails_the_wall_at_any_size():
    slope = {
        "backfill_slope_deg": 28,
        "embankment_height_m": 6,
        "seismic_kh": 0,
        "surcharge_kpa": 0,
    }
    dry = varied(GRAVITY, **slope).values["load_cases"]["dry"]
    assert dry["fs_slope_above"] == pytest.approx(tan(radians(35)) / tan(radians(28)), rel=0.05)
    sizing = GRAVITY.size(GRAVITY.example | slope, RATES)
    assert sizing.result is None
    assert "slips above the crest" in str(sizing.messages[1])


def test_sizing_says_when_no_wall_can_hold_the_slope_and_names_what_could():
    method = get_method("gabion-wall")
    sizing = method.size(method.example | SLOPES["no wall holds the slope"], RATES)
    assert (sizing.result, sizing.governing.key) == (None, "overall_ok")
    assert "ground anchors" in str(sizing.messages[1])


def test_sizing_lengthens_a_wall_until_its_slope_stands():
    method = get_method("geotextile-wall")
    data = method.example | SLOPES["the slope governs"]
    sizing = method.size(data, RATES)
    assert (sizing.result.verdict, sizing.governing.key) == ("passes", "overall_ok")
    assert method.run(data | sizing.one_step_smaller).values["overall_ok"] is False


def test_sizing_without_the_ground_says_that_its_section_is_incomplete():
    sizing = GRAVITY.size(GRAVITY.example | {"hillside": None}, RATES)
    assert sizing.result.verdict == "incomplete"
    assert [str(message)[:26] for message in sizing.messages] == ["This section is sized only"]


def test_sizing_refuses_an_input_that_no_size_mends():
    with pytest.raises(ValueError, match="water_height_m"):
        GRAVITY.size(GRAVITY.example | {"water_height_m": 9}, RATES)
