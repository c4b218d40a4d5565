"""The lowest factor of a section in one call, for methods that stand a structure in a slope."""

from dataclasses import replace
from typing import NamedTuple

from design.methods.slope.path_study import PathStudy
from design.methods.slope.section import Line, Section
from design.methods.slope.study import Study, remembered


class Lowest(NamedTuple):
    fs: float
    slip: Line


def lowest_slip(
    section: Section,
    *,
    wet: bool = True,
    kh: float | None = None,
    min_depth_m: float = 0.5,
    noncircular: bool = False,
) -> Lowest | None:
    """The least factor by Bishop's method, and its slip; None if no slip can form.

    `wet=False` leaves out the water table and every `ru`. `kh` replaces the section's own.
    `noncircular` also searches polylines, by Spencer's method, and takes several times as long.
    """
    if not wet:
        soils = tuple(replace(soil, ru=None) for soil in section.soils)
        section = replace(section, water=None, soils=soils)
    if kh is not None:
        section = replace(section, kh=kh)
    circles = remembered(Study(section, "bishop", slices=30, min_depth_m=min_depth_m))
    studies: list[Study | PathStudy] = [circles]
    if noncircular:
        studies.append(PathStudy.like(circles).settled)
    found = [Lowest(s.fs, s.critical.outline) for s in studies if s.critical and s.fs is not None]
    return min(found, key=lambda each: each.fs, default=None)
