from math import radians, tan

import pytest

from design.methods import InputError, calculate, get_method
from design.methods.slope_stability import METHOD
from tests.design.methods.random_slopes import as_inputs, random_design, random_slope
from tests.design.methods.reference_cases import assert_case, each_case, load_cases, totals
from tests.design.methods.sample_inputs import warns

SOIL = {"unit_weight_kn_m3": 20, "cohesion_kpa": 3, "friction_angle_deg": 19.6}
ACADS = load_cases("slope-stability")[0]["input"]  # From (30, 25) up to (50, 35), in SOIL.
WET = ACADS | {"water_table_m": [[20, 24], [30, 25], [50, 32], [70, 33]]}
HEAD_CUT = {"from_x_m": 40, "to_x_m": 55, "level_m": 32, "slope_h_per_v": 2}
TOE_LOAD = SOIL | {"from_x_m": 28, "to_x_m": 40, "level_m": 28, "slope_h_per_v": 2}


def fs(inputs):
    return METHOD.run(inputs).values["fs"]


@each_case("slope-stability")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_most_force_is_needed_by_a_deeper_circle_than_the_critical_one():
    # Another implementation finds 114 kN/m on the critical circle and 144 kN/m at most.
    given = ACADS | {"analysis": "ordinary", "target_fs": 1.2}
    searched = METHOD.run(given).values
    on_critical = METHOD.run(given | {"circle": searched["circle"]}).values
    assert searched["required_force_kn_m"] == pytest.approx(144, rel=0.01)
    assert on_critical["required_force_kn_m"] == pytest.approx(114, rel=0.03)
    assert on_critical["fs"] == pytest.approx(searched["fs"], rel=1e-4)


def test_slope_at_its_target_needs_no_force_and_feeds_no_bolts():
    result = METHOD.run(METHOD.example)
    assert result.passes
    assert result.values["remaining_force_kn_m"] == 0
    assert METHOD.carry(result, "rock-bolts") == {}


@pytest.mark.parametrize("seed", range(9))
def test_bolts_are_designed_for_the_force_that_the_slope_needs(seed):
    analysis = ("ordinary", "bishop", "spencer")[seed % 3]
    search = "auto" if seed in (4, 8) else "circles"
    chosen = {"analysis": analysis, "target_fs": 2.5, "search": search}
    slope = METHOD.run(as_inputs(random_slope(seed)) | chosen)
    given = {**get_method("rock-bolts").example, **METHOD.carry(slope, "rock-bolts")}
    bolts = calculate("rock-bolts", given | {"bolt_inclination_deg": 5})
    needed = slope.values["required_force_kn_m"]
    assert needed > 0
    assert bolts.values["required_force_kn_m"] == pytest.approx(needed, rel=1e-6)


def test_head_cut_equals_the_slope_typed_with_that_cut():
    result = METHOD.run(ACADS | {"head_cut": HEAD_CUT}, length_m=10)
    by_hand = [[20, 25], [30, 25], [44, 32], [55, 32], [61, 35], [70, 35]]
    assert result.values["fs_with_works"] == pytest.approx(fs(ACADS | {"surface_m": by_hand}))
    # A trapezium 3 m deep, from 44 to 55 at the floor and from 50 to 61 at the top.
    assert totals(result) == {"excavation": pytest.approx(11 * 3 * 10)}


def test_toe_load_equals_the_slope_typed_with_that_berm():
    result = METHOD.run(ACADS | {"toe_load": TOE_LOAD}, length_m=10)
    by_hand = [[20, 25], [22, 25], [28, 28], [36, 28], [50, 35], [70, 35]]
    expected = fs(ACADS | {"surface_m": by_hand})
    assert result.values["fs_with_toe_load"] == pytest.approx(expected, rel=0.002)
    assert totals(result) == {"selected-fill": pytest.approx(8 * 3 * 10)}


def test_drains_lower_the_water_along_them_but_not_below_their_outlets():
    drains = {"drawdown_m": 2, "outlet_level_m": 25, "length_m": 20, "spacing_m": 5}
    result = METHOD.run(WET | {"drains": drains}, length_m=30)
    # They run from the toe to x = 50, and the fall has died away 10 m farther on.
    by_hand = [[20, 24], [30, 25], [30 + 20 * 2 / 7, 25], [50, 30], [60, 32.5], [70, 33]]
    assert result.values["fs_with_drains"] == pytest.approx(fs(WET | {"water_table_m": by_hand}))
    assert result.values["fs_with_drains"] > result.values["fs"]
    assert totals(result) == {"horizontal-drain": pytest.approx(6 * 20)}


