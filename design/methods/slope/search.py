"""Find the arc on which a measure, such as the factor of safety, is least.

A trial arc has three coordinates: its left end, its right end and its depth. They are scaled so
that the places where the measure has a kink lie on whole numbers: ends at bends in the ground,
outcrops and load edges; depths at which the arc just touches a layer, the base or the least depth.
Every point of that space is admissible, and a thin weak layer is a straight valley in it.

A grid over the whole space is followed by a pattern search from each of its best local minima.
Nothing is random, so a section always gives the same answer.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from design.methods.slope.arcs import Arcs, Chords
from design.methods.slope.equilibrium import Measure, measure_arcs
from design.methods.slope.section import Floats, Section, distinct

_STATIONS = 22
_STARTS = 10
_FINEST_STEP = 1 / 200
_MAX_ROUNDS = 60
# A round costs much the same for ten arcs as for two hundred, so few starts get more points each.
_FEWEST_SCATTERED, _MOST_SCATTERED = 24, 200
_NEIGHBOURS = np.array([step for step in product((-1.0, 0.0, 1.0), repeat=3) if any(step)])
# An additive recurrence fills the cube evenly. Fresh points from it in every round let the search
# follow a valley that runs along none of the axes or diagonals.
_SCATTER = (
    4
    * (
        np.arange(1, _MOST_SCATTERED * _MAX_ROUNDS + 1)[:, None]
        / 1.2207440846 ** np.arange(1, 4)
        % 1
    )
    - 2
).reshape(_MAX_ROUNDS, -1, 3)


@dataclass(frozen=True, eq=False)
class Trials:
    """The points tried that gave a value, least value first."""

    points: Floats
    values: Floats


class Search:
    """The admissible arcs of one section that reach at least `min_depth_m` below the ground."""

    def __init__(self, section: Section, *, slices: int = 50, min_depth_m: float = 0.0) -> None:
        self.section, self.slices, self.min_depth_m = section, slices, min_depth_m
        self.stations = trial_ends(section)
        self.steps_per_layer = max(2, 6 // len(section.soils))
        last = len(self.stations) - 1
        self.limits = np.array([last, last, self.steps_per_layer * len(section.soils)])

    def minimise(self, measure: Measure, starts: Floats | None = None) -> Trials:
        """Search the whole section, and also around any `starts`."""
        shape = tuple(self.limits + 1)
        grid = np.indices(shape, dtype=float).reshape(3, -1).T
        values = self._values(grid, measure)
        minima = grid[_best_local_minima(values.reshape(shape))]
        refined = self.refine(measure, minima if starts is None else np.vstack([minima, starts]))
        return _ranked(np.vstack([refined.points, grid]), np.append(refined.values, values))

    def refine(self, measure: Measure, starts: Floats) -> Trials:
        """Walk downhill from all the starts at once, shortening a step that gains little."""
        here, value = starts.copy(), self._values(starts, measure)
        step = np.full(len(here), 0.5)
        points, values = [starts], [value.copy()]
        for scatter in _SCATTER:
            (live,) = np.nonzero(step >= _FINEST_STEP)
            if not len(live):
                break
            scattered = max(_FEWEST_SCATTERED, _MOST_SCATTERED // len(live))
            moves = np.vstack([_NEIGHBOURS, scatter[:scattered]])
            trial = np.clip(here[live, None] + step[live, None, None] * moves, 0, self.limits)
            points.append(trial.reshape(-1, 3))
            values.append(self._values(points[-1], measure))
            found = values[-1].reshape(len(live), -1)
            best, lowest = found.argmin(axis=1), found.min(axis=1)
            gains = lowest + 1e-4 * np.abs(np.nan_to_num(lowest, posinf=0)) < value[live]
            better = lowest < value[live]
            here[live[better]] = trial[better, best[better]]
            value[live[better]] = lowest[better]
            step[live[~gains]] /= 3
            # A start that has all but settled far above the leader will not overtake it.
            step[(step < 1 / 16) & (value > value.min() + 0.1 * abs(value.min()))] = 0
        return _ranked(np.vstack(points), np.concatenate(values))

    def arcs_at(self, points: Floats) -> Arcs:
        """The arcs of points that a search returned."""
        return self._place(points)[0]

    def _values(self, points: Floats, measure: Measure) -> Floats:
        values = np.full(len(points), np.inf)
        for start in range(0, len(points), 4096):
            arcs, rows = self._place(points[start : start + 4096])
            values[start + rows] = measure_arcs(self.section, arcs, measure, self.slices)
        return np.where(np.isnan(values), np.inf, values)

    def _place(self, points: Floats) -> tuple[Arcs, np.ndarray[tuple[int, ...], np.dtype[np.intp]]]:
        """The arcs that exist among the points, and the rows that they come from."""
        left, right = np.interp(points[:, :2].T, np.arange(len(self.stations)), self.stations)
        (rows,) = np.nonzero(right - left > 1e-3)
        chords = Chords(self.section.ground, left[rows], right[rows])
        least, most = chords.bulge_limits(self.section, self.min_depth_m)
        touching = [np.clip(chords.bulge_touching(t), least, most) for t in self.section.tops[1:]]
        knots = np.stack([least, *touching, most])
        depth = points[rows, 2] / self.steps_per_layer
        layer = np.minimum(depth.astype(int), len(knots) - 2)
        upper, lower = np.take_along_axis(knots, np.stack([layer, layer + 1]), axis=0)
        exists = least <= most
        bulge = np.where(exists, upper + (depth - layer) * (lower - upper), 1.0)
        return chords.arcs(bulge)[exists], rows[exists]


def trial_ends(section: Section) -> Floats:
    """Every kink, and points between that crowd on steep ground and beside kinks."""
    ground = section.ground
    footing = section.footing.x[[0, -1]] if section.footing else np.empty(0)
    kinks = distinct(np.concatenate([ground.x[[0, -1]], section.breaks, section.outcrops, footing]))
    run, rise = np.diff(kinks), np.abs(np.diff(ground.at(kinks)))
    share = run / run.sum() + rise / max(rise.sum(), 1e-9)
    fewest = 3 if len(run) <= 12 else 2 if len(run) <= 20 else 1
    parts = np.maximum(np.rint(_STATIONS * share / share.sum()), fewest)
    stations = [kinks]
    for start, width, count in zip(kinks, run, parts, strict=False):
        stations.append(start + width * (1 - np.cos(np.pi * np.arange(1, count) / count)) / 2)
    return distinct(np.concatenate(stations))


def _best_local_minima(values: Floats) -> list[int]:
    """Flat indices of the lowest grid points that none of their six neighbours undercuts."""
    padded = np.pad(values, 1, constant_values=np.inf)
    is_minimum = np.isfinite(values)
    for axis, shift in product(range(3), (-1, 1)):
        is_minimum &= values <= np.roll(padded, shift, axis)[1:-1, 1:-1, 1:-1]
    indices = np.flatnonzero(is_minimum)
    # Equal values are one arc, met again where a layer is absent. It can lead on from either side.
    found = values.ravel()[indices]
    first = np.unique(found, return_index=True)[1][:_STARTS]
    last = np.unique(found[::-1], return_index=True)[1][:_STARTS]
    return sorted({*indices[first].tolist(), *indices[::-1][last].tolist()})


def _ranked(points: Floats, values: Floats) -> Trials:
    order = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]
    return Trials(points[order], values[order])
