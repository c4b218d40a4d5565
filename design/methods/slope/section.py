"""A cross-section: ground line, soil layers, water, loads and earthquake."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

COINCIDENT_M = 1e-6
"""Lines closer than this are taken to touch."""


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline with rising x, level beyond its ends."""

    x: Floats
    y: Floats

    @classmethod
    def through(cls, points: Sequence[Sequence[float]]) -> Self:
        x, y = np.array(points, dtype=float).T.copy()
        return cls(x, y)

    @property
    def points(self) -> list[tuple[float, float]]:
        return list(zip(self.x.tolist(), self.y.tolist(), strict=True))

    def at(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.y)

    def level_at(self, x: float) -> float:
        return float(np.interp(x, self.x, self.y))

    def lowered(self, drop_m: float) -> "Line":
        return Line(self.x, self.y - drop_m)

    def level_line(self, level_m: float) -> "Line":
        """A horizontal line as wide as this one."""
        return Line(self.x[[0, -1]], np.full(2, level_m))

    def lower_of(self, other: "Line") -> "Line":
        """The lower of two lines everywhere, over the width of this one."""
        x = self.stations_with(other)
        return Line(x, np.minimum(self.at(x), other.at(x))).simplified()

    def higher_of(self, other: "Line") -> "Line":
        """The higher of two lines everywhere, over the width of this one."""
        x = self.stations_with(other)
        return Line(x, np.maximum(self.at(x), other.at(x))).simplified()

    def area_above(self, other: "Line") -> float:
        """The area in which this line is the higher of the two."""
        x = self.stations_with(other)
        return float(np.trapezoid(np.maximum(self.at(x) - other.at(x), 0), x))

    def stations_with(self, other: "Line") -> Floats:
        """Every x, within this line's width, at which either line bends or the two cross."""
        x = np.union1d(self.x, np.clip(other.x, self.x[0], self.x[-1]))
        gap = self.at(x) - other.at(x)
        i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        return distinct(np.append(x, x[i] + (x[i + 1] - x[i]) * gap[i] / (gap[i] - gap[i + 1])))

    def simplified(self) -> "Line":
        """The same line without the points at which it does not bend."""
        bends = np.abs(np.diff(np.arctan2(np.diff(self.y), np.diff(self.x)))) > 1e-9
        keep = np.concatenate([[True], bends, [True]])
        return Line(self.x[keep], self.y[keep])


def distinct(values: Floats) -> Floats:
    """Sorted, without values that differ only by rounding."""
    ordered = np.sort(values)
    return ordered[np.diff(ordered, prepend=-np.inf) > 1e-9]


@dataclass(frozen=True)
class Soil:
    """A layer. The first has no `top`: it starts at the ground. `ru` overrides the water table."""

    unit_weight_kn_m3: float
    cohesion_kpa: float
    friction_angle_deg: float
    top: Line | None = None
    ru: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Load:
    """A vertical pressure on the ground, per horizontal metre."""

    from_x_m: float
    to_x_m: float
    pressure_kpa: float


@dataclass(frozen=True, eq=False)
class Section:
    """Soils are listed from the top down. No slip surface goes below `base_m`.

    With a `footing`, the underside of a wall, a search tries only slips that pass below all of it.
    """

    ground: Line
    soils: tuple[Soil, ...]
    base_m: float
    water: Line | None = None
    loads: tuple[Load, ...] = ()
    kh: float = 0.0
    footing: Line | None = None

    @cached_property
    def tops(self) -> tuple[Line, ...]:
        """The top of each soil, kept below the ground and the tops above it."""
        tops = [self.ground]
        for soil in self.soils[1:]:
            tops.append(tops[-1] if soil.top is None else tops[-1].lower_of(soil.top))
        return tuple(tops)

    @cached_property
    def breaks(self) -> Floats:
        """Where a slice must have an edge on any circle: bends in the ground, ends of loads."""
        ends = [x for load in self.loads for x in (load.from_x_m, load.to_x_m)]
        x = distinct(np.append(self.ground.x, ends))
        inside: Floats = x[(x > self.ground.x[0]) & (x < self.ground.x[-1])]
        return inside

    @cached_property
    def outcrops(self) -> Floats:
        """Where a layer boundary meets the ground."""
        found = [np.empty(0)]
        for top in self.tops[1:]:
            x = self.ground.stations_with(top)
            buried = np.pad(self.ground.at(x) - top.at(x) > COINCIDENT_M, 1)
            found.append(x[~buried[1:-1] & (buried[:-2] | buried[2:])])
        return distinct(np.concatenate(found))
