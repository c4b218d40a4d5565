from random import Random

import pytest

from design.methods.gabion_wall import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied
from tests.design.methods.sizing_cases import RATES


@each_case("gabion-wall")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_wider_base_never_slides_sooner():
    rng = Random(1)
    for _ in range(10):
        site = {
            "friction_angle_deg": rng.uniform(20, 40),
            "hillside": None,
            "wall_friction_deg": 0,
            "wall_tilt_deg": rng.uniform(0, 3),
            "surcharge_kpa": rng.uniform(10, 40),
        }
        factors = [
            varied(
                METHOD,
                **site,
                courses=[
                    {"width_m": base, "height_m": 1},
                    *[{"width_m": 1, "height_m": 1, "front_offset_m": base - 1}] * 3,
                ],
            ).values["fs_sliding"]
            for base in (1, 1.5, 2, 3)
        ]
        assert factors == sorted(factors)


def test_course_in_the_air_is_refused():
    courses = [{"width_m": 1, "height_m": 1}, {"width_m": 1, "height_m": 1, "front_offset_m": 0.6}]
    assert refused_fields(METHOD, courses=courses) == ["courses.1.width_m"]


def test_slope_steeper_than_the_friction_angle_is_refused():
    assert refused_fields(METHOD, backfill_slope_deg=33) == ["backfill_slope_deg"]


def test_automatic_size_is_whole_boxes_of_the_same_height():
    courses = METHOD.size({**METHOD.example, "surcharge_kpa": 20}, RATES).changes["courses"]
    assert [course["height_m"] for course in courses] == [1, 1, 1]
    assert all(course["width_m"] >= 1 and course["width_m"] % 0.5 == 0 for course in courses)


def test_quantities_for_ten_metres():
    assert totals(varied(METHOD, 10)) == pytest.approx(
        {
            "gabion": 10 * (2 + 1.5 + 1),
            "excavation": 10 * (2.6 * 3.1 + 0.3 * 3**2 / 2),
            "stone-soling": 10 * 2.6 * 0.1,
            "granular-filter": 10 * 0.3 * 3,
            "geotextile-filter": 10 * 3,
            "back-drain": 10,
            "backfill": 10 * (0.3 * 3**2 / 2 + 0.3 * 0.6),
        }
    )


def test_top_course_that_tips_under_a_surcharge_fails_the_wall():
    # The top box weighs 17 kN/m and takes Ka (18 / 2 + 30) with Ka = 0.30726.
    values = varied(METHOD, surcharge_kpa=30, wall_friction_deg=0).values
    top_joint = values["load_cases"]["dry"]["joints"][-1]
    assert top_joint["eccentricity_m"] == pytest.approx(0.30726 * (18 / 6 + 30 / 2) / 17, rel=1e-4)
    assert values["verdict"] == "fails"


def test_automatic_size_also_holds_at_its_joints():
    result = METHOD.size({**METHOD.example, "surcharge_kpa": 30}, RATES).result
    assert all(check.ok for check in result.checks)
    assert result.inputs["courses"][-1]["width_m"] > 1
