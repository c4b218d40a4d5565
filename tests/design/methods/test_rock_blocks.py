"""Kinematics, planes, wedges, catch walls and scaling."""

from math import cos, pi, radians, sin, tan

import pytest

from design.methods import InputError, calculate, rock_kinematics, rock_plane, rock_wedge
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import failing, lacking, refused_fields, varied, warns

NET, PLANE, WEDGE = rock_kinematics.METHOD, rock_plane.METHOD, rock_wedge.METHOD


def joints(*sets):
    return [{"dip_deg": dip, "dip_direction_deg": direction} for dip, direction in sets]


def frictional(*sets):
    a, b = (each | {"cohesion_kpa": 0, "friction_angle_deg": 30} for each in joints(*sets))
    return {"joint_a": a, "joint_b": b, "water_percent": 0}


@each_case("rock-plane")
def test_reference_planes(case):
    assert_case(PLANE, case)


@each_case("rock-wedge")
def test_reference_wedges(case):
    assert_case(WEDGE, case)


def test_the_kinematic_table_of_mplstereonet():
    sets = joints((45, 185), (25, 185), (70, 185), (45, 215), (70, 5), (50, 5))
    result = varied(NET, friction_angle_deg=30, joints=sets)
    modes = ["planar", "none", "none", "planar-secondary", "toppling", "none"]
    assert result.values["modes"] == modes
    assert {"planar_ok", "toppling_ok"} <= failing(result)
    pair = varied(NET, friction_angle_deg=25, joints=joints((45, 105), (70, 235)))
    (wedge,) = pair.values["wedges"]
    assert (wedge["plunge_deg"], wedge["trend_deg"]) == pytest.approx((31.197, 157.732), abs=1e-3)
    assert failing(pair) == {"wedge_ok"}


def test_bearings_wrap_at_north_and_a_vertical_set_topples_either_way():
    north = {"face_direction_deg": 355, "friction_angle_deg": 30}
    found = varied(NET, **north, joints=joints((45, 10), (90, 355), (90, 175), (0, 0)))
    assert found.values["modes"] == ["planar", "toppling", "toppling", "none"]


def test_a_block_with_its_crack_in_the_face_weighs_its_triangle():
    """The crack's foot is 2 m up a 45° plane, and the 80° face is 2 tan 80° high above it."""
    result = varied(PLANE, height_m=20, face_angle_deg=80, plane_angle_deg=45, crack_depth_m=18)
    assert result.values["weight_kn_m"] == pytest.approx(26 * 2 * (2 * tan(radians(80)) - 2) / 2)


def test_the_fewest_bolts_reach_both_targets_and_need_no_frame():
    """Hoek and Bray's F, solved for T, with the bolts at 90° − 40° − 10° from the normal."""
    result = varied(PLANE, length_m=10)
    weight, uplift, thrust = (result.values[f"{n}_kn_m"] for n in ("weight", "uplift", "thrust"))
    p, t, friction, base = radians(40), radians(40), tan(radians(32)), 3.5 / sin(radians(40))

    def needed(target, k):
        driving = weight * (sin(p) + k * cos(p)) + thrust * cos(p)
        normal = weight * (cos(p) - k * sin(p)) - uplift - thrust * sin(p)
        short = target * driving - 5 * base - normal * friction
        return 10 * short / (cos(t) * friction + target * sin(t)) / 150

    count = result.values["bolts_needed"]
    assert count - 1 < max(needed(1.5, 0), needed(1.1, 0.12)) <= count
    assert totals(result).keys() == {"rock-bolt", "bearing-plate"}
    assert failing(varied(PLANE, length_m=10, bolts={"count": count - 1})) == {"sliding_ok"}
    # A bolt that starts 4 m up the face runs to the crack, 4.17 m behind the toe.
    through = (3.5 / tan(p) - 4 / tan(radians(70))) / cos(radians(10))
    assert result.values["bolt_length_m"] >= through + 2 * 150 / (pi * 65 * 0.8)


def test_a_block_that_bolts_cannot_hold_fails():
    big = {"height_m": 60, "crack_depth_m": 20, "crack_water_depth_m": 20}
    result = varied(PLANE, **big, bolts={"working_load_kn": 50})
    assert failing(result) == {"sliding_ok", "length_ok"}
    assert warns(result, "can't hold it")


