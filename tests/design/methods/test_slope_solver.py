"""The slope numerics, against closed forms, published problems and a plain loop over slices."""

from dataclasses import replace
from math import asin, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest

from design.methods.slope import equilibrium
from design.methods.slope.arcs import Chords, arcs_of_circle
from design.methods.slope.equilibrium import balance, bishop
from design.methods.slope.overall import lowest_slip
from design.methods.slope.search import Search
from design.methods.slope.section import Line, Load, Section, Soil
from design.methods.slope.study import Study
from tests.design.methods.random_slopes import MIN_DEPTH_M, brute_force_minimum, random_slope

ANALYSES = ("ordinary", "bishop", "spencer")
ACADS = Section(Line.through([(20, 25), (30, 25), (50, 35), (70, 35)]), (Soil(20, 3, 19.6),), 20)
FREDLUND = Section(
    Line.through([(0, 18.288), (18.288, 18.288), (42.672, 6.096), (54.864, 6.096)]),
    (Soil(18.85, 28.728, 20),),
    0,
)
FREDLUND_WET = replace(FREDLUND, water=Line.through([(0, 12.192), (42.672, 6.096), (55, 6.096)]))
FREDLUND_CIRCLE = (36.576, 27.432, 24.384)
VERTICAL_CUT = Line.through([(0, 0), (20, 0), (20.001, 10), (50, 10)])


@pytest.mark.parametrize(
    ("section", "published"),
    [(FREDLUND, (1.928, 2.080, 2.073)), (FREDLUND_WET, (1.693, 1.834, 1.830))],
)
def test_fredlund_and_krahn_1977_by_all_three_methods(section, published):
    found = [Study(section, analysis, circle=FREDLUND_CIRCLE).fs for analysis in ANALYSES]
    assert found == pytest.approx(published, rel=0.003)


def test_vertical_cut_in_clay_has_taylors_stability_number():
    fs = Study(Section(VERTICAL_CUT, (Soil(20, 50, 0),), -10), "bishop").fs
    assert 50 / (fs * 20 * 10) == pytest.approx(0.261, abs=0.0005)


def test_strip_load_on_clay_fails_at_fellenius_5_52_c():
    # Level ground: only the load drives, and the critical circle is centred above its edge.
    ground = Line.through([(0, 0), (40, 0)])
    section = Section(ground, (Soil(18, 20, 0),), -20, loads=(Load(18, 22, 100),))
    assert Study(section, "bishop", min_depth_m=0.5).fs == pytest.approx(5.52 * 20 / 100, rel=0.002)


@pytest.mark.parametrize(("ru", "kh"), [(None, 0), (0.3, 0), (None, 0.15)])
def test_sand_slides_as_an_infinite_slope(ru, kh):
    section = replace(ACADS, soils=(Soil(20, 0, 35, ru=ru),), kh=kh)
    beta = np.arctan(0.5)
    normal = cos(beta) - kh * sin(beta) - (ru or 0) / cos(beta)
    expected = normal * tan(radians(35)) / (sin(beta) + kh * cos(beta))
    assert Study(section, "bishop").fs == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize("analysis", ANALYSES)
def test_circular_segment_in_clay_matches_the_closed_form(analysis):
    # A plane at 1 in 2 cuts a segment of half-angle θ, whose moment is γ (2/3) r³ sin³θ sin β.
    section = Section(Line.through([(-50, -25), (50, 25)]), (Soil(19, 30, 0),), -60)
    radius, theta, beta = 20, pi / 5, np.arctan(0.5)
    offset = radius * cos(theta)
    circle = (-offset * sin(beta), offset * cos(beta), radius)
    expected = 30 * 2 * theta * radius**2 / (19 * 2 / 3 * (radius * sin(theta)) ** 3 * sin(beta))
    assert Study(section, analysis, circle=circle).fs == pytest.approx(expected, rel=0.001)


