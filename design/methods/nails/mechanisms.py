"""Two ways for a nailed cut to fail through its toe: on a plane and on a circle."""

from typing import NamedTuple

import numpy as np

from design.methods.nails.wall import NailWall
from design.methods.parts.maths import cos, sin, tan
from design.methods.slope.section import Floats

FLATTEST_DEG, STEP_DEG = 10, 0.1
_FACTORS = (1e-4, 1e8)  # Wide enough to hold the root for any wall that can be entered.


class Wedge(NamedTuple):
    fs: float
    angle_deg: float
    load_kn_m: float
    nail_force_kn_m: float
    terms: tuple[float, float, float]  # A, B and C of A F² − B F − C = 0.
    cut_at_m: Floats


class Circle(NamedTuple):
    fs: float
    arc_deg: float
    exit_deg: float
    radius_m: float
    centre_x_m: float
    centre_y_m: float
    crest_width_m: float
    weight_kn_m: float
    driving_knm_m: float
    nail_force_kn_m: float
    nail_moment_knm_m: float
    reaction_kn_m: float


def worst_wedge(wall: NailWall) -> Wedge:
    height, lean, friction = wall.height_m, tan(wall.face_batter_deg), tan(wall.friction_angle_deg)
    degrees = np.arange(FLATTEST_DEG, 89 - wall.face_batter_deg + 1e-6, STEP_DEG)
    plane, crossing = np.radians(degrees), np.radians(degrees + wall.nail_inclination_deg)
    sine, cosine = np.sin(plane), np.cos(plane)
    load = (wall.unit_weight_kn_m3 * height / 2 + wall.surcharge_kpa) * height
    loads = load * (cosine / sine - lean)
    cut_at = wall.head_levels_m * ((cosine - lean * sine) / np.sin(crossing))
    nails = wall.nail_forces_kn_m(cut_at).sum(axis=0)
    a = loads * sine
    b = wall.cohesion_kpa * height / sine + loads * cosine * friction + nails * np.cos(crossing)
    c = nails * np.sin(crossing) * friction
    fs = (b + np.sqrt(b * b + 4 * a * c)) / (2 * a)
    i = int(fs.argmin())
    terms = float(a[i]), float(b[i]), float(c[i])
    angle = round(float(degrees[i]), 6)
    return Wedge(float(fs[i]), angle, float(loads[i]), float(nails[i]), terms, cut_at[:, [i]])


def worst_circle(wall: NailWall, arc_deg: Floats, exit_deg: Floats) -> Circle:
    """The least safe of these circles, by the friction circle method.

    Each has its angle at the centre, and the dip of the radius to its upper end.
    """
    height, crest, surcharge = wall.height_m, wall.crest_x_m, wall.surcharge_kpa
    arc, dip = np.radians(arc_deg), np.radians(exit_deg)
    radius = height / (np.sin(arc + dip) - np.sin(dip))
    xc, yc = -radius * np.cos(arc + dip), radius * np.sin(arc + dip)
    end, chord = xc + radius * np.cos(dip), dip + arc / 2
    width = end - crest
    triangle = width * height / 2
    weight = wall.unit_weight_kn_m3 * (triangle + radius**2 * (arc - np.sin(arc)) / 2)
    segment = 2 / 3 * (radius * np.sin(arc / 2)) ** 3 * np.cos(chord)
    driving = wall.unit_weight_kn_m3 * (triangle * ((crest + end) / 3 - xc) + segment)
    driving += surcharge * width * ((crest + end) / 2 - xc)

    along, down = cos(wall.nail_inclination_deg), sin(wall.nail_inclination_deg)
    px, py = wall.head_levels_m * tan(wall.face_batter_deg) - xc, wall.head_levels_m - yc
    u = px * along - py * down
    forces = wall.nail_forces_kn_m(np.sqrt(u * u + radius**2 - px * px - py * py) - u)
    nails, nail_moment = forces.sum(axis=0), (forces * (-py * along - px * down)).sum(axis=0)

    cohesion = 2 * wall.cohesion_kpa * radius * np.sin(arc / 2)
    holding = wall.cohesion_kpa * radius**2 * arc + nail_moment
    across = cohesion * np.sin(chord) + nails * along
    downward = nails * down - cohesion * np.cos(chord)
    load = weight + surcharge * width
    lever = radius * (1 - (arc / np.pi) ** 2) / np.cos(arc / 2)
    friction = tan(wall.friction_angle_deg)
    low, high = (np.full_like(arc, bound) for bound in _FACTORS)
    for _ in range(32):
        fs = np.sqrt(low * high)
        reaction = np.hypot(across / fs, load + downward / fs)
        stands = holding / fs + reaction * lever * friction / np.hypot(fs, friction) > driving
        low, high = np.where(stands, fs, low), np.where(stands, high, fs)
    i = int(fs.argmin())
    found = fs, arc_deg, exit_deg, radius, xc, yc, width, weight, driving, nails, nail_moment
    return Circle(*(float(values[i]) for values in (*found, reaction)))


def search_circles(wall: NailWall) -> Circle:
    """The worst circle from the toe to the crest with its centre above or in front of the toe.

    A grid of chords, each with arcs from flat to the deepest, is narrowed twice round its best.
    """
    flattest, steepest = 90.0 - FLATTEST_DEG, wall.face_batter_deg + 1
    chords, shares = np.linspace(steepest, flattest, 24), np.linspace(0.02, 1, 8)
    for _ in range(3):
        chord, share = (grid.ravel() for grid in np.meshgrid(chords, shares))
        half = share * np.minimum(chord, 90 - chord)
        circle = worst_circle(wall, 2 * half, chord - half)
        best = circle.exit_deg + circle.arc_deg / 2
        best_share = circle.arc_deg / 2 / min(best, 90 - best)
        chords = _around(best, chords, steepest, flattest)
        shares = _around(best_share, shares, 0.02, 1)
    return circle


def _around(best: float, grid: Floats, low: float, high: float) -> Floats:
    reach = 1.5 * float(np.diff(grid).max())
    return np.linspace(max(best - reach, low), min(best + reach, high), 11)
