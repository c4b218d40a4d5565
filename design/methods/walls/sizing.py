"""What automatic sizing needs to know of any wall: how to save searches, and when to give up."""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

from design.methods.frame import Ladder, Sheet, Sizer, Text, say
from design.methods.frame.result import Check, Result
from design.methods.frame.sizing import Reserve
from design.methods.walls.cases import load_cases
from design.methods.walls.inputs import Surroundings
from design.methods.walls.model import Wall
from design.methods.walls.overall import fs_near, lowest_slips, required_fs

Given = TypeVar("Given", bound=Surroundings)


def wall_sizer(
    searches: str,
    ladders: Callable[[Given], Iterable[Ladder]],
    model: Callable[[Given], Wall],
    reserve_step: float = 0.0,
) -> Sizer[Given]:
    def refuter(failed: Given, result: Result) -> Reserve[Given]:
        """A slip that failed one section is tried at once on each other, under its heel."""
        if any(check.key == "slope_above_ok" and not check.ok for check in result.checks):
            return lambda _: 0.0
        wall = model(failed)
        searched = lowest_slips(wall, load_cases(wall, Sheet(failed, record=False)))
        slips = [
            (each.slip.fs / required_fs(wall, case), case, each.slip)
            for case, each in searched.items()
            if each.slip
        ]
        if not slips:
            return lambda _: inf
        _, case, slip = min(slips, key=lambda each: each[0])
        limit = required_fs(wall, case)
        return lambda other: fs_near(model(other), case, slip, wall.heel) / limit

    return Sizer(searches, ladders, refuter, _instead, reserve_step)


def _instead(check: Check) -> Text:
    if check.key == "slope_above_ok":
        return say(
            "No wall can hold this slope, which slips above the crest. Flatten it, or hold it with "
            "soil nails or with crib work and bolts."
        )
    if check.key in ("overall_ok", "wedge_ok", "toe_circles_ok"):
        return say(
            "No wall of this kind can hold this slope, which slips behind and under it. Found the "
            "wall deeper or on rock, or use ground anchors, horizontal drains or a flatter slope. "
            "Slope stability gives the force that anchors must supply."
        )
    if check.key == "punching_ok":
        return say("The facing is too thin for any of these grids of nails. Thicken it.")
    if check.key == "height_ok":
        return say("A wall this high calls for reinforced earth, or a cantilever or anchored wall.")
    if check.key.startswith("bearing"):
        return say(
            "The ground can't bear a wall of this kind. Found it deeper or on rock, set it back "
            "from the slope in front, or use piles."
        )
    return say(
        "The thrust is too great for a wall of this kind. Drain or flatten the ground behind it, "
        "or use reinforced earth, soil nails or ground anchors."
    )
