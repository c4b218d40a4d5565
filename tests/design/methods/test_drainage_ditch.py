from math import sqrt

import pytest

from design.methods.drainage_ditch import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import failing, lacking, refused_fields, varied, warns


@each_case("drainage-ditch")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_v_ditch_follows_the_closed_form():
    # With z = 1: Q = y² (y / (2√2))^(2/3) √S / n.
    values = varied(
        METHOD, bottom_width_m=0, side_slope_h_per_v=1, rainfall_intensity_override_mm_h=180
    ).values
    assert values["runoff_m3_s"] == pytest.approx(0.2)  # 0.5 × 180 × 8000 / 3.6e6
    assert values["normal_depth_m"] == pytest.approx((0.2 * 0.015 * 2 / sqrt(0.02)) ** (3 / 8))


def test_floor_on_the_time_is_announced_only_where_it_governs():
    assert warns(varied(METHOD), "least time")
    assert not warns(varied(METHOD, min_concentration_time_min=0), "least time")


def test_ditch_with_no_opening_is_refused():
    assert refused_fields(METHOD, bottom_width_m=0) == ["bottom_width_m"]


def test_quantities_for_thirty_metres_with_a_quarter_in_rock():
    lining = 0.8 * 0.15 + 2 * 0.5 * 0.15
    assert totals(varied(METHOD, 30, rock_percent=25)) == pytest.approx(
        {
            "excavation": 0.75 * 30 * 0.8 * 0.65,
            "rock-excavation": 0.25 * 30 * 0.8 * 0.65,
            "plain-concrete": 30 * lining,
            "movement-joint": 2 * lining,
            "formwork": 30 * 2 * 0.5 + 4 * lining,
        }
    )


@pytest.mark.parametrize(
    ("changes", "ok"),
    [
        ({}, True),
        ({"lining": "masonry"}, False),
        ({"lining": "masonry", "max_velocity_m_s": 5.6}, True),
        ({"lining_thickness_m": 0}, False),
    ],
)
def test_velocity_is_held_to_the_limit_of_the_lining(changes, ok):
    # 0.2 m³/s in a right-angled V runs 0.1892 m deep, by the closed form above, so at 5.59 m/s.
    ditch = {"bottom_width_m": 0, "side_slope_h_per_v": 1, "bed_gradient": 0.46, "manning_n": 0.02}
    result = varied(METHOD, **ditch, rainfall_intensity_override_mm_h=180, **changes)
    assert result.values["velocity_m_s"] == pytest.approx(5.59, abs=0.01)
    assert failing(result) == (set() if ok else {"velocity_ok"})


def test_ditch_with_room_for_sediment_still_needs_its_freeboard():
    # The reference case runs 0.224 m deep.
    assert failing(varied(METHOD, depth_m=0.32)) == {"freeboard_ok"}
    assert varied(METHOD, depth_m=0.32, min_freeboard_m=0.09).verdict == "passes"


def test_masonry_with_the_roughness_of_concrete_is_incomplete():
    assert lacking(varied(METHOD, lining="masonry")) == {"roughness"}
