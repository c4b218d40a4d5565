"""Hands a slope's drains over to `horizontal-drains`."""

from design.methods.frame import Output
from design.methods.horizontal_drains import LEAST_PENETRATION_M, LEAST_RISE_DEG
from design.methods.slope.inputs import Drains
from design.methods.slope.reach import distance_to
from design.methods.slope.remedies import Hole
from design.methods.slope.slip import Slip

LAYOUT = {
    "distance_to_slip_m": Output("Distance along a drain to the slip", "m"),
    "penetration_m": Output("Length of a drain beyond the slip", "m"),
    "least_length_m": Output("Length of the drains analysed", "m"),
    "tip_spacing_m": Output("Spacing of the drains analysed", "m"),
    "inclination_deg": Output("Rise of the drains", "°"),
}
"""The slope's outputs `drain_…`, by the input of `horizontal-drains` that each fills."""


def drain_layout(drains: Drains, hole: Hole, slip: Slip) -> dict[str, float]:
    """Holes that pass the slip as the guide asks, and are no shorter than those analysed.

    Where they cross no slip they are taken to end just beyond an aquifer.
    """
    rise = max(drains.inclination_deg, LEAST_RISE_DEG)
    distance = distance_to(slip.outline, hole.outlet, rise, hole.inward)
    distance = drains.length_m - LEAST_PENETRATION_M if distance is None else distance
    distance = round(min(max(distance, drains.length_m - 30, 1.0), 150.0), 2)
    return {
        "distance_to_slip_m": distance,
        "penetration_m": min(max(drains.length_m - distance, LEAST_PENETRATION_M), 30.0),
        "least_length_m": drains.length_m,
        "tip_spacing_m": drains.spacing_m,
        "inclination_deg": rise,
    }
