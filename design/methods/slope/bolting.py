"""Hands a slip over to `rock-bolts`, which knows one soil, no earthquake and no Bishop."""

from math import asin, atan, ceil, cos, degrees
from typing import Any

import numpy as np

from design.methods.slope.study import Slip

_MOST_WEIGHT_KN_M, _MOST_LENGTH_M, _MOST_SINE, _MOST_SLICES = 5000, 50, 0.99, 100


def equivalent_block(slip: Slip, target_fs: float, force_kn_m: float) -> dict[str, Any]:
    """Inputs of `rock-bolts` for a block on a plane that needs the same force as the slip.

    It has the slip's weight, length, driving term and mean friction. Its cohesion takes up the
    rest of the resistance. A big block is split into equal slices, to keep within their ranges.
    """
    s = slip.slices
    driving, length = float(s.driving[0]), float(s.length.sum())
    weight = max(float(s.vertical.sum()), driving / _MOST_SINE)
    angle = asin(driving / weight)
    uplift = float((s.pore_pressure * s.length).sum())
    normal = max(weight * cos(angle) - uplift, 0.0)
    resistance = max(target_fs * driving - force_kn_m, 0.0)
    friction = float((s.tan_friction * s.vertical).sum() / s.vertical.sum())
    friction = min(friction, resistance / normal) if normal else friction
    count = min(ceil(max(weight / _MOST_WEIGHT_KN_M, length / _MOST_LENGTH_M)), _MOST_SLICES)
    piece = {
        "weight_kn_m": weight / count,
        "base_angle_deg": degrees(angle),
        "base_length_m": length / count,
        "pore_pressure_kpa": uplift / length,
    }
    ends = np.array(slip.ends_x_m)
    chord = float(np.ptp(slip.section.ground.at(ends)) / np.ptp(ends))
    return {
        "slices": [piece] * count,
        "friction_angle_deg": degrees(atan(friction)),
        "cohesion_kpa": max(resistance - normal * friction, 0.0) / length,
        "slip_angle_deg": degrees(atan(chord)),
        "fs_target": target_fs,
    }
