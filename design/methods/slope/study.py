"""The questions an engineer asks of a section, on one given circle or over all of them."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar, cast

import numpy as np

from design.methods.slope.arcs import Arcs, arcs_of_circle
from design.methods.slope.equilibrium import (
    FACTOR_OF_SAFETY,
    Analysis,
    Measure,
    bishop,
    measure_arcs,
    shortfall,
)
from design.methods.slope.paths import Paths
from design.methods.slope.search import Search, Trials
from design.methods.slope.section import Floats, Section
from design.methods.slope.slices import Slices
from design.methods.slope.slip import CircularSlip

AnyStudy = TypeVar("AnyStudy")

NEAR_CRITICAL = 0.05
"""Circles whose factor is within this share of the least are near-critical."""


@lru_cache(maxsize=16)
def recent_studies(study: Any) -> Any:
    """The first of equal studies, which keeps what it has found."""
    return study


def remembered(study: AnyStudy) -> AnyStudy:
    """Save searching a section again while a person drags a slip, or tries works on it."""
    return cast(AnyStudy, recent_studies(study))


@dataclass(frozen=True)
class Study:
    """A section with a way to analyse it. `circle` is (x, y, radius); without it, a search."""

    section: Section
    analysis: Analysis
    slices: int = 50
    min_depth_m: float = 0.0
    circle: tuple[float, float, float] | None = None

    @property
    def is_given(self) -> bool:
        return self.circle is not None

    @cached_property
    def critical(self) -> CircularSlip | None:
        """The slip with the least factor; None if no arc has one."""
        if self.circle:
            return self._least_on_circle(FACTOR_OF_SAFETY[self.analysis])
        return self._first(self._trials)

    @cached_property
    def fs(self) -> float | None:
        return self.critical.fs(self.analysis) if self.critical else None

    @cached_property
    def settled(self) -> "Study":
        """This study, or Bishop's where its own method can't solve Bishop's lower circle.

        That is common on steep cuts. The least factor by Spencer, or by Morgenstern and Price, then
        covers only the circles that can be solved, and may be far too high.
        """
        if self.analysis not in ("spencer", "morgenstern-price"):
            return self
        slip = self._least_on_circle(bishop) if self.circle else self._first(self._bishop_trials)
        if slip is None or slip.fs(self.analysis) is not None:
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

    def neediest(self, target_fs: float) -> CircularSlip | None:
        """The slip that needs most force to reach the target; None if none needs any.

        It is seldom the critical one: a deeper slip has a better factor but far more weight.
        """

        def surplus(slices: Slices) -> Floats:
            return -shortfall(slices, self.analysis, target_fs)

        if self.circle:
            slip = self._least_on_circle(surplus)
        else:
            ranked = self._bishop_trials if self.analysis == "spencer" else self._trials
            if not len(ranked.values) or ranked.values[0] >= target_fs:
                return None
            slip = self._first(self._minimum(surplus, target_fs, ranked.points[:1]))
        return slip if slip and slip.required_force_kn_m(self.analysis, target_fs) > 0 else None

    def failing(self, target_fs: float) -> Paths | None:
        """The slips met that miss the target, as polylines. They include the heaviest of all."""
        if self.critical is None or self.fs is None or self.fs >= target_fs:
            return None
        if self.circle:
            return Paths.of(self.critical.outline)

        def lightness(slices: Slices) -> Floats:
            misses = shortfall(slices, self.analysis, target_fs) > 0
            return np.where(misses, -slices.vertical.sum(axis=0), np.nan)

        met = self._trials.points[self._trials.values < target_fs]
        heaviest = self._minimum(lightness, target_fs, met[:1]).points
        points = np.vstack([self._trials.points[:1], met, heaviest])
        arcs = self._search.arcs_at(np.vstack([points[:: len(points) // 2000 + 1], heaviest[:1]]))
        x = np.linspace(arcs.left_x, arcs.right_x, 33)
        return Paths(x, arcs.level_at(x))

    def rivals(self) -> list[CircularSlip]:
        """The critical slip, and the near-critical ones that differ most from it."""
        near = self.near_critical(5)
        others = [self._slip(near[[i]]) for i in range(len(near))] if near else []
        return [self.critical, *others] if self.critical else []

    @cached_property
    def _minima(self) -> dict[tuple[str, float], Trials]:
        return {}

    def _minimum(self, measure: Measure, target_fs: float, starts: Floats) -> Trials:
        """Search for a measure that depends on the target, once."""
        key = measure.__name__, target_fs
        if key not in self._minima:
            self._minima[key] = self._search.minimise(measure, starts)
        return self._minima[key]

    @cached_property
    def _search(self) -> Search:
        return Search(self.section, slices=self.slices, min_depth_m=self.min_depth_m)

    @cached_property
    def _bishop_trials(self) -> Trials:
        return self._search.minimise(bishop)

    @cached_property
    def _trials(self) -> Trials:
        if self.analysis == "bishop":
            return self._bishop_trials
        starts = None if self.analysis == "ordinary" else self._bishop_trials.points[:1]
        return self._search.minimise(FACTOR_OF_SAFETY[self.analysis], starts)

    def _first(self, trials: Trials) -> CircularSlip | None:
        return self._slip(self._search.arcs_at(trials.points[:1])) if len(trials.values) else None

    def _least_on_circle(self, measure: Measure) -> CircularSlip | None:
        assert self.circle
        arcs = arcs_of_circle(self.section, *self.circle)
        values = measure_arcs(self.section, arcs, measure, self.slices)
        return self._slip(arcs[[int(np.nanargmin(values))]]) if np.isfinite(values).any() else None

    def _slip(self, arc: Arcs) -> CircularSlip:
        return CircularSlip.cut(self.section, arc, self.slices)