def bishop_by_plain_loop(section, slip, count=3000):
    """Equal angles, one slice at a time, with fixed-point iteration and the layers as typed."""
    (xc, yc), r = slip.centre, slip.radius_m
    first, last = (asin(max(-1, min(1, (x - xc) / r))) for x in slip.ends_x_m)
    rows, gravity, quake = [], 0.0, 0.0
    for i in range(count):
        angle = first + (last - first) * (i + 0.5) / count
        x, base, b = (
            xc + r * sin(angle),
            yc - r * cos(angle),
            r * cos(angle) * (last - first) / count,
        )
        levels = [section.ground.level_at(x)]
        for soil in section.soils[1:]:
            levels.append(min(levels[-1], soil.top.level_at(x)))
        levels = [max(level, base) for level in levels] + [base]
        load = sum(q.pressure_kpa * b for q in section.loads if q.from_x_m < x < q.to_x_m)
        at_base = section.soils[0]
        for soil, top, bottom in zip(section.soils, levels, levels[1:], strict=False):
            weight = soil.unit_weight_kn_m3 * (top - bottom) * b
            load += weight
            quake += section.kh * weight * (yc - (top + bottom) / 2) / r
            at_base = soil if top > base else at_base
        u = 9.81 * max(section.water.level_at(x) - base, 0) if section.water else 0
        gravity += load * sin(angle)
        t = tan(radians(at_base.friction_angle_deg))
        rows.append((at_base.cohesion_kpa * b + (load - u * b) * t, angle, t))
    fs, way = 3.0, np.sign(gravity)
    for _ in range(80):
        fs = sum(n / (cos(a) + t * way * sin(a) / fs) for n, a, t in rows) / (abs(gravity) + quake)
    return fs


@pytest.mark.parametrize("seed", range(10))
def test_critical_circle_of_a_random_slope_agrees_with_a_plain_loop(seed):
    section = random_slope(seed)
    study = Study(section, "bishop", min_depth_m=MIN_DEPTH_M)
    assert study.fs == pytest.approx(bishop_by_plain_loop(section, study.critical), rel=0.004)


@pytest.mark.parametrize("seed", range(12))
def test_search_is_within_one_percent_of_brute_force(seed):
    section = random_slope(seed)
    brute, _ = brute_force_minimum(section, bishop, ends=55, angles=16)
    assert Study(section, "bishop", min_depth_m=MIN_DEPTH_M).fs <= 1.01 * brute


@pytest.mark.parametrize("seed", range(12))
def test_every_arc_tried_is_admissible(seed):
    section = random_slope(seed)
    search = Search(section, min_depth_m=2)
    arcs = search.arcs_at(np.random.default_rng(seed).random((400, 3)) * search.limits)
    bends = np.clip(section.ground.x[:, None], arcs.left_x, arcs.right_x)
    x = np.vstack([np.linspace(arcs.left_x, arcs.right_x, 400), bends])
    depth = section.ground.at(x) - arcs.level_at(x)
    assert len(arcs) > 50
    assert depth.min() > -1e-4
    assert np.abs(depth[[0, 399]]).max() < 1e-4
    assert depth.max(axis=0).min() > 1.999
    assert arcs.level_at(x).min() > section.base_m - 1e-4


def test_arc_touches_a_level_line_at_the_radius_that_pythagoras_gives():
    chords = Chords(Line.through([(0, 0), (20, 0)]), np.array([2.0]), np.array([10.0]))
    arc = chords.arcs(chords.bulge_touching(Line.through([(0, -2), (20, -2)])))
    assert arc.radius[0] == pytest.approx((4**2 + 2**2) / (2 * 2))


@pytest.mark.parametrize("analysis", ANALYSES)
def test_mirror_image_has_the_same_factor(analysis):
    section = replace(ACADS, kh=0.1)
    mirrored = replace(section, ground=Line(-section.ground.x[::-1], section.ground.y[::-1]))
    assert Study(mirrored, analysis).fs == pytest.approx(Study(section, analysis).fs, rel=5e-4)


