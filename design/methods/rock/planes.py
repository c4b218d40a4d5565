"""Planes and lines in space. The axes point east, north and up, and angles are in degrees."""

from math import asin, atan2, degrees
from typing import NamedTuple

import numpy as np

from design.methods.parts.maths import atan, cos, sin, tan
from design.methods.slope.section import Floats

PARALLEL = 1e-6  # The sine of an angle that counts as none.


class Ray(NamedTuple):
    """A direction, with its plunge below the horizontal."""

    plunge: float
    trend: float

    @property
    def vector(self) -> Floats:
        level = cos(self.plunge)
        return np.array([level * sin(self.trend), level * cos(self.trend), -sin(self.plunge)])


class Plane(NamedTuple):
    dip: float
    direction: float

    @property
    def normal(self) -> Floats:
        """The unit normal that points upwards."""
        return -self.pole.vector

    @property
    def pole(self) -> Ray:
        return Ray(90 - self.dip, (self.direction + 180) % 360)

    def dip_towards(self, trend: float) -> float:
        """The apparent dip, which is negative where the plane rises that way.

        >>> round(Plane(45, 90).dip_towards(150), 2)
        26.57
        """
        return atan(tan(min(self.dip, 90 - 1e-9)) * cos(trend - self.direction))

    def meets(self, other: "Plane") -> Ray | None:
        """The line of intersection, pointing down. Parallel planes have none."""
        line = np.cross(self.normal, other.normal)
        if (length := np.linalg.norm(line)) < PARALLEL:
            return None
        east, north, up = line / length * (-1 if line[2] > 0 else 1)
        return Ray(degrees(asin(min(1, -up))), degrees(atan2(east, north)) % 360)


def between(bearing: float, other: float) -> float:
    """The smaller angle between two bearings.

    >>> between(350, 10)
    20
    """
    return abs((bearing - other + 180) % 360 - 180)
