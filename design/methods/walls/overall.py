"""Overall stability: slips that pass under the wall, and those that ride over it."""

from cmath import phase
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.methods.frame import Point
from design.methods.slope.arcs import Chords
from design.methods.slope.equilibrium import Measure, bishop, measure_arcs
from design.methods.slope.overall import lowest_slip
from design.methods.slope.search import Search
from design.methods.slope.section import Floats, Line, Section
from design.methods.slope.slices import Slices
from design.methods.walls.cases import Case
from design.methods.walls.hill import section_of, slope_above
from design.methods.walls.model import Wall
from design.methods.walls.nailing import with_nails

SLICES = 30
ABOVE_DEPTH_M = 1.0  # Shallower slips above the wall are a matter of surface protection.
_NEARBY = np.array([0.85, 0.94, 1, 1.06, 1.15, 1.3])


class Slip(NamedTuple):
    fs: float
    line: Line


def required_fs(wall: Wall, case: Case) -> float:
    asked = wall.nails.required_fs * case.limits.share if wall.nails else 0.0
    return max(case.limits.overall, round(asked, 9))


def _measure(wall: Wall, case: Case, section: Section, fs: float) -> Measure:
    if not (nails := wall.nails):
        return bishop

    def nailed(slices: Slices) -> Floats:
        return bishop(with_nails(slices, section, nails, case.water_m, fs))

    return nailed


@lru_cache(maxsize=64)
def slip_under(wall: Wall, case: Case) -> Slip | None:
    section = section_of(wall, case)
    search = Search(section, slices=SLICES)
    trials = search.minimise(_measure(wall, case, section, required_fs(wall, case)))
    if not len(trials.values):
        return None
    arc, fs = search.arcs_at(trials.points[:1]), float(trials.values[0])
    for _ in range(5 if wall.nails else 0):
        fs = float(measure_arcs(section, arc, _measure(wall, case, section, fs), SLICES)[0])
    return Slip(fs, arc.outline())


@lru_cache(maxsize=64)
def slip_above(wall: Wall, case: Case) -> Slip | None:
    if not wall.rise_m:
        return None
    found = lowest_slip(slope_above(wall, case), min_depth_m=ABOVE_DEPTH_M)
    x, y = wall.foot_of_slope
    return Slip(found.fs, Line(found.slip.x + x, found.slip.y + y)) if found else None


def fs_near(wall: Wall, case: Case, slip: Line, old_heel: Point) -> float:
    """The least factor of a few slips like one that was found under another wall's heel."""
    section = section_of(wall, case)
    shift = 0.0 if wall.nails else wall.heel[0] - old_heel[0]
    lefts, rights = np.meshgrid(slip.x[0] * _NEARBY, (slip.x[-1] + shift) * _NEARBY)
    ends = np.clip([lefts.ravel(), rights.ravel()], section.ground.x[0], section.ground.x[-1])
    chords = Chords(section.ground, *ends)
    least, most = chords.bulge_limits(section, 0.0)
    # An arc's bulge is twice the angle between its chord and the chord to its middle.
    start, middle, end = (complex(slip.x[i], slip.y[i]) for i in (0, len(slip.x) // 2, -1))
    bulge = 2 * phase((end - start) / (middle - start))
    arcs = chords.arcs(np.minimum(np.maximum(least, bulge), most))[least <= most]
    measure = _measure(wall, case, section, required_fs(wall, case))
    return float(np.fmin.reduce(measure_arcs(section, arcs, measure, SLICES), initial=np.inf))