def test_spencers_answer_balances_every_slice_in_turn():
    slip = Study(replace(FREDLUND_WET, kh=0.1), "spencer", circle=FREDLUND_CIRCLE).critical
    s = slip.slices
    (fs,), (lean,) = balance(s)
    theta = np.arctan(lean)
    side_forces = shears = 0.0
    columns = (s.sin, s.cos, s.length, s.pore_pressure, s.vertical, s.horizontal)
    for sine, cosine, length, u, v, h in zip(*(c[:, 0] for c in columns), strict=True):
        # Unknowns N and Q, with the shear S = k + m N; x points against the sliding.
        m = tan(radians(20)) / fs
        k = 28.728 * length / fs - u * length * m
        matrix = [[m * cosine - sine, cos(theta)], [cosine + m * sine, sin(theta)]]
        normal, side = np.linalg.solve(matrix, [h - k * cosine, v - k * sine])
        side_forces += side
        shears += k + m * normal
    assert side_forces == pytest.approx(0, abs=0.01)
    assert shears == pytest.approx(s.driving[0], rel=1e-5)


@pytest.mark.parametrize("analysis", ["bishop", "spencer"])
def test_iteration_that_is_cut_short_gives_no_number(analysis, monkeypatch):
    monkeypatch.setattr(equilibrium, "_MAX_PASSES", 1)
    assert Study(FREDLUND_WET, analysis, circle=FREDLUND_CIRCLE).fs is None


def test_pore_pressure_that_leaves_no_strength_gives_zero_rather_than_being_skipped():
    # On a 1 in 2 slope the effective stress on a shallow slip is gone at ru = cos²β = 0.8.
    assert Study(replace(ACADS, soils=(Soil(20, 0, 35, ru=0.9),)), "bishop").fs == 0


def test_floating_slices_at_the_toe_do_not_hide_a_low_factor():
    # With ru = 1 no slice has effective stress, so friction changes nothing.
    def fs(friction_deg):
        section = replace(FREDLUND, soils=(Soil(18.85, 1, friction_deg, ru=1 + 1e-9),))
        return Study(section, "bishop", circle=FREDLUND_CIRCLE).fs

    assert 0 < fs(40) == pytest.approx(fs(0))


def test_circle_that_leaves_at_the_toe_and_dips_under_the_road_ends_at_the_toe():
    section = Section(VERTICAL_CUT, (Soil(20, 50, 0),), -10)
    circle = (10, 20, sqrt(10**2 + 20**2))
    assert Study(section, "bishop", circle=circle).critical.ends_x_m[0] == pytest.approx(
        20, abs=0.01
    )


@pytest.mark.parametrize(
    "circle",
    [(40, 80, 10), (40, 40, 21), (45, 30, 4), (45, 60, 45)],
    ids=["in the air", "below the base", "upper half", "beyond the section"],
)
def test_inadmissible_circle_has_no_arc(circle):
    assert len(arcs_of_circle(ACADS, *circle)) == 0


def test_lowest_slip_leaves_out_water_and_takes_another_earthquake():
    wet = replace(ACADS, water=ACADS.ground, kh=0.2)
    assert lowest_slip(wet, wet=False, kh=0).fs == pytest.approx(0.985, rel=0.003)
    assert lowest_slip(wet).fs < lowest_slip(wet, kh=0).fs < 0.7


def test_slip_passes_below_the_whole_of_a_footing():
    footing = Line.through([(29, 23), (33, 23)])
    fs, slip = lowest_slip(replace(ACADS, footing=footing))
    assert fs > 1.05
    assert slip.x[0] < 29 < 33 < slip.x[-1]
    assert (slip.at(footing.x) - footing.y).max() == pytest.approx(0, abs=0.03)
