"""Slip arcs: the part of a circle between two points on the ground.

An arc is admissible when it lies on the lower half of its circle, stays underground between its
ends and keeps above the base. What the circle does beyond the ends is ignored, because the
critical circle of a steep cut leaves at the toe and would dip under the road again.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from design.methods.slope.section import COINCIDENT_M, Floats, Line, Section, distinct

FLATTEST_RAD = 0.004
"""Half the angle at the centre of the flattest arc tried, which is a plane in all but name."""

GRAZE_M = 0.005
"""A given circle that passes this close to a bend in the ground may end there."""

CLEARANCE_M = 0.01
"""A slip passes this far below a footing, so that no slice takes its strength from the wall."""


@dataclass(frozen=True, eq=False)
class Arcs:
    """Any number of arcs, as arrays of equal length."""

    left_x: Floats
    right_x: Floats
    centre_x: Floats
    centre_y: Floats
    radius: Floats

    def __len__(self) -> int:
        return len(self.radius)

    def __getitem__(self, which: slice | list[int] | NDArray[Any]) -> "Arcs":
        return Arcs(
            self.left_x[which],
            self.right_x[which],
            self.centre_x[which],
            self.centre_y[which],
            self.radius[which],
        )

    def level_at(self, x: Floats) -> Floats:
        """The height of each arc at x, which has one column for each arc."""
        return self.centre_y - np.sqrt(np.maximum(self.radius**2 - (x - self.centre_x) ** 2, 0))

    def outline(self, index: int = 0, points: int = 49) -> Line:
        """One arc as a polyline."""
        one = self[[index]]
        sines = (np.append(one.left_x, one.right_x) - one.centre_x) / one.radius
        first, last = np.arcsin(np.clip(sines, -1, 1))
        x = one.centre_x + one.radius * np.sin(np.linspace(first, last, points))
        return Line(x, one.level_at(x))


class Chords:
    """Pairs of points on the ground.

    The arcs through a pair form one family, ordered from shallow to deep by their *bulge*: half
    the angle that the chord subtends at the centre.
    """

    def __init__(self, ground: Line, left_x: Floats, right_x: Floats) -> None:
        left_y, right_y = ground.at(left_x), ground.at(right_x)
        self.left_x, self.right_x = left_x, right_x
        self.mid_x, self.mid_y = (left_x + right_x) / 2, (left_y + right_y) / 2
        self.half = np.hypot(right_x - left_x, right_y - left_y) / 2
        self.cos = (right_x - self.mid_x) / self.half
        self.sin = (right_y - self.mid_y) / self.half

    def arcs(self, bulge: Floats) -> Arcs:
        offset = self.half / np.tan(bulge)
        return Arcs(
            self.left_x,
            self.right_x,
            self.mid_x - offset * self.sin,
            self.mid_y + offset * self.cos,
            np.hypot(offset, self.half),
        )

    def bulge_limits(self, section: Section, min_depth_m: float) -> tuple[Floats, Floats]:
        """The least and greatest admissible bulge. With none admissible, the least is greater."""
        ground = section.ground
        x, y = ground.x[:, None], ground.y[:, None]
        between = (x > self.left_x + 1e-9) & (x < self.right_x - 1e-9)
        under_bends = np.where(between, self._bulge_through(*self._local(x, y)), 0).max(axis=0)
        least = np.maximum(under_bends, FLATTEST_RAD)
        if min_depth_m > 0:
            least = np.maximum(least, self.bulge_touching(ground.lowered(min_depth_m)))
        if footing := section.footing:
            x, y = footing.x[:, None], footing.y[:, None] - CLEARANCE_M
            least = np.maximum(least, self._bulge_through(*self._local(x, y)).max(axis=0))
            spans = (self.left_x <= footing.x[0]) & (self.right_x >= footing.x[-1])
            least = np.where(spans, least, np.pi)
        upright = np.arccos(np.minimum(np.abs(self.sin), 1))
        return least, np.minimum(upright, self._bulge_on_level(section.base_m))

    def _bulge_on_level(self, level_m: float) -> Floats:
        """`bulge_touching` for a level line below both ends, in closed form."""
        height = self.mid_y - level_m
        root = np.sqrt(np.maximum(height * height - (self.half * self.sin) ** 2, 0))
        return np.arctan2(self.half * (height * self.cos + root), self.half**2 - height * height)

    def bulge_touching(self, line: Line) -> Floats:
        """The least bulge at which the arc reaches a line: at a bend in it, or as a tangent."""
        x = np.clip(line.x[:, None], self.left_x, self.right_x)
        along, below = self._local(x, line.at(x) - COINCIDENT_M / 10)
        u, w = along[:-1], below[:-1]
        du, dw = along[1:] - u, below[1:] - w
        # Along a segment the bulge is stationary where dw t² + 2 w t + k = 0.
        k = 2 * (u * du + w * dw) * w + dw * (self.half**2 - u * u - w * w)
        k /= np.maximum(du * du + dw * dw, 1e-30)
        divisor = w + np.sqrt(np.maximum(w * w - dw * k, 0))
        t = np.clip(-k / np.maximum(divisor, 1e-30), 0, 1)
        tangent = self._bulge_through(u + t * du, w + t * dw).min(axis=0)
        bulge: Floats = np.minimum(tangent, self._bulge_through(along, below).min(axis=0))
        return bulge

    def _local(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Distances along and below the chord, from its middle."""
        dx, dy = x - self.mid_x, y - self.mid_y
        return dx * self.cos + dy * self.sin, dx * self.sin - dy * self.cos

    def _bulge_through(self, along: Floats, below: Floats) -> Floats:
        """The bulge of the arc through a point, by the inscribed angle; negative above."""
        return np.arctan2(2 * self.half * below, self.half**2 - along * along - below * below)


