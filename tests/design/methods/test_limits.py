"""The sources' limits and the edges of their tables, each tried from both sides."""

from math import sqrt

import pytest

from design.methods import get_method
from tests.design.methods.sample_inputs import failing, refused_fields, varied, warns

HAIR = 0.01


def run(slug, **changes):
    return varied(get_method(slug), **changes)


def limits(result):
    return {check.key: check.limit for check in result.checks}


@pytest.mark.parametrize(
    ("case", "sliding", "share", "bearing", "overall"),
    [("Dry", 1.5, 6, 3, 1.5), ("Wet", 1.5, 6, 3, 1.5), ("Earthquake", 1.2, 3, 2, 1.2)],
)
def test_a_wall_is_held_to_table_6_2_5(case, sliding, share, bearing, overall):
    checks = run("gravity-wall", allowable_bearing_kpa=300).checks
    found = {check.key: check.limit for check in checks if str(check.case) == case}
    assert found["sliding_ok"] == sliding
    assert found["eccentricity_ok"] == pytest.approx(2.2 / share)  # The example's base is 2.2 m.
    assert found["bearing_ok"] == 300 * 3 / bearing
    assert found["bearing_capacity_ok"] == bearing
    assert found["overall_ok"] == overall


@pytest.mark.parametrize(
    ("height", "up_to", "above"),
    [(1.5, (0.3, 0.05), (0.3, 0.1)), (3, (0.3, 0.1), (0.4, 0.15)), (5, (0.4, 0.15), (0.5, 0.2))],
)
def test_the_rows_of_table_6_3_1(height, up_to, above):
    for tried, expected in [(height, up_to), (height + HAIR, above)]:
        values = get_method("masonry-wall").run({"height_m": tried}).values
        assert (values["front_batter"], values["backing_thickness_m"]) == expected
    assert refused_fields(get_method("masonry-wall"), height_m=7 + HAIR) == ["height_m"]


def test_the_rows_of_table_6_3_2():
    soft = [run("leaning-wall", hillside=None, height_m=h).values for h in (3, 3 + HAIR)]
    assert [each["crest_width_m"] for each in soft] == [0.5, 0.45]
    for ground, most in [("soft-rock", 5), ("hard-rock", 8)]:
        too_high = {"ground": ground, "height_m": most + HAIR}
        assert refused_fields(get_method("leaning-wall"), **too_high) == ["height_m"]


@pytest.mark.parametrize(
    ("cohesion_kpa", "spt_n", "height", "on_worse_ground"),
    [(70, 30, 7, 5), (60, 25, 5, 3), (40, 20, 3, 0)],
)
def test_the_rows_of_table_6_3_3(cohesion_kpa, spt_n, height, on_worse_ground):
    def allowed(**ground):
        return run("leaning-wall", hillside=None, **ground).values["height_limit_m"]

    for less, expected in [(0, height), (1, on_worse_ground)]:
        assert allowed(ground="clayey", cohesion_kpa=cohesion_kpa - less) == expected
        assert allowed(ground="sandy", spt_n=spt_n - less) == expected
    assert allowed(ground="hard-rock") == 10


def test_a_rock_shed_may_be_stressed_as_table_7_4_2_says():
    assert run("rock-shed").values["stress_increase"] == 1.5


def test_a_geotextile_must_be_as_open_as_a_number_100_sieve():
    assert limits(run("filter", kind="geotextile"))["geotextile_open"] == 0.149


@pytest.mark.parametrize(("length_m", "scour_m"), [(24.9, 1.1 * 24.9**0.4), (25, 4)])
def test_an_abutment_is_long_from_25_depths(length_m, scour_m):
    at_froude_1 = {"flow_depth_m": 1, "velocity_m_s": sqrt(9.81), "abutment_length_m": length_m}
    assert get_method("scour").run(at_froude_1).values["abutment_scour_m"] == pytest.approx(scour_m)


def test_a_masonry_wall_is_buried_by_60_cm():
    assert run("masonry-wall", earthworks={"embedment_m": 0.6}).verdict == "passes"
    assert run("masonry-wall", earthworks={"embedment_m": 0.6 - HAIR}).verdict == "fails"


def test_a_wall_over_8_m_needs_an_earthquake():  # Section 6.2.3.
    for height, missing in [(8, []), (8 + HAIR, ["earthquake_case"])]:
        result = run("gravity-wall", height_m=height, seismic_kh=0, hillside=None)
        assert [each.key for each in result.missing] == [*missing, "overall_stability"]


def test_bolts_give_way_to_anchors_above_the_300_kn_of_table_5_2_2():
    def for_a_force_of(kn_m):  # With no strength, the force is 1.2 W sin 30°.
        slices = [{"weight_kn_m": kn_m / 0.6, "base_angle_deg": 30, "base_length_m": 10}]
        return run("rock-bolts", slices=slices, friction_angle_deg=0, cohesion_kpa=0, fs_target=1.2)

    assert not warns(for_a_force_of(299), "ground anchors")
    assert warns(for_a_force_of(301), "ground anchors")


def test_riprap_is_one_and_a_half_stones_thick():
    riprap = {"cover_type": "riprap", "provided_size_m": 1}
    for thickness, ok in [(1.5, True), (1.5 - HAIR, False)]:
        result = run("bank-protection", **riprap, cover_thickness_m=thickness)
        assert ("thickness_ok" not in failing(result)) is ok
