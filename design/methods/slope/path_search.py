"""Find the polyline on which a measure, such as the factor of safety, is least.

A trial path is a bowl of a few straight pieces, cut off by the bottom of one soil and running along
it there. However thin a weak seam is, and however it bends, such a path stays within it.

Wedges between many pairs of points on the ground are tried on every floor. The best of them, and
any slips that the caller knows, are then improved side by side by an evolution strategy that learns
which moves pay (after Hansen's CMA-ES). Its draws are fixed, so a section always gives one answer.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from design.methods.slope.equilibrium import SLICES_PER_BATCH, Measure
from design.methods.slope.paths import Paths, buried
from design.methods.slope.search import trial_ends
from design.methods.slope.section import COINCIDENT_M, Floats, Line, Section, distinct
from design.methods.slope.slices import Slices, cut_paths

ROUNDS = 36
STEEPEST_TOE_DEG, STEEPEST_SCARP_DEG, SHARPEST_BEND_DEG = 45, 80, 60
"""No mass can move on a path beyond these, and the methods of slices give it false, low factors."""

_POINTS, _SLICES, _MOST_ENDS = 8, 14, 20
_STARTS, _BROOD, _PARENTS, _LEARNING = 6, 48, 12, 0.3
_TIED = 7  # Decimals. Processors differ in the last bits, which must not decide a tie.
_WEDGES_DEG = ((-30, 55), (0, 50), (25, 65))  # The base at the toe, and at the head.
_WEIGHTS = np.log((_PARENTS + 0.5) / np.arange(1, _PARENTS + 1))
_WEIGHTS /= _WEIGHTS.sum()
# Unlike `default_rng`, this generator gives the same numbers in every release of NumPy.
_DRAWS = np.random.RandomState(0).standard_normal((ROUNDS, _BROOD // 2, 2 * _POINTS))
_DRAWS = np.concatenate([_DRAWS, -_DRAWS], axis=1)


@dataclass(frozen=True, eq=False)
class PathTrials:
    """The paths tried that gave a value, least value first."""

    paths: Paths
    values: Floats
    leaders: list[int]
    """The rows of the best path that came from each start."""


class PathSearch:
    """The admissible paths of one section that reach at least `min_depth_m` below the ground."""

    def __init__(self, section: Section, *, min_depth_m: float = 0.0, rounds: int = ROUNDS) -> None:
        self.section, self.min_depth_m, self.rounds = section, min_depth_m, rounds

    def minimise(self, measure: Measure, starts: Sequence[Line] = ()) -> PathTrials:
        """Search the whole section, and also around any `starts`."""
        wedges = self._wedges()
        values = self.values(wedges, measure)
        chosen = wedges[_promising(wedges, values)]
        assert chosen.floor is not None
        traced = buried(self.section, chosen, 1) if len(chosen) else chosen
        lines = [*(traced.outline(i) for i in range(len(chosen))), *starts]
        if not lines:
            return PathTrials(chosen, np.empty(0), [])
        floors = np.append(chosen.floor, [self._floor_under(line) for line in starts])
        means = np.array([_bowl(line) for line in lines])
        tried, found, origins = self._evolve(measure, means, floors.astype(np.intp))

        origin = np.concatenate([np.full(len(wedges), -1), *origins])
        values = np.concatenate([values, *found])
        order = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]
        leaders = sorted(np.unique(origin[order], return_index=True)[1].tolist())
        return PathTrials(Paths.joined([wedges, *tried])[order], values[order], leaders)

    def values(self, paths: Paths, measure: Measure) -> Floats:
        """The measure of each path; infinite where it has none, or is not admissible."""
        values = np.empty(len(paths))
        size = max(SLICES_PER_BATCH // (_SLICES + _POINTS + len(self.section.bends)), _BROOD)
        for start in range(0, len(paths), size):
            batch = slice(start, start + size)
            slices = cut_paths(self.section, buried(self.section, paths[batch], _SLICES))
            slices.driving[~self._admissible(slices)] = np.nan
            values[batch] = np.where(np.isnan(slices.driving), np.nan, measure(slices))
        return np.where(np.isnan(values), np.inf, values.round(_TIED))

    def _admissible(self, slices: Slices) -> NDArray[np.bool_]:
        depth = self.section.ground.at(slices.edges) - slices.levels
        crack_m = self.section.crack.depth_m if self.section.crack else 0.0
        angle = np.degrees(np.arcsin(slices.sin))
        bend = np.abs(np.diff(angle, axis=0)) * (slices.width[1:] > 0)
        sound: NDArray[np.bool_] = (
            (depth.max(axis=0) >= max(self.min_depth_m, 0.01))
            & (depth[0] + depth[-1] < crack_m + 0.01)
            & (angle.min(axis=0) >= -STEEPEST_TOE_DEG)
            & (angle.max(axis=0) <= STEEPEST_SCARP_DEG)
            & (bend.max(axis=0, initial=0) <= SHARPEST_BEND_DEG)
        )
        if footing := self.section.footing:
            levels = Paths(slices.edges, slices.levels).level_at(footing.x[:, None])
            sound &= (slices.edges[0] <= footing.x[0]) & (slices.edges[-1] >= footing.x[-1])
            sound &= (levels < footing.y[:, None] + COINCIDENT_M).all(axis=0)
        return sound

    def _wedges(self) -> Paths:
        """On every floor, paths that go straight down from two points of the ground."""
        ground, ends = self.section.ground, trial_ends(self.section)
        ends = ends[np.linspace(0, len(ends) - 1, min(len(ends), _MOST_ENDS)).round().astype(int)]
        ends = distinct(np.append(ends, self.section.outcrops[:_MOST_ENDS]))
        left, right = (ends[i] for i in np.triu_indices(len(ends), 1))
        left_y, right_y = ground.at(left), ground.at(right)
        xs, ys = [], []
        for toe, head in np.tan(np.radians(_WEDGES_DEG)):
            first, last = np.where(right_y >= left_y, [[toe], [head]], [[-head], [-toe]])
            apex = (right_y - left_y + first * left - last * right) / (first - last)
            meets = (apex > left + 1e-3) & (apex < right - 1e-3)
            xs.append(np.stack([left, apex, right])[:, meets])
            ys.append(np.stack([left_y, left_y + first * (apex - left), right_y])[:, meets])
        x, y = np.hstack(xs), np.hstack(ys)
        # A wedge that does not reach a floor is the same on all below it.
        reaches = [np.ones(x.shape[1], bool), *(y[1] < f.at(x[1]) for f in self.section.floors)]
        floor, wedge = np.nonzero(reaches[:-1])
        return Paths(x[:, wedge], y[:, wedge], floor)

    def _floor_under(self, line: Line) -> int:
        """The highest floor that leaves a known slip as it is."""
        floors = self.section.floors
        clear = (i for i, floor in enumerate(floors) if (floor.at(line.x) <= line.y + 0.01).all())
        return next(clear, len(floors) - 1)

    def _evolve(
        self, measure: Measure, means: Floats, floors: NDArray[np.intp]
    ) -> tuple[list[Paths], list[Floats], list[NDArray[np.intp]]]:
        """The paths of each round, their values, and the starts that they come from.

        `means` has a row for each start: the x of its points, then their y.
        """
        spread = _first_spread(means)
        drift = np.zeros_like(means)
        best = np.full((self.rounds, len(means)), np.inf)
        live = np.arange(len(means))
        tried, found, origins = [], [], []
        for turn, draws in enumerate(_DRAWS[: self.rounds]):
            steps = draws @ np.linalg.cholesky(spread[live]).transpose(0, 2, 1)
            steps[:, 0] = 0
            origins.append(np.repeat(live, _BROOD))
            points = (means[live, None] + steps).reshape(-1, 2 * _POINTS).T
            tried.append(self._bowls(points, floors[origins[-1]]))
            found.append(self.values(tried[-1], measure))
            values = found[-1].reshape(len(live), _BROOD)
            parents = values.argsort(axis=1, kind="stable")[:, :_PARENTS]
            weights = _WEIGHTS * np.isfinite(np.take_along_axis(values, parents, axis=1))
            steps = np.take_along_axis(steps, parents[:, :, None], axis=1)
            move = (weights[:, :, None] * steps).sum(axis=1)
            means[live] += move
            drift[live] = 0.7 * drift[live] + 1.8 * move
            learnt = (steps * weights[:, :, None]).transpose(0, 2, 1) @ steps
            learnt = 0.85 * learnt + 0.15 * drift[live, :, None] * drift[live, None]
            spread[live] += _LEARNING * (learnt - spread[live]) + 1e-10 * np.eye(2 * _POINTS)

            best[turn:, live] = np.minimum(best[turn, live], values.min(axis=1))
            if turn >= 8 and np.isfinite(lead := best[turn].min()):
                # Go on where twice the recent gain would take the lead by a share that counts.
                now = np.minimum(best[turn, live], 1e30)
                hope = now - 2 * (np.minimum(best[turn - 8, live], 1e30) - now)
                live = live[(hope < lead - 3e-4 * abs(lead)) | ((turn < 16) & (now < 1.1 * lead))]
                if not len(live):
                    break
        return tried, found, origins

    def _bowls(self, points: Floats, floors: NDArray[np.intp]) -> Paths:
        """Paths from drawn points: ends on the ground, and pieces in order of their slope."""
        ground = self.section.ground
        x, y = np.sort(points[:_POINTS], axis=0), points[_POINTS:].copy()
        left, right = np.clip(x[[0, -1]], ground.x[0], ground.x[-1])
        x = left + (x - x[0]) * (right - left) / (x[-1] - x[0])
        y[[0, -1]] = ground.at(x[[0, -1]])
        run, rise = np.diff(x, axis=0), np.diff(y, axis=0)
        order = np.argsort(np.arctan2(rise, run).round(_TIED), axis=0, kind="stable")
        x[1:] = x[0] + np.take_along_axis(run, order, axis=0).cumsum(axis=0)
        y[1:] = y[0] + np.take_along_axis(rise, order, axis=0).cumsum(axis=0)
        return Paths(x, y, floors)


def _promising(wedges: Paths, values: Floats) -> list[int]:
    """The best wedge on each floor, then the best of those that lie well apart from them."""
    assert wedges.floor is not None
    order = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]
    firsts = np.sort(np.unique(wedges.floor[order], return_index=True)[1])
    chosen: list[int] = order[firsts[: _STARTS - 2]].tolist()
    left, right = wedges.x[0, order], wedges.x[-1, order]
    while chosen and len(chosen) < _STARTS:
        ends = wedges.x[:, chosen, None]
        shared = np.minimum(right, ends[-1]) - np.maximum(left, ends[0])
        near = shared > 0.6 * (np.maximum(right, ends[-1]) - np.minimum(left, ends[0]))
        near &= wedges.floor[order] == wedges.floor[chosen, None]
        apart = order[~near.any(axis=0)]
        if not len(apart):
            break
        chosen.append(int(apart[0]))
    return chosen


def _bowl(line: Line) -> Floats:
    """The x and then the y of `_POINTS` points that follow the underside of a line."""
    points = line.x + 1j * line.y
    while len(points) > 2:
        pieces = np.diff(points)
        corners = (pieces[:-1].conj() * pieces[1:]).imag.round(_TIED)
        if len(points) <= _POINTS and corners.min() > 0:
            break
        points = np.delete(points, corners.argmin() + 1)
    while len(points) < _POINTS:
        pieces = np.diff(points)
        i = int((np.abs(pieces) + 2 * np.abs(pieces.imag)).round(_TIED).argmax())
        points = np.insert(points, i + 1, points[i] + pieces[i] / 2)
    return np.append(points.real, points.imag)


def _first_spread(means: Floats) -> Floats:
    """The covariance of the first moves, in which neighbouring points tend to move together."""
    x, y = means[:, :_POINTS], means[:, _POINTS:]
    size = np.hypot(np.ptp(x, axis=1), np.ptp(y, axis=1))
    together = 0.85 ** np.abs(np.subtract.outer(np.arange(_POINTS), np.arange(_POINTS)))
    spread: Floats = np.kron(np.diag([0.05, 0.025]) ** 2, together) * size[:, None, None] ** 2
    return spread
