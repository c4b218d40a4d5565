from math import hypot

import pytest

from design.methods.sabo_dam import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import (
    failing,
    lacking,
    random_results,
    refused_fields,
    varied,
)

GUIDES_DAM = {"upstream_batter": 0.25, "downstream_batter": 0.25}


@each_case("sabo-dam")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_wider_base_never_slides_sooner():
    for sample in random_results(METHOD, 40):
        inputs = sample.inputs | {"uplift_share": 0}  # A wider base has more water under it.
        result = METHOD.run(inputs)
        wider = METHOD.run(inputs | {"crest_width_m": 10, "downstream_batter": 1.5})
        for key in ("flood_fs_sliding", "debris_fs_sliding"):
            assert wider.values[key] >= result.values[key]


@pytest.mark.parametrize("height_m", [1.4, 15])
def test_dam_under_the_flow_or_beyond_the_method_is_refused(height_m):
    assert refused_fields(METHOD, height_m=height_m) == ["height_m"]


def test_bed_steeper_than_the_friction_angle_takes_the_densest_flow():
    assert varied(METHOD, bed_slope_deg=40).values["debris_concentration"] == pytest.approx(
        0.9 * 0.6
    )


def test_quantities_for_a_valley_of_twenty_metres():
    wings = 20 * 2.1 - (5 + 7.1) / 2 * 2.1  # The elevation above the crest, less the opening.
    section, sides = 9 * (3 + 7.5) / 2, 2 * hypot(2.1, 1.05) * 3
    assert totals(varied(METHOD, 20, **GUIDES_DAM, rock_percent=50)) == pytest.approx(
        {
            "plain-concrete": 20 * 9 * (3 + 7.5) / 2 + 3 * wings,
            "formwork": 20 * 2 * hypot(9, 2.25) + 2 * wings + sides + 3 * section,
            "movement-joint": section,
            "excavation": 20 * 8.5,
            "rock-excavation": 20 * 8.5,
            "backfill": 20 * 1 * 2,
        }
    )


@pytest.mark.parametrize(("length", "fails"), [(3, True), (7.1, True), (7.2, False)])
def test_dam_is_longer_than_the_top_of_its_opening(length, fails):
    # 5 m at the bottom and 2.1 m high, with sides at 1 : 0.5.
    assert failing(varied(METHOD, length)) == ({"length_ok"} if fails else set())


def test_guides_dam_is_incomplete_until_its_uplift_is_entered():
    results = [varied(METHOD, **GUIDES_DAM, uplift_share=share) for share in (None, 0, 1)]
    assert [result.verdict for result in results] == ["incomplete", "passes", "fails"]


def test_uplift_comes_off_the_weight_in_a_debris_flow():
    without, third = (varied(METHOD, **GUIDES_DAM, uplift_share=share) for share in (0, 1 / 3))
    weights = [[s.value for s in r.working if s.symbol == "N"][-1] for r in (without, third)]
    assert weights[0] - weights[1] == pytest.approx(9.81 * 9 * 7.5 / 2 / 3)


def test_dam_that_floats_fails():
    sill = {
        "height_m": 1,
        "catchment_area_km2": 10,
        "erodible_volume_m3": 100,
        "crest_width_m": 0.5,
    }
    result = varied(METHOD, **sill, upstream_batter=0, downstream_batter=1.5)
    assert (result.values["flood_fs_sliding"], result.values["flood_eccentricity_m"]) == (0, None)
    assert result.verdict == "fails"


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({"max_grain_size_m": 1.6}, {"crest_ok"}),
        ({"max_grain_size_m": 1.6, "min_crest_boulders": 1.5}, set()),
        ({"max_grain_size_m": 5.1, "min_crest_boulders": 0}, {"opening_ok"}),
        ({"freeboard_override_m": 0.5}, {"freeboard_ok"}),
    ],
)
def test_crest_and_opening_suit_the_boulders_and_the_flood(changes, keys):
    assert failing(varied(METHOD, **changes)) == keys


def test_flow_set_by_hand_below_the_peak_is_incomplete():
    result = varied(METHOD, debris_depth_override_m=1.11, debris_velocity_override_m_s=5.16)
    assert lacking(result) == {"peak_debris_flow"}
