"""A slope as it stands, or with works: every slip that was sought in it, and the lowest."""

from dataclasses import dataclass, replace
from functools import cached_property

from design.methods.slope.inputs import Slope
from design.methods.slope.path_study import PathStudy
from design.methods.slope.section import Line, Section
from design.methods.slope.slip import Slip
from design.methods.slope.study import Study, remembered


@dataclass(frozen=True, eq=False)
class Finding:
    """What one study found."""

    study: Study | PathStudy
    slip: Slip
    fs: float
    target_fs: float
    fell_back: bool
    """The method asked for had no solution, so `study` is by another."""

    @classmethod
    def of(cls, asked: Study | PathStudy, target_fs: float) -> "Finding | None":
        study = (asked if asked.is_given else remembered(asked)).settled
        if study.critical is None or study.fs is None:
            return None
        return cls(study, study.critical, study.fs, target_fs, study.analysis != asked.analysis)

    @cached_property
    def neediest(self) -> Slip | None:
        return self.study.neediest(self.target_fs)

    @cached_property
    def force_kn_m(self) -> float:
        slip = self.neediest
        return slip.required_force_kn_m(self.study.analysis, self.target_fs) if slip else 0.0


@dataclass(frozen=True, eq=False)
class Stage:
    """One section in one load case. A finding is None where no such slip forms."""

    slope: Slope
    section: Section
    target_fs: float

    @cached_property
    def given(self) -> Finding | None:
        study, circle, points = self._study(self.section), self.slope.circle, self.slope.slip_m
        if circle:
            study = replace(study, circle=(circle.x_m, circle.y_m, circle.radius_m))
            return Finding.of(study, self.target_fs)
        path = Line.through(points) if points else None
        return Finding.of(PathStudy.like(study, path), self.target_fs) if path else None

    @cached_property
    def circular(self) -> Finding | None:
        return Finding.of(self._study(self.section), self.target_fs)

    @cached_property
    def noncircular(self) -> Finding | None:
        if not self.slope.searches_paths:
            return None
        return Finding.of(PathStudy.like(self._study(self.section)), self.target_fs)

    @cached_property
    def uncracked(self) -> "Stage | None":
        """A crack that is too deep takes away driving weight, so the slope must pass without it."""
        if self.section.crack is None:
            return None
        return replace(self, section=replace(self.section, crack=None))

    @property
    def asked(self) -> Finding | None:
        """The given slip if there is one, and otherwise the critical circle."""
        return self.given if self.slope.circle or self.slope.slip_m else self.circular

    @cached_property
    def findings(self) -> list[Finding]:
        found = [each for each in (self.circular, self.noncircular, self.given) if each]
        return found + (self.uncracked.findings if self.uncracked else [])

    @property
    def lowest(self) -> Finding:
        return min(self.findings, key=lambda each: each.fs)

    @property
    def neediest(self) -> Finding:
        return max(self.findings, key=lambda each: each.force_kn_m)

    def _study(self, section: Section) -> Study:
        return Study(section, self.slope.analysis, self.slope.slices, self.slope.min_depth_m)
