"""Slips that are not circles, against published factors, closed forms and plain statics."""

from dataclasses import replace
from math import atan, cos, hypot, log, radians, sin, sqrt, tan
from statistics import NormalDist

import numpy as np
import pytest

from design.methods import InputError
from design.methods.slope.equilibrium import balance
from design.methods.slope.overall import lowest_slip
from design.methods.slope.path_study import PathStudy
from design.methods.slope.section import Crack, Line, Section, Soil
from design.methods.slope.study import Study
from design.methods.slope_stability import METHOD
from tests.design.methods import published_slopes as published
from tests.design.methods.published_slopes import ACADS_3, ACADS_3B_SLIP, soil
from tests.design.methods.sample_inputs import warns

METHODS = ("spencer", "morgenstern-price", "janbu")
CUT = {
    "surface_m": [[0, 0], [10, 0], [15, 10], [60, 10]],
    "base_elevation_m": -5,
    "layers": [soil(20, 15, 30)],
    "search": "circles",
}


def study(inputs, analysis="spencer", path=None):
    section = METHOD.read(inputs).section()
    return PathStudy(section, analysis, min_depth_m=0.5, path=path and Line.through(path))


def mirrored(points):
    return [[-x, y] for x, y in points[::-1]]


@pytest.mark.parametrize(("ru", "factors"), [(None, (1.373, 1.370)), (0.25, (1.118, 1.118))])
def test_fredlund_and_krahn_1977_cut_off_by_a_seam(ru, factors):
    given = published.fredlund_and_krahn(ru)
    found = [study(given, analysis, given["slip_m"]).fs for analysis in METHODS[:2]]
    assert found == pytest.approx(factors, rel=0.02)


@pytest.mark.parametrize(
    ("slope", "analysis", "printed", "least"),
    [
        # The floors allow for a better search than the published one, but for no false root.
        (ACADS_3, "spencer", 1.258, 1.2),
        (ACADS_3, "morgenstern-price", 1.246, 1.2),
        (ACADS_3, "janbu", 1.275, 1.2),
        (published.ACADS_4, "spencer", 0.760, 0.68),
        (published.ACADS_4, "morgenstern-price", 0.720, 0.66),
        (published.ACADS_4, "janbu", 0.734, 0.68),
        (published.BAKER, "spencer", 1.010, 0.99),
    ],
)
def test_search_finds_the_published_factor_or_a_lower_one(slope, analysis, printed, least):
    assert least <= study(slope, analysis).fs <= 1.02 * printed


def test_li_and_lumb_1987_have_this_reliability():
    values = METHOD.run(published.LI_AND_LUMB).values
    assert values["fs"] == pytest.approx(1.337, rel=0.02)
    assert 0.98 * 2.26 <= values["reliability_index"] <= 2.48  # The published range, within 2%.
    assert values["failure_chance"] == pytest.approx(NormalDist().cdf(-values["reliability_index"]))


def test_factor_in_clay_has_the_spread_of_its_cohesion():
    values = METHOD.run(CUT | {"layers": [soil(20, 60, 0, cohesion_sd_kpa=15)]}).values
    ratio = 1 + 0.25**2
    index = log(values["fs"] / sqrt(ratio)) / sqrt(log(ratio))
    assert values["reliability_index"] == pytest.approx(index)
    assert METHOD.run(CUT).values["failure_chance"] is None


def test_slip_that_was_found_gives_its_factor_again_when_it_is_entered():
    found = METHOD.run(ACADS_3).values
    again = METHOD.run(ACADS_3 | {"slip_m": found["noncircular_slip_m"]}).values
    assert again["fs"] == pytest.approx(found["fs_noncircular"], rel=0.002)
    assert (again["analysis"], again["circle"], again["fs_bishop"]) == ("spencer", None, None)
    assert found["fs"] == found["fs_circular"] > 1.4


def test_given_slip_that_reaches_the_target_does_not_pass_the_slope():
    result = METHOD.run(ACADS_3 | {"slip_m": ACADS_3B_SLIP, "target_fs": 1.27})
    assert result.values["fs"] > 1.27
    assert result.verdict == "fails"