def crossings(line: Line, centre_x: Floats, centre_y: Floats, radius: Floats) -> Floats:
    """The x at which the lower half of each circle (a column) cuts a line; inf for a miss."""
    start, end = line.x[:-1, None], line.x[1:, None]
    slope = (np.diff(line.y) / np.diff(line.x))[:, None]
    height = line.y[:-1, None] + slope * (centre_x - start) - centre_y
    secant2 = 1 + slope * slope
    discriminant = secant2 * radius**2 - height * height
    root = np.sqrt(np.maximum(discriminant, 0))
    dx = (np.stack([-root, root]) - slope * height) / secant2
    x = centre_x + dx
    cuts = (discriminant > 0) & (x >= start - 1e-9) & (x <= end + 1e-9)
    cuts &= height + slope * dx <= COINCIDENT_M
    return np.where(cuts, x, np.inf).reshape(-1, len(radius))


def arcs_of_circle(section: Section, x_m: float, y_m: float, radius_m: float) -> Arcs:
    """Every admissible arc of one circle; there are several if it leaves the ground on the way."""
    ground = section.ground
    cuts = crossings(ground, np.array([x_m]), np.array([y_m]), np.array([radius_m])).ravel()
    grazed = (np.abs(np.hypot(ground.x - x_m, ground.y - y_m) - radius_m) < GRAZE_M) & (
        ground.y <= y_m + GRAZE_M
    )
    ends = np.append(cuts[np.isfinite(cuts)], ground.x[grazed])
    ends = distinct(np.clip(ends, x_m - radius_m, x_m + radius_m))
    left, right = (ends[i] for i in np.triu_indices(len(ends), 1))
    arcs = Arcs(left, right, *(np.full(len(left), value) for value in (x_m, y_m, radius_m)))

    x, y = ground.x[:, None], ground.y[:, None]
    daylights = (x > left) & (x < right) & ~grazed[:, None] & (y < arcs.level_at(x))
    middle = (left + right) / 2
    buried = ground.at(middle) - arcs.level_at(middle) > -GRAZE_M
    above_base = arcs.level_at(np.clip(x_m, left, right)) >= section.base_m - GRAZE_M
    sizeable = np.hypot(right - left, ground.at(right) - ground.at(left)) > 20 * GRAZE_M
    return arcs[~daylights.any(axis=0) & buried & above_base & sizeable]
