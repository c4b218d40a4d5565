import numpy as np
import pytest

from design.methods import calculate, get_method
from design.methods.rock_bolts import METHOD
from design.methods.slope.arcs import Chords
from design.methods.slope.bolting import makes_good
from design.methods.slope.equilibrium import bishop, measure_arcs
from tests.design.methods.reference_cases import assert_case, each_case, totals
from tests.design.methods.sample_inputs import refused_fields, varied, warns


@each_case("rock-bolts")
def test_reference_case(case):
    assert_case(METHOD, case)


def test_bolt_that_would_drive_the_slip_is_refused():
    assert refused_fields(METHOD, bolt_inclination_deg=75, slip_angle_deg=70) == [
        "bolt_inclination_deg"
    ]


def test_slices_that_do_not_slide_are_refused():
    assert refused_fields(
        METHOD, slices=[{"weight_kn_m": 100, "base_angle_deg": 0, "base_length_m": 5}]
    ) == ["slices"]


def test_quantities_for_ten_metres():
    result = varied(METHOD, 10)
    found = totals(result)
    assert warns(result, "bond length is under 1 m")
    assert (found["bearing-plate"], found["rock-bolt"]) == (5 * 5, 25 * (2 + 1))
    assert found["reinforced-concrete"] == pytest.approx((100 - 8.5**2) * 0.3)


WET_CUT = {
    "surface_m": [[0, 0], [10, 0], [18, 9], [45, 10]],
    "base_elevation_m": -6,
    "layers": [{"unit_weight_kn_m3": 20, "cohesion_kpa": 9, "friction_angle_deg": 31}],
    "water_table_m": [[0, -0.5], [10, 0], [18, 6], [45, 8]],
    "drains": {"drawdown_m": 3, "outlet_level_m": 0, "inclination_deg": 5},
}


def bolts_for(slope, **changes):
    carried = get_method("slope-stability").carry(slope, "rock-bolts")
    return varied(METHOD, **carried | {"bolt_inclination_deg": 15, "bolt_rows": 6} | changes)


def test_drains_and_the_bolts_that_supply_the_rest_make_the_slope_good():
    slope = calculate("slope-stability", WET_CUT)
    bolts = bolts_for(slope)
    assert (slope.verdict, bolts.verdict) == ("fails", "passes")
    assert makes_good(slope, bolts)
    assert not makes_good(slope, bolts_for(slope, free_length_m=2))
    assert not makes_good(slope, varied(METHOD))  # Sound bolts, for another slip.
    assert not makes_good(calculate("slope-stability", WET_CUT | {"drains": None}), bolts)


def test_bolts_are_anchored_beyond_every_circle_that_misses_the_target():
    slope = calculate("slope-stability", WET_CUT | {"drains": None, "water_table_m": None})
    x, y = zip(*slope.values["block_slip_m"], strict=True)
    section = get_method("slope-stability").read(slope.inputs).section()
    ends = np.meshgrid(np.linspace(7, 13, 25), np.linspace(14, 30, 33), np.linspace(0.1, 0.7, 25))
    left, right, bulge = (each.ravel() for each in ends)
    chords = Chords(section.ground, left, right)
    least, most = chords.bulge_limits(section, 0.5)
    arcs = chords.arcs(bulge)[(bulge >= least) & (bulge <= most)]
    failing = arcs[measure_arcs(section, arcs, bishop, 50) < 1.2]
    along = np.linspace(failing.left_x, failing.right_x, 20)[3:-3]
    assert len(failing) > 100
    assert (failing.level_at(along) > np.interp(along, x, y) - 0.2).all()


def test_bolts_on_one_side_do_not_make_good_a_bank_that_slides_both_ways():
    bank = [[0, 0], [10, 0], [18, 9], [30, 9], [38, 0], [48, 0]]
    slope = calculate(
        "slope-stability", WET_CUT | {"surface_m": bank, "drains": None, "water_table_m": None}
    )
    bolts = bolts_for(slope, free_length_m=8)
    assert (slope.verdict, bolts.verdict) == ("fails", "passes")
    assert not makes_good(slope, bolts)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"free_length_m": 1.5}, "reach_ok"),  # The slip is 1.5 m thick, and crossed at 70°.
        ({"greatest_thickness_m": 1.4}, "thickness_ok"),
        ({"fs_target": 2.6}, "force_ok"),
        ({"plate_hole_area_mm2": 50_000, "beam_width_m": 0.2}, "plate_ok"),
        ({"face_m": [[0, 0], [12, 12]], "slip_m": [[0, 0], [14, 12]]}, "cover_ok"),
    ],
)
def test_bolts_that_a_checker_would_refuse_fail(changes, key):
    assert key in [check.key for check in varied(METHOD, **changes).checks if not check.ok]


def test_face_without_its_slip_is_refused():
    assert refused_fields(METHOD, face_m=[[0, 0], [8, 8]]) == ["slip_m"]
