"""Active thrust of cohesionless fill (road guide 6.2.3)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.methods.frame import Point
from design.methods.parts.maths import GRAVITY, atan, cos, sin, tan

WEDGE_STEP_DEG = 0.05
ENDLESS_M = 1e5


def rankine_ka(friction_deg: float) -> float:
    """Ka = (1 − sin φ) / (1 + sin φ), for level fill behind a smooth vertical back.

    >>> round(rankine_ka(30), 4)
    0.3333
    """
    return (1 - sin(friction_deg)) / (1 + sin(friction_deg))


class Backfill(NamedTuple):
    """The soil behind a plane back. It climbs at `slope_deg` by `rise_m`, and then runs level."""

    height_m: float
    batter: float  # Positive where the fill rests on the back.
    slope_deg: float
    rise_m: float
    unit_weight_kn_m3: float
    friction_deg: float
    wall_friction_deg: float
    loads_slope: bool  # Otherwise a surcharge lies on the level ground only.


class Wedge(NamedTuple):
    thrust_kn_m: float
    angle_deg: float
    weight_kn_m: float  # With the surcharge on it, and less its buoyancy.
    outcrop: Point  # Where the plane meets the ground, from the top of the back.


@lru_cache(maxsize=8192)
def worst_wedge(
    fill: Backfill, surcharge_kpa: float = 0.0, kh: float = 0.0, water_m: float = 0.0
) -> Wedge:
    """The plane through the heel that gives most thrust, leaving out that of the water itself.

    With α = atan(batter) and θ = atan(kh), which must leave θ < φ and α + δ + θ < 90°:
        P(ω) = W sin(ω − φ + θ) / (cos θ cos(ω − φ − α − δ))

    >>> round(worst_wedge(Backfill(4, 0, 0, 0, 18, 30, 0, True)).thrust_kn_m, 2)  # γ H² / 6
    48.0
    """
    height, rise, grade = fill.height_m, min(fill.rise_m, ENDLESS_M), tan(fill.slope_deg)
    back, quake = atan(fill.batter), atan(kh)
    heel_x, brow_x = fill.batter * height, rise / grade if rise else 0.0
    flattest, steepest = fill.friction_deg - quake, 90 + back
    count = round((steepest - flattest) / WEDGE_STEP_DEG)
    if count < 3:  # The back lies on a slope that stands by friction.
        return Wedge(0.0, steepest, 0.0, (0.0, 0.0))
    angles = np.radians(np.linspace(flattest, steepest, count)[1:-1])
    cot = 1 / np.tan(angles)

    x = heel_x + (height + rise) * cot
    y = np.full_like(x, rise)
    on_slope = x < brow_x
    x[on_slope] = (heel_x + height * cot[on_slope]) / (1 - grade * cot[on_slope])
    y[on_slope] = x[on_slope] * grade
    level = np.maximum(x - brow_x, 0)
    area = (heel_x * y + height * x + level * rise) / 2
    weight = fill.unit_weight_kn_m3 * area + surcharge_kpa * (x if fill.loads_slope else level)
    weight -= GRAVITY * water_m**2 * (fill.batter + cot) / 2
    lean = np.radians(fill.friction_deg + back + fill.wall_friction_deg)
    thrust = weight * np.sin(angles - np.radians(flattest)) / (cos(quake) * np.cos(angles - lean))
    i = int(np.argmax(thrust))
    outcrop = float(x[i]), float(y[i])
    return Wedge(float(thrust[i]), float(np.degrees(angles[i])), float(weight[i]), outcrop)


def centroid_height_m(fill: Backfill) -> float:
    """Of the soil's pressure: ∫ P(z) dz / P(H), by Simpson's rule. H/3 unless the slope ends."""
    height, whole = fill.height_m, worst_wedge(fill).thrust_kn_m
    if not whole or not 0 < fill.rise_m < ENDLESS_M:
        return height / 3
    upper = [worst_wedge(fill._replace(height_m=height * i / 4)).thrust_kn_m for i in (1, 2, 3)]
    mean = (4 * upper[0] + 2 * upper[1] + 4 * upper[2] + whole) / 12
    return height * max(mean / whole, 1 / 3)
