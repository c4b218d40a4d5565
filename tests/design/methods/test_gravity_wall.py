from math import hypot, sqrt
from random import Random

import pytest

from design.methods.gravity_wall import METHOD
from design.methods.parts.maths import atan, cos, sin
from tests.design.methods.reference_cases import assert_case, each_case, load_cases, totals
from tests.design.methods.sample_inputs import varied
from tests.design.methods.sizing_cases import RATES


@each_case("gravity-wall")
def test_reference_case(case):
    assert_case(METHOD, case)


STATICS_ONLY = {"hillside": None, "seismic_kh": 0}
GUIDE = load_cases("gravity-wall")[1]["input"]
LEVEL = STATICS_ONLY | {
    "backfill_slope_deg": 0,
    "embankment_height_m": 0,
    "surcharge_kpa": 0,
    "friction_angle_deg": 30,
    "back_batter": 0,
}


@pytest.mark.parametrize(
    ("changes", "ka"),
    [
        ({"wall_friction_deg": 0}, 1 / 3),  # Rankine: (1 − sin 30°) / (1 + sin 30°)
        ({"wall_friction_deg": 0, "surcharge_kpa": 15}, 0.5),  # (1 + 2 × 15 / (20 × 3)) / 3
        # Mononobe–Okabe, θ = 11.31°: 0.8973 / (0.9615 × (1 + √(0.5 × 0.3204 / 0.9806))²)
        ({"wall_friction_deg": 0, "seismic_kh": 0.2}, 0.4733),
    ],
)
def test_wedge_agrees_with_closed_forms(changes, ka):
    assert varied(METHOD, **LEVEL | changes).values["ka"] == pytest.approx(ka, rel=1e-3)


def coulomb_ka(friction, wall_friction, back, slope):
    """The guide's equation 6.2.3.2."""
    lean = cos(back + wall_friction)
    root = sqrt(sin(friction + wall_friction) * sin(friction - slope) / (lean * cos(back - slope)))
    return cos(friction - back) ** 2 / (cos(back) ** 2 * lean * (1 + root) ** 2)


def test_wedge_under_a_very_long_slope_agrees_with_coulomb():
    rng = Random(1)
    for _ in range(30):
        slope, batter = rng.uniform(1, 30), rng.uniform(0, 0.6)
        result = varied(
            METHOD,
            backfill_slope_deg=slope,
            embankment_height_m=100,
            back_batter=batter,
            surcharge_kpa=0,
            **STATICS_ONLY,
        )
        ka = coulomb_ka(35, 70 / 3, atan(batter), slope)
        assert result.values["ka"] == pytest.approx(ka, rel=1e-4)


def test_wider_base_never_slides_sooner():
    factors = [
        varied(METHOD, crest_width_m=crest, **STATICS_ONLY).values["fs_sliding"]
        for crest in (0.2, 0.5, 1, 3)
    ]
    assert factors == sorted(factors)


def test_wall_that_topples_fails_with_no_pressure():
    values = varied(METHOD, front_batter=0, back_batter=0).values
    assert (values["max_bearing_kpa"], values["bearing_ok"], values["passes"]) == (
        None,
        False,
        False,
    )


def test_quantities_for_ten_metres():
    # Base 2.2 m and height 3 m, with 0.3 m of working space and a cut at 0.3.
    dug = 2.8 * 3.1 + 0.3 * 3**2 / 2
    assert totals(varied(METHOD, 10)) == pytest.approx(
        {
            "excavation": 10 * dug,
            "lean-concrete": 10 * 2.8 * 0.1,
            "plain-concrete": 10 * 3 * (0.4 + 2.2) / 2,
            "granular-filter": 10 * 0.3 * 3,
            "geotextile-filter": 10 * hypot(3, 1.2),
            "formwork": 10 * (hypot(3, 0.6) + hypot(3, 1.2)) + 2 * 3.9,  # With its two ends.
            "back-drain": 10,
            "backfill": 10 * (1.2 * 3 / 2 + 0.3 * 3**2 / 2 + 0.3 * 0.6),
            "weep-hole": 12 * 1.3,  # 24 m² of exposed face
        }
    )


def test_digging_under_the_slope_above_the_crest_is_measured_and_filled():
    # The cut is 2.4 m behind the crest at its level, and meets the 1:1.5 slope 2 m higher.
    level = totals(METHOD.run(GUIDE | {"backfill_slope_deg": 0}))
    sloping = totals(METHOD.run(GUIDE))
    for code in ("excavation", "backfill"):
        assert sloping[code] - level[code] == pytest.approx(2.4 * 2 / 2, rel=1e-3)


def test_cut_that_is_not_dug_is_not_backfilled():
    found = totals(METHOD.run(GUIDE | {"earthworks": {"in_cut": False}}))
    assert found["excavation"] == pytest.approx(2.8 * 0.7 + 0.3 * 0.6**2 / 2)
    assert found["backfill"] == pytest.approx((0.4 + 0.3) * 0.6**2 / 2 + 0.3 * 0.6)


def test_rock_takes_its_share_of_the_digging():
    found = totals(varied(METHOD, earthworks={"rock_percent": 25}))
    dug = 2.8 * 3.1 + 0.3 * 3**2 / 2
    assert (found["excavation"], found["rock-excavation"]) == pytest.approx((0.75 * dug, dug / 4))


def test_long_wall_has_a_joint_in_each_ten_metres_and_formwork_at_each():
    found = totals(varied(METHOD, 25))
    assert found["movement-joint"] == pytest.approx(2 * 3.9)
    assert found["formwork"] == pytest.approx(25 * (hypot(3, 0.6) + hypot(3, 1.2)) + 4 * 3.9)


def test_low_coefficient_from_a_chart_does_not_lessen_the_thrust():
    def thrust(**changes):
        return METHOD.run(GUIDE | changes).values["load_cases"]["dry"]["active_thrust_kn_m"]

    assert thrust(ka_override=0.05) == thrust()
    assert thrust(ka_override=1.2) == pytest.approx(1.2 * 20 * 3**2 / 2)


def test_wall_higher_than_the_guides_table_fails_unless_the_limit_is_raised():
    high = {"height_m": 5.5, "crest_width_m": 1.5}
    assert varied(METHOD, **high).governing.key == "height_ok"
    assert varied(METHOD, **high, height_limit_m=6).verdict == "passes"


def test_wall_sized_for_a_slight_earthquake_also_stands_without_it():
    sizing = METHOD.size({**METHOD.example, "seismic_kh": 0.01}, RATES)
    assert str(sizing.governing.case) == "Wet"
    assert varied(METHOD, **sizing.changes, seismic_kh=0).verdict == "passes"


def test_high_wall_is_sized_with_a_crest_that_suits_it():
    rock = {"unit_weight_kn_m3": 22, "cohesion_kpa": 300, "friction_angle_deg": 40, "slope_deg": 0}
    high = {"height_m": 14, "height_limit_m": 14, "allowable_bearing_kpa": 1000, "hillside": rock}
    assert METHOD.size(METHOD.example | high, RATES).changes["crest_width_m"] >= 14 / 12


def test_sizing_keeps_the_back_that_a_charted_coefficient_belongs_to():
    sizing = METHOD.size({**METHOD.example, "ka_override": 0.9}, RATES)
    assert sizing.changes["back_batter"] == METHOD.example["back_batter"]
