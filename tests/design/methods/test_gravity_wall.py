from math import hypot
from random import Random

import pytest

from design.methods.gravity_wall import METHOD
from design.methods.parts.earth_pressure import coulomb_ka
from design.methods.parts.maths import atan
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import random_results, varied
from tests.design.methods.sizing_cases import RATES


@each_case("gravity-wall")
def test_reference_case(case):
    assert_case(METHOD, case)


LEVEL = {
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
        )
        ka = coulomb_ka(
            friction_deg=35, wall_friction_deg=70 / 3, back_deg=atan(batter), slope_deg=slope
        )
        assert result.values["ka"] == pytest.approx(ka, rel=1e-4)


def test_wider_base_never_slides_sooner():
    for result in random_results(METHOD, 60):
        wall = result.inputs
        # In an earthquake the added concrete pushes too, so the rule is for the static case.
        static = wall | {"seismic_kh": 0, "wall_friction_deg": 0}
        wider = static | {"crest_width_m": 5, "front_batter": 1}
        assert METHOD.run(wider).values["fs_sliding"] >= METHOD.run(static).values["fs_sliding"]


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
            "formwork": 10 * (hypot(3, 0.6) + hypot(3, 1.2)),
            "backfill": 10 * (1.2 * 3 / 2 + 0.3 * 3**2 / 2 + 0.3 * 0.6),
            "weep-hole": 12 * 1.3,  # 24 m² of exposed face
        }
    )


def test_wall_sized_for_a_slight_earthquake_also_stands_without_it():
    sizing = METHOD.size({**METHOD.example, "seismic_kh": 0.01}, RATES)
    assert sizing.governing.key == "static_ok"
    assert varied(METHOD, **sizing.changes).passes
    assert not varied(METHOD, **sizing.one_step_smaller).passes


def test_sizing_keeps_the_back_that_a_charted_coefficient_belongs_to():
    sizing = METHOD.size({**METHOD.example, "ka_override": 0.9}, RATES)
    assert sizing.changes["back_batter"] == METHOD.example["back_batter"]
