"""The questions an engineer asks of a section, on one given circle or over all of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from design.methods.slope.arcs import Arcs, arcs_of_circle
from design.methods.slope.equilibrium import (
    FACTOR_OF_SAFETY,
    Analysis,
    Measure,
    bishop,
    measure_arcs,
    shortfall,
    spencer,
)
from design.methods.slope.search import Search, Trials
from design.methods.slope.section import Floats, Section
from design.methods.slope.slices import Slices, cut_slices

Strength = Literal["cohesion_kpa", "friction_angle_deg"]

NEAR_CRITICAL = 0.05
"""Circles whose factor is within this share of the least are near-critical."""


@dataclass(frozen=True, eq=False)
class Slip:
    """One arc in a section."""

    section: Section
    arc: Arcs
    slices: Slices

    @property
    def centre(self) -> tuple[float, float]:
        return float(self.arc.centre_x[0]), float(self.arc.centre_y[0])

    @property
    def radius_m(self) -> float:
        return float(self.arc.radius[0])

    @property
    def ends_x_m(self) -> tuple[float, float]:
        return float(self.arc.left_x[0]), float(self.arc.right_x[0])

    @property
    def depth_m(self) -> float:
        """The greatest vertical depth below the ground."""
        edges = self.slices.edges
        return float((self.section.ground.at(edges) - self.arc.level_at(edges)).max())

    @property
    def area_m2(self) -> float:
        edges = self.slices.edges
        depths = self.section.ground.at(edges) - self.arc.level_at(edges)
        return float(np.trapezoid(depths[:, 0], edges[:, 0]))

    def fs(self, analysis: Analysis) -> float | None:
        """None where the method has no converged solution."""
        fs = float(FACTOR_OF_SAFETY[analysis](self.slices)[0])
        return fs if np.isfinite(fs) else None

    def required_force_kn_m(self, analysis: Analysis, target_fs: float) -> float:
        # No shortfall can be computed where Bishop's m is negative at the target. The factor of
        # such a circle is above the target, so it needs no force.
        return float(np.fmax(shortfall(self.slices, analysis, target_fs)[0], 0))


@dataclass(frozen=True, eq=False)
class Study:
    """A section with a way to analyse it. `circle` is (x, y, radius); without it, a search."""

    section: Section
    analysis: Analysis
    slices: int = 50
    min_depth_m: float = 0.0
    circle: tuple[float, float, float] | None = None

    def of(self, section: Section) -> "Study":
        """The same analysis of another section."""
        return replace(self, section=section)

    @cached_property
    def critical(self) -> Slip | None:
        """The slip with the least factor; None if no arc has one."""
        if self.circle:
            return self._least_on_circle(FACTOR_OF_SAFETY[self.analysis])
        return self._first(self._trials)

    @cached_property
    def fs(self) -> float | None:
        return self.critical.fs(self.analysis) if self.critical else None

    @cached_property
    def settled(self) -> "Study":
        """This study, or Bishop's where Spencer's method can't solve Bishop's lower circle.

        That is common on steep cuts. Spencer's least factor then covers only the circles that it
        can solve, and may be far too high.
        """
        if self.analysis != "spencer":
            return self
        slip = self._least_on_circle(bishop) if self.circle else self._first(self._bishop_trials)
        if slip is None or slip.fs("spencer") is not None:
            return self
        fallback = replace(self, analysis="bishop")
        return self if self.fs is not None and self.fs <= (fallback.fs or 0) else fallback

    def near_critical(self, count: int = 10) -> Arcs | None:
        """Near-critical arcs that differ as much as they can from the critical and each other."""
        if self.circle or not self.critical:
            return None
        trials = self._trials
        arcs = self._search.arcs_at(
            trials.points[trials.values <= trials.values[0] * (1 + NEAR_CRITICAL)]
        )
        middle = (arcs.left_x + arcs.right_x) / 2
        shapes = np.stack([arcs.left_x, arcs.right_x, 2 * arcs.level_at(middle)], axis=1)
        apart = np.abs(shapes - shapes[0]).max(axis=1)
        chosen: list[int] = []
        while len(chosen) < count and apart.max() > (shapes[0, 1] - shapes[0, 0]) / 50:
            chosen.append(int(apart.argmax()))
            apart = np.minimum(apart, np.abs(shapes - shapes[chosen[-1]]).max(axis=1))
        return arcs[chosen]

    def neediest(self, target_fs: float) -> Slip | None:
        """The slip that needs most force to reach the target; None if none needs any.

        It is seldom the critical one: a deeper slip has a better factor but far more weight.
        """

        def surplus(slices: Slices) -> Floats:
            return -shortfall(slices, self.analysis, target_fs)

        if self.circle:
            slip = self._least_on_circle(surplus)
        else:
            ranked = self._trials if self.analysis == "ordinary" else self._bishop_trials
            if not len(ranked.values) or ranked.values[0] >= target_fs:
                return None
            slip = self._first(self._search.minimise(surplus, ranked.points[:1]))
        return slip if slip and slip.required_force_kn_m(self.analysis, target_fs) > 0 else None

    def with_strength(self, layer: int, strength: Strength, value: float) -> "Study":
        soils = list(self.section.soils)
        if strength == "cohesion_kpa":
            soils[layer] = replace(soils[layer], cohesion_kpa=value)
        else:
            soils[layer] = replace(soils[layer], friction_angle_deg=value)
        return self.of(replace(self.section, soils=tuple(soils)))

    def back_analyse(self, layer: int, strength: Strength, fs: float, most: float) -> float | None:
        """The strength of one layer, from 0 to `most`, at which the least factor is `fs`.

        The search is run again for every trial value, as the critical circle moves with strength.
        """

        def excess(value: float) -> float | None:
            found = self.with_strength(layer, strength, value).settled.fs
            return None if found is None else found / fs - 1

        return _rising_root(excess, max(getattr(self.section.soils[layer], strength), 1.0), most)

    @cached_property
    def _search(self) -> Search:
        return Search(self.section, slices=self.slices, min_depth_m=self.min_depth_m)

    @cached_property
    def _bishop_trials(self) -> Trials:
        return self._search.minimise(bishop)

    @cached_property
    def _trials(self) -> Trials:
        if self.analysis == "spencer":
            return self._search.minimise(spencer, self._bishop_trials.points[:1])
        if self.analysis == "bishop":
            return self._bishop_trials
        return self._search.minimise(FACTOR_OF_SAFETY[self.analysis])

    def _first(self, trials: Trials) -> Slip | None:
        return self._slip(self._search.arcs_at(trials.points[:1])) if len(trials.values) else None

    def _least_on_circle(self, measure: Measure) -> Slip | None:
        assert self.circle
        arcs = arcs_of_circle(self.section, *self.circle)
        values = measure_arcs(self.section, arcs, measure, self.slices)
        return self._slip(arcs[[int(np.nanargmin(values))]]) if np.isfinite(values).any() else None

    def _slip(self, arc: Arcs) -> Slip:
        return Slip(self.section, arc, cut_slices(self.section, arc, self.slices))


class Stage(NamedTuple):
    """The slope as it stands, or with works."""

    study: Study
    critical: Slip
    fs: float
    neediest: Slip | None
    force_kn_m: float


def _rising_root(
    excess: Callable[[float], float | None], guess: float, most: float
) -> float | None:
    """Where a rising function is within 0.0005 of zero, by false position; None if it never is."""
    below: tuple[float, float] | None = None
    above: tuple[float, float] | None = None
    value, last_side = min(guess, most), 0
    for _ in range(30):
        found = excess(value)
        if found is None:
            return None
        if abs(found) < 5e-4:
            return value
        if (found > 0 and value == 0) or (found < 0 and value == most):
            return None
        side = 1 if found > 0 else -1
        below, above = (below, (value, found)) if found > 0 else ((value, found), above)
        if below is None or above is None:
            value = 0.0 if below is None else min(3 * value, most)
            continue
        if side == last_side:  # The Illinois rule: halve the end that will not move.
            below = (below[0], below[1] / 2) if side > 0 else below
            above = (above[0], above[1] / 2) if side < 0 else above
        value, last_side = below[0] + (above[0] - below[0]) * below[1] / (below[1] - above[1]), side
    return None
