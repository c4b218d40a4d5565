"""The falls over one section, and what a ditch, a net, a wall and a fence do to them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from design.methods.frame import refuse
from design.methods.parts.maths import GRAVITY, round_up, tan
from design.methods.rock.fall_inputs import SURFACES, Fall, Surface
from design.methods.rock.falling import Falls, Ground, Slope
from design.methods.slope.section import Floats

Mask = NDArray[np.bool_]

BARRIERS = ("wall", "fence")
LEAN_M = 1e-4  # A vertical face leans by this much, so that each offset has one level.
SUNK_M = 0.01  # A start that is less than this below the ground is on it.
START_M_S, UNDER_NET_M_S = 1.5, 2.0
ROLLING_SHARE = 0.1  # Of the linear energy, as in the road guide's 7.2.3.
DESIGN_PERCENTILE = 95
STATIONS = 12  # At which the charts are worked out, besides the ground's own points.
TRACED = 20


def _ground(fall: Fall) -> Ground:
    x, y = np.array(fall.surface_m, float).T
    steps = LEAN_M * np.arange(len(x))
    x = np.where(np.diff(x, prepend=-np.inf) > 0, x, np.maximum.accumulate(x - steps) + steps)
    x = np.maximum.accumulate(x)
    stretches = sorted(fall.surfaces, key=lambda each: each.from_m)
    starts = [each.from_m for each in stretches]
    points = np.union1d(x, np.clip(starts, x[0], x[-1]))
    own = np.searchsorted(x, points[:-1], "right") - 1
    kinds = [SURFACES[each.surface] for each in stretches] or [Surface("", 0, 0, 5)]
    named = np.maximum(np.searchsorted(starts, points[:-1], "right") - 1, 0)
    normal, tangential, rough = np.array([kind[1:] for kind in kinds], float)[named].T
    normal, tangential = (
        np.broadcast_to(given, len(x) - 1)[own] if given else usual
        for given, usual in (
            (fall.normal_restitution, normal),
            (fall.tangential_restitution, tangential),
        )
    )
    if fall.roughness_deg is not None:
        rough[:] = fall.roughness_deg
    friction = np.full(len(own), tan(fall.friction_angle_deg))
    levels = np.interp(points, x, y)
    return Ground(points, levels, normal, tangential, friction, np.tan(np.radians(rough)))


def ditch_ends(fall: Fall) -> tuple[float, float]:
    assert fall.ditch_at_m is not None
    return fall.ditch_at_m - fall.ditch_width_m / 2, fall.ditch_at_m + fall.ditch_width_m / 2


def _dug(fall: Fall, ground: Ground) -> Ground:
    """Cut the ditch below its lower lip, and floor it with soft soil."""
    left, right = ditch_ends(fall)
    inset = min(fall.ditch_depth_m / 2, fall.ditch_width_m / 3)
    x = [left, left + inset, right - inset, right]
    ground, lips = ground.with_points(x), ground.level(np.array([left, right]))
    floor = lips.min() - fall.ditch_depth_m
    dug = np.interp(ground.x, x, [lips[0], floor, floor, lips[1]], np.inf, np.inf)
    is_floor, soil = (ground.x[:-1] >= x[1]) & (ground.x[1:] <= x[2]), SURFACES["soil"]
    return replace(
        ground,
        y=np.minimum(ground.y, dug),
        normal=np.where(is_floor, soil.normal, ground.normal),
        tangential=np.where(is_floor, soil.tangential, ground.tangential),
    )


class Barrier(NamedTuple):
    """A wall or a fence. It holds a rock whose centre is below its top, if it has the energy."""

    kind: str
    at_m: float
    height_m: float
    bounce_m: float | None  # Of the rock's centre, at the design percentile.
    energy_kj: float | None
    arrived: int
    held: int


@dataclass(frozen=True, eq=False)
class Study:
    fall: Fall

    @cached_property
    def natural(self) -> Ground:
        return _ground(self.fall)

    @property
    def mass_kg(self) -> float | None:
        size = self.fall.block_size_m
        return size and size**3 * self.fall.unit_weight_kn_m3 * 1000 / GRAVITY

    @property
    def is_netted(self) -> bool:
        """Whether there is a net, and the blocks are known to be small enough for it."""
        fall = self.fall
        return fall.net_foot_m is not None and (fall.block_size_m or np.inf) <= fall.net_block_m

    def _starts(self) -> Floats:
        fall, ground = self.fall, self.natural
        (x0, y0), starts = fall.start_m, np.empty((4, fall.rocks))
        if (clear := y0 - float(ground.level(x0))) < -SUNK_M:
            message = "The start is below the ground, whose level there is {level} m."
            raise refuse("start_m", message, level=round(y0 - clear, 2))
        starts[0] = np.linspace(*fall.starts_m, fall.rocks)
        starts[1] = ground.level(starts[0]) + clear
        starts[2], starts[3] = fall.start_velocity_m_s or (fall.towards * START_M_S, 0)
        return starts

    def _release(self, ground: Ground, starts: Floats, traced: int) -> Falls:
        fall = self.fall
        asked = [fall.edge_m, fall.at_m, *map(fall.place_of, BARRIERS)]
        end = ground.x[-1 if fall.towards > 0 else 0]
        stations = np.linspace(fall.start_m[0], end, STATIONS + 1)[1:-1].round(2).tolist()
        ground = ground.with_points([x for x in asked if x is not None] + stations)
        # The traced rocks come first, so they are taken from all along the starts.
        order = np.argsort(np.arange(fall.rocks) % max(1, fall.rocks // TRACED), kind="stable")
        slope = Slope(ground, fall.scatter, fall.seed)
        return slope.release(starts[:, order], fall.towards, traced)

    @cached_property
    def falls(self) -> Falls:
        """With the ditch and the net. A wall or a fence changes no path, but ends some."""
        fall, starts, ground = self.fall, self._starts(), self.natural
        if fall.ditch_at_m is not None:
            ground = _dug(fall, ground)
        if self.is_netted and (foot := fall.net_foot_m) is not None:
            stretch = ground.stretch_at(np.array([foot - fall.towards * LEAN_M / 2]))[0]
            run, rise = np.diff(ground.x)[stretch], np.diff(ground.y)[stretch]
            speed = fall.towards * UNDER_NET_M_S / np.hypot(run, rise)
            out = np.array([foot, ground.level(foot), speed * run, speed * rise])
            starts[:, (foot - starts[0]) * fall.towards >= 0] = out[:, None]
        return self._release(ground, starts, TRACED)

    def energies_kj(self, speeds_squared: Floats) -> Floats:
        return speeds_squared * (self.mass_kg or np.nan) * (1 + ROLLING_SHARE) / 2000

    def _on_road(self, falls: Falls) -> Mask:
        """Those that pass its edge. One that never came to rest counts too."""
        assert self.fall.edge_m is not None
        is_beyond = (falls.ends_m - self.fall.edge_m) * self.fall.towards > 0
        return ~np.isnan(falls.passing(self.fall.edge_m)[0]) | is_beyond | falls.is_restless

    def barrier(self, kind: str, at_m: float, is_free: Mask) -> tuple[Barrier, Mask]:
        """Set a wall or a fence against the rocks that are still free, and say which it holds."""
        fall, (heights, speeds) = self.fall, self.falls.passing(at_m)
        centres, energies = heights + (fall.block_size_m or 0) / 2, self.energies_kj(speeds)
        arrives = ~np.isnan(heights) & is_free
        bounce, energy = (percentile(each[arrives]) for each in (centres, energies))
        height = getattr(fall, f"{kind}_height_m") or max(1, round_up(bounce or 0, 0.5))
        energy = getattr(fall, f"{kind}_energy_kj") or (energy and round_up(energy, 1))
        holds = arrives & (centres <= height) & ~(energies > (energy or np.inf))
        counts = int(arrives.sum()), int(holds.sum())
        return Barrier(kind, at_m, height, bounce, energy, *counts), holds

    @cached_property
    def _barring(self) -> tuple[list[Barrier], Floats]:
        """The barriers in the order in which rocks meet them, and where each rock is held."""
        fall, barriers = self.fall, []
        places = {kind: x for kind in BARRIERS if (x := getattr(fall, f"{kind}_at_m")) is not None}
        held_at = np.full(fall.rocks, np.nan)
        for kind in sorted(places, key=lambda kind: places[kind] * fall.towards):
            barrier, holds = self.barrier(kind, places[kind], np.isnan(held_at))
            held_at[holds] = barrier.at_m
            barriers.append(barrier)
        return barriers, held_at

    @property
    def barriers(self) -> list[Barrier]:
        return self._barring[0]

    @property
    def held_at_m(self) -> Floats:
        return self._barring[1]

    def is_free_at(self, offset_m: float) -> Mask:
        """Which rocks no barrier holds short of an offset."""
        return ~((offset_m - self.held_at_m) * self.fall.towards > 0)

    @property
    def reaching(self) -> int:
        assert self.fall.edge_m is not None
        is_free = self.is_free_at(self.fall.edge_m + self.fall.towards * LEAN_M)
        return int((self._on_road(self.falls) & is_free).sum())

    @cached_property
    def reaching_unprotected(self) -> int:
        is_changed = self.fall.ditch_at_m is not None or self.is_netted
        falls = self._release(self.natural, self._starts(), 0) if is_changed else self.falls
        return int(self._on_road(falls).sum())

    def at(self, offset_m: float) -> tuple[Floats, Floats]:
        """The bounces and the squared speeds of the rocks that get to an offset."""
        heights, speeds = self.falls.passing(offset_m)
        arrives = ~np.isnan(heights) & self.is_free_at(offset_m)
        return heights[arrives], speeds[arrives]


def percentile(values: Floats, share: float = DESIGN_PERCENTILE) -> float | None:
    """The value that `share` percent are at or below, or None if there is none to go by."""
    if not len(values) or np.isnan(values[0]):
        return None
    rank = max(0, int(np.ceil(len(values) * share / 100)) - 1)
    return float(np.partition(values, rank)[rank])
