"""Where a road is blocked, and what changed between two such lists."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from maintenance.incidents.choices import Blockage

LEAST_REACH_M = 2  # Stations are rounded when a road is measured again.


class Place(NamedTuple):
    from_m: int
    until_m: int
    kind: str
    state: str


class Turn(NamedTuple):
    place: Place  # With the state that it has come to.
    was: str


def worst(places: Iterable[Place]) -> str:
    states = (each.state for each in places)
    return max(states, key=Blockage.values.index, default=Blockage.OPEN.value)


def _state_at(place: Place, places: Sequence[Place], reach_m: int) -> str:
    reach = max(reach_m, LEAST_REACH_M) if place.from_m == place.until_m else LEAST_REACH_M
    return worst(
        each
        for each in places
        if each.kind == place.kind
        and each.from_m - reach <= place.from_m
        and place.until_m <= each.until_m + reach
    )


def turns(before: Sequence[Place], after: Sequence[Place], reach_m: int) -> list[Turn]:
    """List the places whose state changed.

    Reports within `reach_m` of each other are one place, so neither a second report of a slide nor
    its merging is a change. Nor is a precaution that lies inside another.
    """
    found: list[Turn] = []
    for place in [*after, *before]:
        was, now = (_state_at(place, each, reach_m) for each in (before, after))
        is_listed = _state_at(
            place, [each.place._replace(state=Blockage.CLOSED) for each in found], reach_m
        )
        if was != now and is_listed == Blockage.OPEN:
            found.append(Turn(place._replace(state=now), was))
    return found
