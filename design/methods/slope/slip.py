"""One slip surface in a section."""

from dataclasses import dataclass

import numpy as np

from design.methods.slope.arcs import Arcs
from design.methods.slope.equilibrium import FACTOR_OF_SAFETY, Analysis, shortfall
from design.methods.slope.paths import Paths
from design.methods.slope.section import Floats, Line, Section
from design.methods.slope.slices import Slices, cut_paths, cut_slices


@dataclass(frozen=True, eq=False)
class Slip:
    """A slip of any shape."""

    section: Section
    slices: Slices

    def within(self, section: Section) -> "Slip":
        """The same surface in a section that differs only in its soils."""
        return Slip(section, cut_paths(section, Paths(self.slices.edges, self.slices.levels)))

    @property
    def outline(self) -> Line:
        return Paths(self.slices.edges, self.slices.levels).outline()

    @property
    def ends_x_m(self) -> tuple[float, float]:
        return float(self.slices.edges[0, 0]), float(self.slices.edges[-1, 0])

    @property
    def _depths(self) -> Floats:
        return (self.section.ground.at(self.slices.edges) - self.slices.levels)[:, 0]

    @property
    def depth_m(self) -> float:
        """The greatest vertical depth below the ground."""
        return float(self._depths.max())

    @property
    def crack_depth_m(self) -> float:
        """How far below the ground its head ends."""
        return float(self._depths[[0, -1]].max())

    @property
    def area_m2(self) -> float:
        return float(np.trapezoid(self._depths, self.slices.edges[:, 0]))

    def fs(self, analysis: Analysis) -> float | None:
        """None where the method has no converged solution, or holds only for circles."""
        if analysis in ("ordinary", "bishop") and not self.slices.circular:
            return None
        fs = float(FACTOR_OF_SAFETY[analysis](self.slices)[0])
        return fs if np.isfinite(fs) else None

    def required_force_kn_m(self, analysis: Analysis, target_fs: float) -> float:
        # No shortfall can be computed where m is negative at the target. The factor of such a
        # slip is above the target, so it needs no force.
        return float(np.fmax(shortfall(self.slices, analysis, target_fs)[0], 0))


@dataclass(frozen=True, eq=False)
class CircularSlip(Slip):
    arc: Arcs
    count: int

    @classmethod
    def cut(cls, section: Section, arc: Arcs, count: int) -> "CircularSlip":
        return cls(section, cut_slices(section, arc, count), arc, count)

    def within(self, section: Section) -> "CircularSlip":
        return self.cut(section, self.arc, self.count)

    @property
    def centre(self) -> tuple[float, float]:
        return float(self.arc.centre_x[0]), float(self.arc.centre_y[0])

    @property
    def radius_m(self) -> float:
        return float(self.arc.radius[0])
