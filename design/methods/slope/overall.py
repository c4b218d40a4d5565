"""The lowest factor of a section in one call, for methods that stand a structure in a slope."""

from dataclasses import replace
from typing import NamedTuple

from design.methods.slope.section import Line, Section
from design.methods.slope.study import Study


class Lowest(NamedTuple):
    fs: float
    slip: Line


def lowest_slip(
    section: Section, *, wet: bool = True, kh: float | None = None, min_depth_m: float = 0.5
) -> Lowest | None:
    """The least factor by Bishop's method, and its slip; None if no slip can form.

    `wet=False` leaves out the water table and every `ru`. `kh` replaces the section's own.
    """
    if not wet:
        soils = tuple(replace(soil, ru=None) for soil in section.soils)
        section = replace(section, water=None, soils=soils)
    if kh is not None:
        section = replace(section, kh=kh)
    study = Study(section, "bishop", slices=30, min_depth_m=min_depth_m)
    if study.critical is None or study.fs is None:
        return None
    return Lowest(study.fs, study.critical.arc.outline())
