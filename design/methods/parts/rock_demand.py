"""The demand that rockfall protection takes from the `rockfall` method."""

from typing import Any

from design.methods.frame import number


def rock_energy() -> Any:
    help = "From the rockfall method."
    return number("Energy of the rock", "E", "kJ", 0, 500_000, group="Rock", help=help)
