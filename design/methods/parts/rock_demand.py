"""The demand that rockfall protection takes from the `rockfall` method."""

from typing import Any

from design.methods.frame import number

MOST_WALL_ENERGY_KJ = 1000.0  # Ours. Beyond it only a shed will do.


def rock_energy() -> Any:
    help = "From the rockfall method."
    return number("Energy of the rock", "E", "kJ", 0, 500_000, group="Rock", help=help)