def test_layered_slope_searched_by_circles_alone_is_incomplete():
    result = METHOD.run(ACADS_3 | {"search": "circles"})
    assert (result.verdict, [each.key for each in result.missing]) == (
        "incomplete",
        ["noncircular"],
    )


@pytest.mark.parametrize("analysis", METHODS)
@pytest.mark.parametrize("side", [list, mirrored])
def test_block_behind_a_flooded_crack_matches_the_closed_form(analysis, side):
    # A plane at 1 in 2 from the toe, to a crack 4 m deep at x = 22 that holds 3 m of water.
    weight, length, dip = 20 * (12 * 10 - 25 - 36), hypot(12, 6), atan(0.5)
    push = 0.1 * weight + 9.81 * 3**2 / 2
    strength = 15 * length + (weight * cos(dip) - push * sin(dip)) * tan(radians(30))
    driving = weight * sin(dip) + push * cos(dip)
    given = CUT | {"surface_m": side(CUT["surface_m"]), "kh": 0.1}
    given |= {"crack_depth_m": 4, "crack_water_depth_m": 3}
    settled = study(given, analysis, side([[10, 0], [30, 10]])).settled
    slip, analysis = settled.critical, settled.analysis
    assert slip.fs(analysis) == pytest.approx(strength / driving, rel=1e-5)
    assert slip.required_force_kn_m(analysis, 2) == pytest.approx(2 * driving - strength, rel=1e-5)


def test_crack_cuts_a_circle_short_and_its_water_turns_it():
    # Clay: F = c r² θ / M. The moments of the soil are summed here in strips 1 mm wide.
    ground = Line.through([(0, 0), (10, 0), (20, 10), (60, 10)])
    xc, yc, r = 12, 20, hypot(2, 20)
    end = xc + sqrt(r**2 - (yc - 7) ** 2)
    x = np.linspace(10, end, 17_000)
    depth = ground.at(x) - yc + np.sqrt(r**2 - (x - xc) ** 2)
    moment = np.trapezoid(20 * depth * (x - xc), x) + 9.81 * 3**2 / 2 * (yc - 8)
    angle = np.arcsin((end - xc) / r) - np.arcsin((10 - xc) / r)
    section = Section(ground, (Soil(20, 40, 0),), -10, crack=Crack(3, 3))
    fs = Study(section, "bishop", circle=(xc, yc, r)).fs
    assert fs == pytest.approx(40 * r**2 * angle / moment, rel=0.002)


def test_crack_that_is_too_deep_does_not_raise_the_lowest_factor():
    whole = METHOD.run(CUT).values["fs"]
    assert METHOD.run(CUT | {"crack_depth_m": 9}).values["fs_lowest"] <= whole


@pytest.mark.parametrize("half_sine", [False, True])
def test_answer_on_a_polyline_balances_every_slice_and_the_whole_mass(half_sine):
    slip = study(
        published.ACADS_4 | {"kh": 0.1}, path=[(43, 27.75), (48, 26.3), (72, 33.1), (78, 40)]
    )
    s, ground = slip.critical.slices, slip.section.ground
    (fs,), (lean,) = balance(s, half_sine=half_sine)
    x, y = s.edges[:, 0], s.levels[:, 0]
    tilts = lean * (np.sin(np.pi * (x - x[0]) / np.ptp(x)) if half_sine else np.ones_like(x))
    columns = s.sin, s.cos, s.length, s.pore_pressure, s.cohesion, s.tan_friction, s.vertical
    thrust = moment = 0.0
    for i, (sine, cosine, length, u, c, t, v) in enumerate(np.hstack(columns)):
        # Unknowns: the normal force on the base, whose shear is k + m N, and the next thrust.
        h, m, k = s.horizontal[i, 0], t / fs, (c - u * t) * length / fs
        matrix = [[m * cosine - sine, -1], [cosine + m * sine, -tilts[i + 1]]]
        loads = [h - k * cosine - thrust, v - k * sine - tilts[i] * thrust]
        normal, thrust = np.linalg.solve(matrix, loads)
        shear, mid_x, mid_y = k + m * normal, x[i : i + 2].mean(), y[i : i + 2].mean()
        moment += mid_x * (normal * cosine + shear * sine - v)
        moment += h * (mid_y + ground.level_at(mid_x)) / 2 - mid_y * (
            shear * cosine - normal * sine
        )
    assert (thrust, moment) == pytest.approx((0, 0), abs=0.1)