@pytest.mark.parametrize("method", [PLANE, WEDGE], ids=["plane", "wedge"])
def test_no_earthquake_given_is_incomplete_and_no_bolts_fails(method):
    assert lacking(varied(method, kh=None)) == {"earthquake"}
    assert varied(method, kh=0).verdict == "passes"
    assert varied(method, bolts=None).verdict == "fails"


def test_what_does_not_daylight_is_refused():
    with pytest.raises(InputError, match="does not daylight"):
        varied(PLANE, plane_angle_deg=75)
    with pytest.raises(InputError, match=r"plunges 31.2° towards 157.7°. It does not daylight"):
        varied(WEDGE, face_angle_deg=30)
    assert refused_fields(WEDGE, joint_b=WEDGE.example["joint_a"]) == ["joint_b"]
    assert refused_fields(PLANE, crack_water_depth_m=3) == ["crack_water_depth_m"]


def test_a_symmetric_wedge_has_the_wedge_factor_in_an_earthquake_and_with_bolts():
    """F = N tan φ / (S sin(ξ/2)), where sin(ξ/2) = cos dip / cos plunge."""
    given = frictional((60, 130), (60, 230)) | {"face_angle_deg": 80, "face_direction_deg": 180}
    values = varied(WEDGE, **given, bolts={"count": 2}).values
    i, weight = radians(values["plunge_deg"]), 26 * values["volume_m3"]
    assert tan(i) == pytest.approx(tan(radians(60)) * cos(radians(50)))
    for key, pull in (("fs", 0), ("fs_bolted", 300)):
        normal = weight * (cos(i) - 0.12 * sin(i)) + pull * sin(i + radians(10))
        driving = weight * (sin(i) + 0.12 * cos(i)) - pull * cos(i + radians(10))
        assert values[key] == pytest.approx(normal * tan(radians(30)) * cos(i) / 0.5 / driving)


def test_a_wedge_that_leaves_one_joint_slides_as_on_a_plane():
    result = varied(WEDGE, **frictional((40, 195), (80, 120)), face_angle_deg=85, kh=0, bolts=None)
    assert result.values["fs"] == pytest.approx(tan(radians(30)) / tan(radians(40)))
    assert warns(result, "A joint opens")


def test_a_catch_wall_takes_the_rocks_momentum():
    """900 kg at 18.26 m/s meets 3 m of a wall of 2 × 3 m, which is 31,193 kg."""
    wall = {"rock_energy_kj": 150, "rock_mass_kg": 900, "height_m": 3, "width_m": 2, "kh": 0}
    wall |= {"base_friction_coefficient": 0.6, "allowable_bearing_kpa": 300}
    values = calculate("catch-wall", wall).values
    assert values["slide_m"] == pytest.approx((16432 / 32093) ** 2 / (2 * 0.6 * 9.81), rel=1e-3)
    assert values["tipping_energy_kj"] == pytest.approx(306 * (13**0.5 - 3) / 2)
    assert values["turning_energy_kj"] == pytest.approx(3.790, rel=1e-3)  # I = 135,168 kg·m².
    thin = calculate("catch-wall", wall | {"width_m": 0.7, "bounce_height_m": 3.2})
    assert failing(thin) == {"sliding_ok", "overturning_ok", "thickness_ok", "height_ok"}
    assert "energy_ok" in failing(calculate("catch-wall", wall | {"rock_energy_kj": 1001}))


def test_scaling_shotcrete_buttresses_and_a_ditch_are_measured():
    face = {"slope_height_m": 10, "slope_angle_deg": 30, "uneven_percent": 0, "ditch_width_m": 3}
    face |= {"scaled_percent": 50, "sprayed_percent": 30}
    face["buttresses"] = [{"count": 2, "width_m": 2, "height_m": 3, "depth_m": 0.5}]
    assert totals(calculate("rock-scaling", face, length_m=10)) == pytest.approx(  # Of 200 m².
        {"rock-scaling": 100, "rock-excavation": 10, "shotcrete": 6, "wire-mesh": 60}
        | {"weep-hole": 8, "plain-concrete": 6, "formwork": 18, "excavation": 25}
    )
