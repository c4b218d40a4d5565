"""How far a drill hole runs before it has left a slip behind."""

from math import cos, radians, sin

import numpy as np

from design.methods.frame import Point
from design.methods.slope.section import Line


def distance_to(slip: Line, start: Point, rise_deg: float, inward: float) -> float | None:
    """The length of a straight hole at its last crossing of a slip; None if it crosses none.

    `inward` is 1 where the hill lies to the right, and −1 to the left. The slip's head goes on
    straight up, as a crack does.
    """
    points = slip.x + 1j * slip.y
    points = points if inward > 0 else points[::-1]
    points = np.append(points, points[-1] + 1e4j)
    heading = complex(inward * cos(radians(rise_deg)), sin(radians(rise_deg)))
    local = (points - complex(*start)) / heading
    before, after = local[:-1], local[1:]
    cuts = (before.imag * after.imag <= 0) & (before.imag != after.imag)
    before, after = before[cuts], after[cuts]
    lengths = (before + (after - before) * before.imag / (before.imag - after.imag)).real
    return float(lengths.max()) if (lengths > 1e-3).any() else None


def inward_of(line: Line) -> float:
    """1 if a face or a slip rises to the right, and −1 if to the left."""
    return 1.0 if line.y[-1] >= line.y[0] else -1.0


def points_up(face: Line, distances_m: list[float]) -> list[Point]:
    """Points at distances up a face from its foot. Any beyond its top are left out."""
    points = (face.x + 1j * face.y)[:: int(inward_of(face))]
    along = np.append(0, np.abs(np.diff(points)).cumsum())
    found = np.interp([each for each in distances_m if each <= along[-1]], along, points)
    return [(float(point.real), float(point.imag)) for point in found]
