"""Slip paths: polylines through the ground, many at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from design.methods.slope.section import COINCIDENT_M, Floats, Line, Section


@dataclass(frozen=True, eq=False)
class Paths:
    """One row for each point, from left to right, and one column for each path.

    A column may repeat its last point. A path is cut off by its `floor`, and runs along it there:
    0 is the bottom of the first soil, and so on down to the base.
    """

    x: Floats
    y: Floats
    floor: NDArray[np.intp] | None = None

    @classmethod
    def of(cls, line: Line) -> Self:
        return cls(line.x[:, None], line.y[:, None])

    @classmethod
    def joined(cls, sets: Sequence["Paths"]) -> Self:
        """Several sets of paths that have floors, as one."""
        rows = np.arange(max(len(each.x) for each in sets))
        x = np.hstack([each.x.take(rows, axis=0, mode="clip") for each in sets])
        y = np.hstack([each.y.take(rows, axis=0, mode="clip") for each in sets])
        return cls(x, y, np.concatenate([each.floor for each in sets if each.floor is not None]))

    def __len__(self) -> int:
        return int(self.x.shape[1])

    def __getitem__(self, which: slice | list[int] | NDArray[Any]) -> "Paths":
        floor = None if self.floor is None else self.floor[which]
        return Paths(self.x[:, which], self.y[:, which], floor)

    def level_at(self, x: Floats) -> Floats:
        """The height of each path at x, which has one column for each path. Floors are ignored."""
        # Laid end to end, the paths are one line, which one call interpolates.
        shift = np.arange(len(self)) * (np.ptp(self.x) + 1) - self.x[0].min()
        inside = np.minimum(np.maximum(x, self.x[0]), self.x[-1])
        levels = np.interp((inside + shift).T, (self.x + shift).T.ravel(), self.y.T.ravel())
        return np.ascontiguousarray(levels.T)

    def outline(self, index: int = 0) -> Line:
        """One path, with only the points at which it bends."""
        x, y = self.x[:, index], self.y[:, index]
        apart = np.diff(x, prepend=-np.inf) > COINCIDENT_M
        return Line(x[apart], y[apart]).simplified(1e-4)


def buried(section: Section, paths: Paths, count: int) -> Paths:
    """The part of each path that carries a slide, with a point at the edge of every slice.

    That is the stretch underground about its deepest point, as far as the tension crack. It is cut
    into `count` parts, and again wherever it or a line of the section bends, or the two cross.
    """
    left, right = paths.x[0], paths.x[-1]
    even = left + (right - left) * (np.arange(1, count) / count)[:, None]
    bends = np.minimum(np.maximum(section.bends[:, None], left), right)
    x = np.sort(np.concatenate([paths.x, even, bends]), axis=0)
    y = paths.level_at(x)
    gaps = np.stack([line.at(x) for line in section.boundaries]) - y
    x = np.sort(np.concatenate([x, _crossings(x, gaps)]), axis=0)
    y = _floored(section, paths, x)

    depth = section.ground.at(x) - y
    deepest = np.take_along_axis(x, depth.argmax(axis=0)[None], axis=0)
    open_air = depth < COINCIDENT_M
    left = np.where(open_air & (x <= deepest), x, left).max(axis=0)
    right = np.where(open_air & (x >= deepest), x, right).min(axis=0)
    if section.crack:
        cuts = _crossings(x, depth[None] - section.crack.depth_m)
        ends = np.stack([left, right])
        stops_short = (section.ground.at(ends) - _floored(section, paths, ends)).max(axis=0)
        cuts[:, stops_short >= section.crack.depth_m] = np.inf  # It has a deeper crack of its own.
        left, right = section.cracked(left, right, cuts)
        x = np.sort(np.concatenate([x, [left, right]]), axis=0)

    x = np.minimum(np.maximum(x, left), right)
    wanted = (np.diff(x, axis=0, prepend=-np.inf) > 10 * COINCIDENT_M) & (x < right - COINCIDENT_M)
    x = np.sort(np.where(wanted, x, right), axis=0)[: max(wanted.sum(axis=0).max(), 1) + 1]
    return Paths(x, _floored(section, paths, x))


def _floored(section: Section, paths: Paths, x: Floats) -> Floats:
    y = paths.level_at(x)
    if paths.floor is not None:
        for floor in set(paths.floor.tolist()):
            cut = paths.floor == floor
            y[:, cut] = np.maximum(y[:, cut], section.floors[floor].at(x[:, cut]))
    return y


def _crossings(x: Floats, gaps: Floats) -> Floats:
    """Where any of several gaps, each given at every x, changes sign; padded with the last x."""
    line, row, column = np.nonzero(np.diff(gaps > 0, axis=1))
    before, after = gaps[line, row, column], gaps[line, row + 1, column]
    cuts = x[row, column] + (x[row + 1, column] - x[row, column]) * before / (before - after)
    order = np.argsort(column, kind="stable")
    column = column[order]
    place = np.arange(len(column)) - np.searchsorted(column, column)
    found = np.tile(x[-1], (place.max(initial=0) + 1, 1))
    found[place, column] = cuts[order]
    return found
