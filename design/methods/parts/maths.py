"""Trigonometry in degrees, as the sources write it, and the constants that methods share."""

import math

GRAVITY = 9.81  # m/s²
STEEL_KG_M3 = 7850.0


def sin(angle_deg: float) -> float:
    return math.sin(math.radians(angle_deg))


def cos(angle_deg: float) -> float:
    return math.cos(math.radians(angle_deg))


def tan(angle_deg: float) -> float:
    return math.tan(math.radians(angle_deg))


def atan(ratio: float) -> float:
    return math.degrees(math.atan(ratio))


def round_up(value: float, step: float) -> float:
    """The next multiple of `step`; a value that is one but for float error stays.

    >>> round_up(0.1 * 3, 0.1), round_up(0.31, 0.1)
    (0.3, 0.4)
    """
    return round(math.ceil(value / step - 1e-9) * step, 9)
