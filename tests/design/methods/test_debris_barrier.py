from math import radians, tan

import pytest

from design.methods import get_method
from design.methods.debris_barrier import METHOD
from tests.design.methods.reference_cases import assert_case, each_case, load_cases, totals
from tests.design.methods.sample_inputs import failing, lacking, refused_fields, varied, warns


@each_case(METHOD.slug)
def test_reference_case(case):
    assert_case(METHOD, case)


def test_one_run_gives_the_five_scenarios_of_the_report():
    given = METHOD.example | {"wall_height_m": 5.6, "overflow_static_depth_m": 6.128}
    values = METHOD.run(given).values
    cases = load_cases(METHOD.slug)[:5]
    for found, case in zip(values["scenarios"], cases, strict=True):
        assert found["static_debris_depth_m"] == pytest.approx(
            case["input"]["static_debris_depth_m"]
        )
        for key in ("fs_sliding", "fs_overturning", "eccentricity_m", "max_bearing_kpa"):
            assert found[key] == pytest.approx(case["expect"][key]["value"], rel=0.001)
    assert values["governing_scenario"] == "Impact at the crest"
    assert values["fs_sliding"] == pytest.approx(1.1005, rel=0.001)
    assert (values["eccentricity_ok"], values["passes"]) == (False, False)


def test_intermediate_barrier_keeps_the_full_strength_factor():
    crest = METHOD.run(METHOD.example | {"terminal": False}).values["scenarios"][-2]
    alone = {"scenarios": "one", "static_debris_depth_m": 5 - 1.6, "drag_force_kn_m": 0}
    assert crest["fs_sliding"] == METHOD.run(METHOD.example | alone).values["fs_sliding"]


@pytest.mark.parametrize(
    ("retained", "depths"), [(1, [0]), (1.6, [0]), (3.2, [0, 1.6]), (5, [0, 1.6, 3.2, 3.4])]
)
def test_surges_fill_the_barrier_to_its_retained_height(retained, depths):
    found = METHOD.run(METHOD.example | {"retained_height_m": retained}).values["scenarios"]
    assert [s["static_debris_depth_m"] for s in found[:-2]] == pytest.approx(depths)


def test_loads_come_from_debris_impact():
    impact = get_method("debris-impact")
    carried = impact.carry(impact.run(impact.example | {"velocity_m_s": 10}), METHOD.slug)
    result = METHOD.run(METHOD.example | carried)
    assert result.inputs["debris_force_kn_m"] == pytest.approx(2.5 * 1.8 * 10**2 * 1.6)
    assert (result.values["sliding_ok"], result.values["runup_ok"]) == (False, False)


def test_deflector_lifts_the_check_on_run_up():
    high = METHOD.example | {"runup_height_m": 5.5}
    assert (METHOD.run(high).passes, METHOD.run(high | {"deflector": True}).passes) == (False, True)


def test_stable_barrier_that_is_too_small_fails():
    values = METHOD.run(METHOD.example | {"debris_volume_m3": 700}).values
    assert (values["sliding_ok"], values["retention_ok"], values["passes"]) == (True, False, False)


def test_deposit_that_ends_on_the_back_slab_is_a_trapezium_and_a_triangle():
    slope = tan(radians(17.5 * 2 / 3))
    at_heel = 1 + 6 * slope
    reach = at_heel / (tan(radians(60)) - slope)
    volume = METHOD.run(METHOD.example | {"retained_height_m": 1}).values["retention_volume_m3"]
    assert volume == pytest.approx(((1 + at_heel) / 2 * 6 + at_heel * reach / 2) * 11.5)


def test_barrier_that_floats_fails_with_no_pressure():
    light = {"weights_kn_m": [100], "weight_arms_m": [5], "nail_inclination_deg": 0}
    values = METHOD.run(METHOD.example | light).values
    assert (values["max_bearing_kpa"], values["bearing_ok"], values["passes"]) == (
        None,
        False,
        False,
    )


