"""The states in which a barrier is checked (barrier report, 2.1 and 5.1)."""

from math import ceil
from typing import NamedTuple

from design.methods.barrier.inputs import (
    MOST_SURGES,
    STRENGTH_FACTOR,
    TERMINAL_STRENGTH_FACTOR,
    Barrier,
)
from design.methods.frame import Text, say


class Scenario(NamedTuple):
    name: Text
    static_m: float
    surge_m: float
    debris_kn_m: float
    boulder_kn_m: float
    drag_kn_m: float
    strength_factor: float
    active: float
    passive: float


def entered_scenario(barrier: Barrier) -> Scenario:
    return Scenario(
        say("As entered"),
        barrier.static_debris_depth_m,
        barrier.debris_thickness_m,
        barrier.debris_force_kn_m,
        barrier.boulder_force_kn_m,
        barrier.drag_force_kn_m,
        barrier.strength_factor,
        barrier.active_coefficient,
        barrier.passive_coefficient,
    )


def design_scenarios(barrier: Barrier) -> list[Scenario]:
    """Filling, a blow at the crest and overtopping; none without the wall's height and a force.

    Every surge strikes with the force of the first, boulders included.
    """
    wall, surge = barrier.wall_height_m, barrier.debris_thickness_m
    if not (wall and barrier.debris_force_kn_m):
        return []
    impact = entered_scenario(barrier)._replace(drag_kn_m=0.0)
    if barrier.scenarios == "one":  # The factor entered may be the lower one of a terminal barrier.
        impact = impact._replace(strength_factor=max(impact.strength_factor, STRENGTH_FACTOR))
    last = max((barrier.retained_height_m or wall) - surge, 0)
    depths = [*(i * surge for i in range(min(ceil(last / surge - 1e-9), MOST_SURGES))), last]
    filling = [
        impact._replace(name=say("Surge {number}", number=i), static_m=depth)
        for i, depth in enumerate(depths, 1)
    ]
    if barrier.terminal:
        active, passive = barrier.crest_active_coefficient, barrier.crest_passive_coefficient
        impact = impact._replace(
            strength_factor=TERMINAL_STRENGTH_FACTOR,
            active=impact.active if active is None else active,
            passive=impact.passive if passive is None else passive,
        )
    crest = impact._replace(name=say("Impact at the crest"), static_m=max(wall - surge, 0))
    overtopping = impact._replace(
        name=say("Overtopping"),
        static_m=barrier.overflow_static_depth_m or wall,
        surge_m=barrier.overflow_thickness_m or surge,
        debris_kn_m=0.0,
        boulder_kn_m=0.0,
        drag_kn_m=barrier.drag_force_kn_m,
    )
    return [*filling, crest, overtopping]
