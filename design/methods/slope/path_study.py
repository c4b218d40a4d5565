"""The questions of `study`, asked of one given polyline or over all of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from design.methods.slope.equilibrium import (
    FACTOR_OF_SAFETY,
    Analysis,
    Measure,
    or_janbu,
    shortfall,
)
from design.methods.slope.path_search import PathSearch, PathTrials
from design.methods.slope.paths import Paths, buried
from design.methods.slope.section import Floats, Line, Section
from design.methods.slope.slices import Slices, cut_paths
from design.methods.slope.slip import Slip
from design.methods.slope.study import Study, remembered

ON_GROUND_M = 0.01
_FINALISTS = 30


@dataclass(frozen=True)
class PathStudy:
    """A section with Spencer's, Morgenstern and Price's or Janbu's method. No `path`: a search."""

    section: Section
    analysis: Analysis
    slices: int = 50
    min_depth_m: float = 0.0
    path: Line | None = None

    @classmethod
    def like(cls, study: Study, path: Line | None = None) -> "PathStudy":
        """Spencer's method stands in for those that hold only for circles."""
        analysis = "spencer" if study.analysis in ("ordinary", "bishop") else study.analysis
        return cls(study.section, analysis, study.slices, study.min_depth_m, path)

    @property
    def is_given(self) -> bool:
        return self.path is not None

    @cached_property
    def critical(self) -> Slip | None:
        """The slip with the least factor; None if no path has one."""
        if self.path:
            return self._given(self.path)
        return self._first(self._trials, self._factor)

    @cached_property
    def fs(self) -> float | None:
        return self.critical.fs(self.analysis) if self.critical else None

    @cached_property
    def settled(self) -> "PathStudy":
        """This study, or Janbu's where its own method can't solve the critical slip."""
        if self.critical and self.fs is None and self.analysis != "janbu":
            return replace(self, analysis="janbu")
        return self

    def neediest(self, target_fs: float) -> Slip | None:
        """The slip that needs most force to reach the target; None if none needs any."""
        if self.fs is None or self.fs >= target_fs:
            return None
        slips = [self.critical]
        if not self.path:
            slips.append(self._first(self._needy_trials(target_fs), self._surplus(target_fs)))
        return max(
            filter(None, slips), key=lambda slip: slip.required_force_kn_m(self.analysis, target_fs)
        )

    def failing(self, target_fs: float) -> Paths | None:
        """The slips met that miss the target, or the largest of them if there are many."""
        if self.critical is None or self.fs is None or self.fs >= target_fs:
            return None
        if self.path:
            return Paths.of(self.critical.outline)
        needy = self._needy_trials(target_fs)
        paths = Paths.joined(
            [
                self._trials.paths[self._trials.values < max(target_fs, self._trials.values[1])],
                needy.paths[needy.values < 0],
            ]
        )
        return buried(self.section, paths[:: len(paths) // 2000 + 1], 1)

    def rivals(self) -> list[Slip]:
        """The critical slip, and the best found from each other start."""
        if self.path:
            return [self.critical] if self.critical else []
        others = (self._slip(self._trials.paths[[row]]) for row in self._trials.leaders)
        return [*filter(None, [self.critical]), *others]

    @property
    def _factor(self) -> Measure:
        measure = FACTOR_OF_SAFETY[self.analysis]
        return measure if self.analysis == "janbu" else or_janbu(measure)

    def _surplus(self, target_fs: float) -> Measure:
        def surplus(slices: Slices) -> Floats:
            return -shortfall(slices, self.analysis, target_fs)

        return surplus

    @cached_property
    def _search(self) -> PathSearch:
        return PathSearch(self.section, min_depth_m=self.min_depth_m)

    @cached_property
    def _trials(self) -> PathTrials:
        circle = remembered(Study(self.section, "bishop", self.slices, self.min_depth_m)).critical
        return self._search.minimise(self._factor, [circle.arc.outline()] if circle else [])

    @cached_property
    def _trials_by_target(self) -> dict[float, PathTrials]:
        return {}

    def _needy_trials(self, target_fs: float) -> PathTrials:
        assert self.critical
        known = self._trials_by_target
        if target_fs not in known:
            search = PathSearch(self.section, min_depth_m=self.min_depth_m, rounds=20)
            known[target_fs] = search.minimise(self._surplus(target_fs), [self.critical.outline])
        return known[target_fs]

    def _first(self, trials: PathTrials, measure: Measure) -> Slip | None:
        """The best of the leading trials, once they are cut into the full number of slices."""
        rows = sorted({*range(min(_FINALISTS, len(trials.values))), *trials.leaders})
        if not rows:
            return None
        paths = trials.paths[rows]
        values = measure(cut_paths(self.section, buried(self.section, paths, self.slices)))
        return self._slip(paths[[int(np.nan_to_num(values, nan=np.inf).argmin())]])

    def _slip(self, path: Paths) -> Slip:
        return Slip(self.section, cut_paths(self.section, buried(self.section, path, self.slices)))

    def _given(self, path: Line) -> Slip | None:
        """A toe that stops underground goes straight on. It must then come out in the section."""
        ground = self.section.ground
        toe = 0 if ground.level_at(path.x[0]) <= ground.level_at(path.x[-1]) else -1
        x, y = path.x.copy(), path.y.copy()
        if ground.level_at(x[toe]) - y[toe] > ON_GROUND_M:
            slope = (np.diff(y) / np.diff(x))[toe]
            x[toe], y[toe] = ground.x[toe], y[toe] + slope * (ground.x[toe] - x[toe])
        inside = np.unique(np.clip(x, ground.x[0], ground.x[-1]))
        if len(inside) < 2:
            return None
        slip = self._slip(Paths.of(Line(inside, Line(x, y).at(inside))))
        edges, levels = slip.slices.edges[:, 0], slip.slices.levels[:, 0]
        comes_out = ground.level_at(edges[toe]) - levels[toe] <= ON_GROUND_M
        above_base = levels.min() >= self.section.base_m - ON_GROUND_M
        return slip if comes_out and above_base and slip.depth_m > ON_GROUND_M else None