def test_drains_run_into_a_hill_on_the_left_and_draw_no_water_below_their_rise():
    drains = {"drawdown_m": 3, "outlet_level_m": 25, "inclination_deg": 15}
    flipped = {key: [[-x, y] for x, y in WET[key][::-1]] for key in ("surface_m", "water_table_m")}
    left, right, level = (
        METHOD.run(given).values["fs_with_drains"]
        for given in (
            WET | flipped | {"drains": drains},
            WET | {"drains": drains},
            WET | {"drains": drains | {"inclination_deg": 0}},
        )
    )
    assert left == pytest.approx(right, rel=0.001)
    assert right < 0.95 * level


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"drains": {"drawdown_m": 6, "outlet_level_m": 25}}, "drawdown"),
        ({"drains": {"drawdown_m": 3, "outlet_level_m": 21}}, "outlet"),
        ({"surface_m": [[20, 25], [30, 25], [45, 32.5]], "water_table_m": None}, "section_end"),
    ],
)
def test_slope_that_passes_on_what_nothing_shows_is_incomplete(changes, key):
    result = METHOD.run(WET | {"layers": [SOIL | {"cohesion_kpa": 30}]} | changes)
    assert (result.verdict, [each.key for each in result.missing]) == ("incomplete", [key])


def test_slope_that_passes_its_earthquake_must_also_pass_without_it():
    given = ACADS | {"layers": [SOIL | {"cohesion_kpa": 5}], "kh": 0.02, "target_fs": 1}
    result = METHOD.run(given)
    assert [(str(check.case), check.ok) for check in result.checks] == [
        ("Earthquake", True),
        ("No earthquake", False),
    ]
    still = METHOD.run(given | {"kh": 0, "target_fs": 1.2}).values
    assert result.values["remaining_force_kn_m"] == still["required_force_kn_m"] > 0


def test_back_analysis_is_made_with_no_earthquake():
    given = ACADS | {"back_analysis": {}}
    still, shaken = METHOD.run(given).values, METHOD.run(given | {"kh": 0.15}).values
    assert shaken["back_analysed_cohesion_kpa"] == still["back_analysed_cohesion_kpa"]
    assert shaken["fs"] < 0.8


def test_back_analysis_that_only_an_earthquake_would_fit_still_runs_and_says_so():
    sound = ACADS | {"layers": [SOIL | {"friction_angle_deg": 30}], "back_analysis": {}, "kh": 0.3}
    result = METHOD.run(sound)
    assert result.values["back_analysed_cohesion_kpa"] == 0
    assert [each.key for each in result.missing] == ["back_analysis"]


def test_slope_at_1500_m_has_the_same_factors():
    def raised(line):
        return [[x + 3000, y + 1500] for x, y in line]

    low = METHOD.example | {"drains": None, "target_fs": 1}
    high = low | {key: raised(low[key]) for key in ("surface_m", "water_table_m")}
    upper, lower = low["layers"]
    high |= {"base_elevation_m": 1492, "layers": [upper, lower | {"top_m": raised(lower["top_m"])}]}
    low, high = METHOD.run(low).values, METHOD.run(high).values
    for key in ("fs", "fs_noncircular"):
        assert high[key] == pytest.approx(low[key], rel=0.002)


def test_drains_of_the_slope_are_laid_out_as_long_as_they_were_analysed():
    carried = METHOD.carry(METHOD.run(METHOD.example), "horizontal-drains")
    layout = calculate("horizontal-drains", carried)
    assert (layout.values["hole_length_m"], layout.passes) == (pytest.approx(30), True)
    assert calculate("horizontal-drains", carried | {"penetration_m": 5}).verdict == "fails"


def test_verdict_is_on_all_the_works_together():
    drains = {"drawdown_m": 3, "outlet_level_m": 24}
    result = METHOD.run(WET | {"drains": drains, "head_cut": HEAD_CUT, "toe_load": TOE_LOAD})
    alone = [result.values[f"fs_with_{works}"] for works in ("drains", "head_cut", "toe_load")]
    assert result.values["fs"] < min(alone) < max(alone) < 1.2 < result.values["fs_with_works"]
    assert result.passes


