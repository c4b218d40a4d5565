"""Active thrust of dry cohesionless fill (road guide 6.2.3)."""

from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from design.methods.frame import Point
from design.methods.parts.maths import atan, cos, sin, tan

WEDGE_STEP_DEG = 0.05


def rankine_ka(friction_deg: float) -> float:
    """Ka = (1 − sin φ) / (1 + sin φ), for level fill behind a smooth vertical back.

    >>> round(rankine_ka(30), 4)
    0.3333
    """
    return (1 - sin(friction_deg)) / (1 + sin(friction_deg))


def coulomb_ka(
    *, friction_deg: float, wall_friction_deg: float, back_deg: float, slope_deg: float
) -> float:
    """Equation 6.2.3.2, for an endless slope. `back_deg` is positive where fill rests on the back.

    >>> round(coulomb_ka(friction_deg=30, wall_friction_deg=20, back_deg=0, slope_deg=0), 3)
    0.297
    """
    lean = cos(back_deg + wall_friction_deg)
    root = sqrt(
        sin(friction_deg + wall_friction_deg)
        * sin(friction_deg - slope_deg)
        / (lean * cos(back_deg - slope_deg))
    )
    return cos(friction_deg - back_deg) ** 2 / (cos(back_deg) ** 2 * lean * (1 + root) ** 2)


class Wedge(NamedTuple):
    thrust_kn_m: float
    angle_deg: float
    weight_kn_m: float  # With the surcharge on it.
    outcrop: Point  # Where the plane meets the ground, from the top of the back.


@lru_cache(maxsize=256)
def worst_wedge(
    *,
    height_m: float,
    back_batter: float,
    slope_deg: float,
    rise_m: float,
    unit_weight_kn_m3: float,
    surcharge_kpa: float,
    friction_deg: float,
    wall_friction_deg: float,
    kh: float,
) -> Wedge:
    """The plane through the heel that gives most thrust.

    The ground climbs at `slope_deg` by `rise_m`, then runs level under the surcharge.
    With α = atan(batter) and θ = atan(kh), which must leave θ < φ and α + δ + θ < 90°:
        P(ω) = W sin(ω − φ + θ) / (cos θ cos(ω − φ − α − δ))
    """
    back, quake = atan(back_batter), atan(kh)
    heel_x = back_batter * height_m
    brow_x = rise_m / tan(slope_deg) if rise_m else 0.0
    flattest, steepest = friction_deg - quake, 90 + back
    angles = np.linspace(flattest, steepest, round((steepest - flattest) / WEDGE_STEP_DEG))[1:-1]
    cot = 1 / np.tan(np.radians(angles))

    x = heel_x + (height_m + rise_m) * cot
    y = np.full_like(x, rise_m)
    on_slope = x < brow_x
    x[on_slope] = (heel_x + height_m * cot[on_slope]) / (1 - tan(slope_deg) * cot[on_slope])
    y[on_slope] = x[on_slope] * tan(slope_deg)
    level = np.maximum(x - brow_x, 0)
    area = (heel_x * y + height_m * x + level * rise_m) / 2
    weight = unit_weight_kn_m3 * area + surcharge_kpa * level
    thrust = (
        weight
        * np.sin(np.radians(angles - flattest))
        / (cos(quake) * np.cos(np.radians(angles - friction_deg - back - wall_friction_deg)))
    )
    i = int(np.argmax(thrust))
    return Wedge(float(thrust[i]), float(angles[i]), float(weight[i]), (float(x[i]), float(y[i])))
