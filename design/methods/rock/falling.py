"""Many rocks as point masses that fly, bounce and slide over one ground line.

All rocks take a step together: to their next impact, or to the end of the stretch that they are
over. So a step costs the same however many stretches there are, and every rock that passes a
point of the ground line is seen there.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from design.methods.slope.section import Floats

Indices = NDArray[np.intp]

GRAVITY = 9.80665
SLIDES_BELOW_M_S = 0.1  # Of speed across the ground.
HALVED_AT_M_S = 9.144  # The normal speed that halves the normal restitution.
NORMAL_SCATTER, TANGENTIAL_SCATTER = 0.25, 0.05  # Each way, as shares of the coefficient.
MOST_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Ground:
    """Points from left to right, and the surface of each stretch between them."""

    x: Floats
    y: Floats
    normal: Floats
    tangential: Floats
    friction: Floats  # A tangent.
    roughness: Floats  # The tangent of the greatest turn of the surface at an impact.

    def stretch_at(self, x: Floats) -> Indices:
        return np.clip(np.searchsorted(self.x, x, "right") - 1, 0, len(self.x) - 2)

    def level(self, x: Floats | float) -> Floats:
        return np.asarray(np.interp(x, self.x, self.y))

    def with_points(self, offsets: list[float]) -> "Ground":
        """The same ground, with points also at these offsets."""
        x = np.union1d(self.x, np.clip(offsets, self.x[0], self.x[-1]))
        of = self.stretch_at(x[:-1])
        surfaces = self.normal[of], self.tangential[of], self.friction[of], self.roughness[of]
        return Ground(x, self.level(x), *surfaces)


class Moment(NamedTuple):
    """A rock at the start of a step."""

    x: float
    y: float
    vx: float
    vy: float
    flight_s: float  # 0 if it slides.
    lands: bool


@dataclass(frozen=True, eq=False)
class Falls:
    """By point and rock: how it first passed towards the road. NaN where it never did."""

    ground: Ground
    heights_m: Floats
    speeds_squared: Floats
    ends_m: Floats  # Where each rock stopped, or left the ground line.
    is_restless: NDArray[np.bool_]  # It still moved after `MOST_STEPS`.
    traces: list[list[Moment]] = field(default_factory=list)

    def passing(self, offset_m: float) -> tuple[Floats, Floats]:
        point = np.abs(self.ground.x - offset_m).argmin()
        return self.heights_m[point], self.speeds_squared[point]


class _Rocks:
    """Those that still move. `h` is the height above the ground, so none can pass through it."""

    def __init__(self, ground: Ground, start: Floats) -> None:
        self.x, y, self.vx, self.vy = start.copy()
        self.h = np.maximum(y - ground.level(self.x), 0)
        self.number, self.stretch = np.arange(len(y)), ground.stretch_at(self.x)

    def keep(self, kept: Indices) -> None:
        for name, values in vars(self).items():
            setattr(self, name, values.take(kept))


class Slope:
    def __init__(self, ground: Ground, scatter: float, seed: int) -> None:
        self.ground, self.scatter = ground, scatter
        self.gradient = np.diff(ground.y) / np.diff(ground.x)
        self.cos = 1 / np.hypot(1, self.gradient)
        self.sin = self.gradient * self.cos
        # Unlike `default_rng`, this generator gives the same numbers in every release of NumPy.
        self.random = np.random.RandomState(seed)

    def release(self, start: Floats, towards: int, traced: int) -> Falls:
        """Follow rocks from rows of x, y, vx and vy, and trace the first `traced` of them."""
        ground, rocks, count = self.ground, _Rocks(self.ground, start), start.shape[1]
        heights, speeds = np.full((2, len(ground.x), count), np.nan)
        falls = Falls(ground, heights, speeds, rocks.x.copy(), np.zeros(count, bool))
        falls.traces.extend([] for _rock in range(min(traced, count)))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for _step in range(MOST_STEPS):
                self._step(rocks, falls, towards)
                if not len(rocks.x):
                    return falls
        falls.is_restless[rocks.number], falls.ends_m[rocks.number] = True, rocks.x
        return falls

    def _step(self, rocks: _Rocks, falls: Falls, towards: int) -> None:
        x, h, vx, vy, stretch = rocks.x, rocks.h, rocks.vx, rocks.vy, rocks.stretch
        rising = vy - self.gradient.take(stretch) * vx
        slides = (h == 0) & (np.abs(rising) * self.cos.take(stretch) < SLIDES_BELOW_M_S)
        goes_right = vx > 0
        to_land = (rising + np.sqrt(rising * rising + 2 * GRAVITY * h)) / GRAVITY
        to_leave = np.abs((self.ground.x.take(stretch + goes_right) - x) / vx)
        leaves = (to_leave < to_land) & ~slides
        lands = ~(leaves | slides)
        time = np.fmin(to_leave, to_land) * ~slides
        self._trace(rocks, falls, time, lands)
        x += vx * time
        h += (rising - GRAVITY / 2 * time) * time
        np.maximum(h * leaves, 0, out=h)
        vy -= GRAVITY * time
        self._bounce(rocks, np.flatnonzero(lands))
        has_ended = np.zeros(len(x), bool)
        if len(sliding := np.flatnonzero(slides)):
            goes_right[sliding], leaves[sliding], has_ended[sliding] = self._slide(rocks, sliding)

        leaving = np.flatnonzero(leaves)
        right = goes_right.take(leaving)
        point = stretch.take(leaving) + right
        x[leaving], stretch[leaving] = self.ground.x.take(point), point + right - 1
        has_ended[leaving] |= (point == 0) | (point == len(self.ground.x) - 1)
        cell = point * len(falls.ends_m) + rocks.number.take(leaving)
        is_first = (right == (towards > 0)) & np.isnan(falls.heights_m.take(cell))
        cell, seen = cell[is_first], leaving[is_first]
        falls.heights_m.put(cell, h.take(seen))
        falls.speeds_squared.put(cell, vx.take(seen) ** 2 + vy.take(seen) ** 2)
        if has_ended.any():
            falls.ends_m[rocks.number[has_ended]] = x[has_ended]
            rocks.keep(np.flatnonzero(~has_ended))

    def _bounce(self, rocks: _Rocks, landed: Indices) -> None:
        ground, stretch = self.ground, rocks.stretch.take(landed)
        vx, vy = rocks.vx.take(landed), rocks.vy.take(landed)
        cos, sin = self.cos.take(stretch), self.sin.take(stretch)
        along, across = vx * cos + vy * sin, vy * cos - vx * sin
        normal, tangential = ground.normal.take(stretch), ground.tangential.take(stretch)
        if self.scatter:
            draws = self.random.uniform(-self.scatter, self.scatter, (3, len(landed)))
            tilt = ground.roughness.take(stretch) * draws[0]
            along, across = along + across * tilt, across - along * tilt
            stretched = 1 + tilt * tilt  # Turning there and back has scaled the speed by this.
            normal *= (1 + NORMAL_SCATTER * draws[1]) / (
                1 + across * across / (stretched * HALVED_AT_M_S**2)
            )
            along *= np.minimum(1, tangential * (1 + TANGENTIAL_SCATTER * draws[2])) / stretched
            across = np.abs(across) * np.minimum(1, normal) / stretched
            along, across = along - across * tilt, np.abs(across + along * tilt)
        else:
            along, across = along * tangential, np.abs(across) * normal
        rocks.vx[landed], rocks.vy[landed] = along * cos - across * sin, along * sin + across * cos

    def _slide(self, rocks: _Rocks, sliding: Indices) -> tuple[NDArray[np.bool_], ...]:
        """Slide to a halt or to the stretch's end. Say which go right, leave it, and rest."""
        stretch, x = rocks.stretch.take(sliding), rocks.x.take(sliding)
        cos, sin = self.cos.take(stretch), self.sin.take(stretch)
        speed = rocks.vx.take(sliding) * cos + rocks.vy.take(sliding) * sin
        way = np.where(speed == 0, np.where(sin < 0, 1, -1), np.sign(speed))
        grip, right = self.ground.friction.take(stretch) * cos, way > 0
        braking = 2 * GRAVITY * (way * sin + grip)
        left = speed**2 - braking * np.abs(self.ground.x.take(stretch + right) - x) / cos
        is_held = np.abs(sin) <= grip
        leaves = (left > 0) | ((speed == 0) & ~is_held)
        halt = np.where(leaves | (speed == 0), 0, speed**2 / braking)
        speed = way * np.sqrt(np.maximum(left, 0))
        rocks.x[sliding] = x + way * cos * halt
        rocks.vx[sliding], rocks.vy[sliding] = speed * cos, speed * sin
        climbs = way * self.sin.take(stretch + 2 * right - 1, mode="clip") > 0
        in_hollow = climbs & (way * sin <= 0) & (np.abs(speed) < SLIDES_BELOW_M_S)
        return right, leaves, np.where(leaves, in_hollow, is_held)

    def _trace(self, rocks: _Rocks, falls: Falls, flight: Floats, lands: NDArray[np.bool_]) -> None:
        if count := int(rocks.number.searchsorted(len(falls.traces))):
            y = self.ground.level(rocks.x[:count]) + rocks.h[:count]
            columns = rocks.number, rocks.x, y, rocks.vx, rocks.vy, flight, lands
            for number, *moment in zip(*(each[:count].tolist() for each in columns), strict=True):
                falls.traces[number].append(Moment(*moment))