def test_back_analysis_finds_taylors_cohesion_for_a_vertical_cut():
    cut = {
        "surface_m": [[0, 0], [20, 0], [20.001, 10], [50, 10]],
        "base_elevation_m": -10,
        "layers": [SOIL | {"friction_angle_deg": 0}],
        "back_analysis": {"strength": "cohesion_kpa", "fs": 1.0},
    }
    values = METHOD.run(cut).values
    assert values["back_analysed_cohesion_kpa"] == pytest.approx(0.261 * 20 * 10, rel=0.003)
    assert values["fs"] == pytest.approx(1, abs=0.001)


def test_back_analysis_finds_the_friction_of_an_endless_sand_slope():
    back = {"strength": "friction_angle_deg", "fs": 1.1}
    sand = ACADS | {"layers": [SOIL | {"cohesion_kpa": 0}], "min_depth_m": 0, "back_analysis": back}
    angle = METHOD.run(sand).values["back_analysed_friction_angle_deg"]
    assert tan(radians(angle)) == pytest.approx(1.1 * 0.5, rel=0.002)


@pytest.mark.parametrize("seed", range(12))
def test_spencer_never_passes_over_a_circle_that_it_cannot_solve(seed):
    given = as_inputs(random_slope(seed)) | {"search": "circles", "target_fs": 1}
    bishop, spencer = METHOD.run(given), METHOD.run(given | {"analysis": "spencer"})
    if bishop.values["fs_spencer"] is None:
        assert spencer.values["fs"] <= bishop.values["fs"]
    else:
        assert spencer.values["fs"] <= bishop.values["fs_spencer"] * (1 + 1e-9)
    assert (spencer.values["analysis"] == "bishop") == warns(spencer, "no solution")


@pytest.mark.parametrize("seed", range(20, 36))
def test_any_section_with_any_works_gives_an_honest_verdict_or_a_refusal(seed):
    try:
        result = METHOD.run(random_design(seed) | {"search": "circles" if seed % 4 else "auto"})
    except InputError as refusal:
        fields = {field.split(".")[0] for field in refusal.by_field()}
        assert fields <= {"back_analysis", "head_cut", "toe_load", "circle"}
        return
    final = min(check.value for check in result.checks)
    asked = result.values["fs_with_works"]
    assert final <= (result.values["fs"] if asked is None else asked)
    assert result.passes is (final >= 1.2)
    if result.inputs["analysis"] != "spencer":
        assert (result.values["remaining_force_kn_m"] > 0) is (final < 1.2)


def test_slices_in_the_report_add_up_to_the_factor():
    result = METHOD.run(WET)
    *_, driving, resisting = zip(*result.tables[0].rows, strict=True)
    assert sum(resisting) / sum(driving) == pytest.approx(result.values["fs"], rel=1e-5)


def test_section_that_is_too_short_says_so():
    short = ACADS | {"surface_m": [[20, 25], [30, 25], [45, 32.5]]}
    assert warns(METHOD.run(short), "Extend the ground line")
    assert not warns(METHOD.run(ACADS), "Extend the ground line")


def test_each_point_of_the_section_has_a_handle_on_it():
    shapes = METHOD.run(WET).drawings[0].shapes
    handles = {s.y.field: list(s.at) for s in shapes if s.kind == "handle"}
    for line in ("surface_m", "water_table_m"):
        assert [handles[f"{line}.{i}.1"] for i in range(4)] == WET[line]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"surface_m": [[20, 25], [30, 25], [30, 35], [70, 35]]}, "surface_m.2"),
        ({"surface_m": [[20, 25], [70, 25]]}, "surface_m"),
        ({"base_elevation_m": 26}, "base_elevation_m"),
        ({"water_table_m": [[20, 27], [70, 27]]}, "water_table_m"),
        ({"layers": [SOIL, SOIL]}, "layers.1.top_m"),
        ({"circle": {"x_m": 40, "y_m": 80, "radius_m": 10}}, "circle"),
        ({"drains": {"drawdown_m": 2, "outlet_level_m": 25}}, "drains"),
        ({"head_cut": HEAD_CUT | {"level_m": 40}}, "head_cut.level_m"),
        ({"toe_load": TOE_LOAD | {"level_m": 21}}, "toe_load.level_m"),
        ({"back_analysis": {"layer": 2}}, "back_analysis.layer"),
        ({"back_analysis": {"fs": 0.5}}, "back_analysis"),  # Friction alone gives 0.71.
    ],
)
def test_refusal_names_the_field(changes, field):
    with pytest.raises(InputError) as refusal:
        METHOD.run(ACADS | changes)
    assert list(refusal.value.by_field()) == [field]