def test_quantities_are_those_of_the_weights_that_were_checked():
    found = totals(METHOD.run(METHOD.example, length_m=12))
    concrete = (749.89 - 90) / 24 * 12  # All the weights but the gabions'.
    assert found["reinforced-concrete"] == pytest.approx(concrete)
    assert found["gabion"] == pytest.approx(1 * 5 * 12)
    assert found["soil-nail"] == pytest.approx(4 * 8 * 10)
    assert found["reinforcing-steel"] == pytest.approx(100 * concrete + 6.3 * 320)
    section, faces = concrete / 12, 2 * 5 + 1 + 3.16 / 0.75**0.5
    assert found["formwork"] == pytest.approx(faces * 12 + 3 * section)  # Two ends and a joint.
    assert (found["movement-joint"], found["back-drain"]) == (pytest.approx(section), 12)


def test_digging_in_rock_comes_out_of_that_in_soil():
    soil = totals(varied(METHOD))["excavation"]
    found = totals(varied(METHOD, build={"rock_percent": 40}))
    assert (found["excavation"], found["rock-excavation"]) == pytest.approx(
        (0.6 * soil, 0.4 * soil)
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"weight_arms_m": [1]}, "weight_arms_m"),
        ({"nail_heights_m": []}, "nail_heights_m"),
        ({"impact_face_offset_m": 12}, "impact_face_offset_m"),
        ({"wall_height_m": None}, "wall_height_m"),
        ({"retained_height_m": 6}, "retained_height_m"),
        ({"bed_slope_deg": None}, "bed_slope_deg"),
        ({"debris_force_kn_m": 0}, "debris_force_kn_m"),
        ({"debris_thickness_m": 0.1}, "debris_thickness_m"),
    ],
)
def test_refusal_names_the_field(changes, field):
    assert refused_fields(METHOD, **changes) == [field]


def test_one_scenario_keeps_its_outputs_and_is_judged_with_all_the_others():
    first, *_, crest, _, _ = load_cases(METHOD.slug)
    result = METHOD.run(first["input"] | {"wall_height_m": 5.6})
    assert result.values["fs_sliding"] == pytest.approx(1.2185, rel=0.001)
    assert result.values["least_fs_sliding"] < crest["expect"]["fs_sliding"]["value"]
    assert (result.verdict, str(result.governing.case)) == ("fails", "Impact at the crest")


def test_one_scenario_with_no_wall_is_incomplete():
    result = METHOD.run(load_cases(METHOD.slug)[1]["input"])
    assert (result.verdict, result.passes) == ("incomplete", True)
    assert lacking(result) == {"scenarios", "drag", "retention", "runup"}
    assert lacking(varied(METHOD, bearing_capacity_kpa=None)) == {"bearing"}


@pytest.mark.parametrize(("length", "verdict"), [(3, "fails"), (10, "fails"), (12, "passes")])
def test_barrier_is_checked_at_the_length_that_is_priced(length, verdict):
    result = varied(METHOD, length, retained_height_m=3.9)
    (held,) = (check.value for check in result.checks if check.key == "retention_ok")
    assert held == pytest.approx(683.5 * length / 11.5, rel=0.001)  # The report's, at 11.5 m.
    assert result.verdict == verdict
    assert warns(result, "not the 11.5 m")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"strength_factor": 1.1}, "strength_factor_ok"),
        ({"strength_factor": 1.05, "scenarios": "one"}, "strength_factor_ok"),
        ({"surcharge_factor": 1.4}, "surcharge_factor_ok"),
        ({"weight_arms_m": [3.9, 12.7, 0.4, 5, 16, 8, 2.05, 10.75]}, "weights_ok"),
    ],
)
def test_barrier_does_not_pass_on_a_lower_factor_or_a_weight_in_the_air(changes, key):
    assert failing(varied(METHOD, **changes)) == {key}