def test_search_follows_a_thin_seam_round_its_bends_on_either_hand():
    seam = [[0, -4], [14, 0.5], [30, 2], [40, 9], [70, 14]]
    ground = [[0, 0], [10, 0], [18, 10], [70, 22]]
    by_hand = [[9, 0], [11.5, -0.33], [14, 0.475], [30, 1.975], [40, 8.975], [46, 16.5]]
    factors = []
    for side in (list, mirrored):
        top = Line.through(side(seam))
        soils = Soil(22, 30, 35), Soil(20, 0, 12, top), Soil(22, 30, 35, top.lowered(0.05))
        section = Section(Line.through(side(ground)), soils, -10)
        factors.append(lowest_slip(section, noncircular=True).fs)
    given = PathStudy(section, "spencer", path=Line.through(mirrored(by_hand))).fs
    assert factors[0] == pytest.approx(factors[1], rel=0.01)
    assert factors[1] <= given < lowest_slip(section).fs


def test_polyline_passes_below_the_whole_of_a_footing():
    footing = Line.through([(40, 24), (44, 24)])
    slip = replace(
        study(ACADS_3), section=replace(study(ACADS_3).section, footing=footing)
    ).critical
    assert slip.ends_x_m[0] < 40
    assert (slip.outline.at(footing.x) <= 24.001).all()


def test_back_analysis_fits_the_slip_along_a_seam_and_not_a_circle():
    back = {"layer": 2, "strength": "friction_angle_deg", "fs": 1.1}
    values = METHOD.run(ACADS_3 | {"back_analysis": back, "target_fs": 1}).values
    assert values["fs_lowest"] == values["fs_noncircular"] == pytest.approx(1.1, abs=0.004)
    assert values["back_analysed_friction_angle_deg"] < 10  # Which gives 1.22.


def test_given_slip_is_trimmed_in_the_air_and_cracked_underground():
    plane = METHOD.run(CUT | {"slip_m": [[10, 0], [30, 10]]})
    overlong = METHOD.run(CUT | {"slip_m": [[11, 0.5], [40, 15]]})
    cracked = METHOD.run(CUT | {"slip_m": [[10, 0], [22, 6]]})
    assert overlong.values["fs"] == pytest.approx(plane.values["fs"])
    assert cracked.values["slip_area_m2"] == pytest.approx(12 * 10 - 25 - 36)
    assert warns(cracked, "ends 4 m below the ground")
    assert not warns(plane, "below the ground")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"slip_m": [[0, 5], [40, 20]]}, "slip_m"),
        ({"slip_m": [[70, 0], [90, 10]]}, "slip_m"),
        ({"slip_m": [[5, 0], [15, -6], [30, 10]]}, "slip_m"),
        ({"slip_m": [[12, -2], [30, 10]]}, "slip_m"),
        ({"slip_m": [[30, 10], [10, 0]]}, "slip_m.1"),
        (
            {"slip_m": [[10, 0], [30, 10]], "circle": {"x_m": 5, "y_m": 15, "radius_m": 16}},
            "slip_m",
        ),
        ({"crack_depth_m": 1, "crack_water_depth_m": 2}, "crack_water_depth_m"),
        ({"layers": [soil(20, 15, 30, ru_sd=0.1)]}, "layers.0.ru_sd"),
    ],
    ids=[
        "in the air",
        "outside",
        "below the base",
        "buried toe",
        "backwards",
        "two",
        "crack",
        "ru",
    ],
)
def test_refusal_names_the_field(changes, field):
    with pytest.raises(InputError) as refusal:
        METHOD.run(CUT | changes)
    assert list(refusal.value.by_field()) == [field]
