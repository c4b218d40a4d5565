"""From the lines of a file to a road's centre line, with what was left out and why."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.geodesy import WGS84, Position, distance_m
from common.tables.questions import Answers
from inventory.roads import cleaning, joining
from inventory.roads.alignment import Line
from inventory.roads.cleaning import LeftOut, Points, Reason
from inventory.roads.thinning import thinned

CLEANED, AS_DRAWN = "cleaned", "as-drawn"
STRAIGHT, CUT = "straight", "cut"
MOST_POINTS = 100_000  # A point in every 10 m of a 1,000 km highway.
FARTHEST_THINNED_M = 2
QUESTIONS = {"line": [CLEANED, AS_DRAWN], "jumps": [STRAIGHT, CUT]}
REASONS = {
    Reason.WILD_FIX: gettext_lazy("A wild GPS fix"),
    Reason.STOP: gettext_lazy("GPS fixes that wander at a stop"),
    Reason.SIDE_TRIP: gettext_lazy("A side trip, or a stretch driven again"),
    Reason.RUNS_BACK: gettext_lazy("The line runs back on itself"),
    Reason.OTHER_WAY: gettext_lazy("A second carriageway, or part of a junction"),
    Reason.BEYOND_JUMP: gettext_lazy("The line beyond a jump"),
}


class Trace(NamedTuple):
    line: Line
    left_out: list[tuple[str, Line]]  # Each with its reason, in words.


class _Plane:
    """Metres east and north of a point. Good enough to judge shapes by, but not for stations."""

    def __init__(self, origin: list[float]) -> None:
        self.origin = np.array(origin[:2])
        self.scale = math.radians(WGS84.a) * np.array([math.cos(math.radians(origin[1])), 1])

    def points(self, line: Line) -> Points:
        degrees = np.array([[round(point[0], 7), round(point[1], 7)] for point in line])
        return cleaning.without_repeats((degrees - self.origin) * self.scale)

    def line(self, points: Points) -> Line:
        line = [[round(x, 7), round(y, 7)] for x, y in (points / self.scale + self.origin).tolist()]
        return [point for i, point in enumerate(line) if not i or point != line[i - 1]]

    def position(self, point: Points) -> Position:
        return Position(*self.line(point[None])[0][::-1])

    def span(self, here: Points, there: Points) -> dict[str, object]:
        ends = sorted([self.position(here), self.position(there)])
        return {"gap": _length_text(distance_m(*ends)), "here": ends[0], "there": ends[1]}


def trace(parts: Sequence[Line], answers: Answers) -> Trace:
    """Make one road of these lines. `answers` gets its doubts, and a note of what was left out."""
    no_line = ValidationError(_("The file holds no line."))
    if not parts:
        raise no_line
    plane, distinct = _Plane(parts[0][0]), dict[bytes, Points]()
    for part in map(plane.points, parts):
        if len(part) > 1:
            distinct.setdefault(min(part.tobytes(), part[::-1].tobytes()), part)
    if not distinct:
        raise no_line
    line, beside = _joined(list(distinct.values()), plane)
    line, left_out = _cleaned(line, plane, answers)
    line, beyond = _less_jumps(line, plane, answers)
    answers.settle()
    if len(line) < 2:
        raise ValidationError(_("The line stays in one place, so it is no road."))
    left_out += [LeftOut(Reason.OTHER_WAY, piece) for piece in beside] + beyond
    for reason, label in REASONS.items():
        if pieces := [each.points for each in left_out if each.reason == reason]:
            message = _("%(reason)s: %(length)s of line was left out, first at %(place)s.")
            length = _length_text(sum(cleaning.along(piece)[-1] for piece in pieces))
            facts = {"reason": label, "length": length, "place": plane.position(pieces[0][0])}
            answers.note(message % facts)
    pieces_named = [(str(REASONS[reason]), plane.line(points)) for reason, points in left_out]
    return Trace(_bounded(plane.line(line), answers), pieces_named)


def _bounded(line: Line, answers: Answers) -> Line:
    """Thin a line of more than MOST_POINTS, or refuse it if that would move it off the road."""
    if len(line) <= MOST_POINTS:
        return line
    longitudes, latitudes = np.array(line).T
    kept, moved_m = thinned(longitudes, latitudes, MOST_POINTS)
    if moved_m > FARTHEST_THINNED_M:
        message = _("The centre line has more than %(limit)s bends. Split the road, or smooth it.")
        raise ValidationError(message % {"limit": f"{MOST_POINTS:,}"}, code="too_large")
    message = _("The line’s %(given)d points were thinned to %(kept)d, within %(metres)s m of it.")
    answers.note(message % {"given": len(line), "kept": len(kept), "metres": moved_m})
    return [line[index] for index in kept]


def _length_text(metres: float) -> str:
    return f"{metres / 1000:.1f} km" if metres >= 1000 else f"{metres:.0f} m"


def _joined(parts: list[Points], plane: _Plane) -> tuple[Points, list[Points]]:
    try:
        return joining.join(parts)
    except joining.BranchError as error:
        message = _("The centre line branches at %(place)s. Keep only the road itself in the file.")
        raise ValidationError(message % {"place": plane.position(error.args[0])}) from error
    except joining.GapError as error:
        message = _("The centre line has a gap of %(gap)s between %(here)s and %(there)s.")
        raise ValidationError(message % plane.span(*error.args)) from error


def _cleaned(drawn: Points, plane: _Plane, answers: Answers) -> tuple[Points, list[LeftOut]]:
    line, left_out = cleaning.clean(drawn)
    choices = {
        CLEANED: _("Leave out stops, wild fixes and what is driven twice"),
        AS_DRAWN: _("Keep it as it is drawn: the road really runs so"),
    }
    if (place := cleaning.overlap(line)) is not None:
        question = _(
            "From %(place)s the line covers the same ground twice, and then leaves it. "
            "Unless the road does so, cut the line in the file where the road ends."
        ) % {"place": plane.position(place)}
        is_as_drawn = answers.given.get("line") == AS_DRAWN
        answers.ask("line", question, {AS_DRAWN: choices[AS_DRAWN]}, is_of_layout=False)
        if answers.given.get("line") and not is_as_drawn:
            raise ValidationError(question)
    elif (place := cleaning.far_side_trip(line, left_out)) is not None:
        question = _(
            "At %(place)s the line goes far off and comes back. If that is the road, cut the line "
            "in the file where the road ends. What is to be done with it?"
        ) % {"place": plane.position(place)}
        answers.ask("line", question, choices, is_of_layout=False)
    elif left_out:
        question = _(
            "Parts of this line look like no road. They are left out unless you keep them."
        )
        answers.ask("line", question, choices, is_needed=False, is_of_layout=False)
    return (drawn, []) if answers.given.get("line") == AS_DRAWN else (line, left_out)


def _less_jumps(line: Points, plane: _Plane, answers: Answers) -> tuple[Points, list[LeftOut]]:
    jumps = [] if answers.given.get("line") == AS_DRAWN else cleaning.jumps(line)
    if not jumps:
        return line, []
    question = _("The line jumps %(gap)s between %(here)s and %(there)s. What is there?")
    choices = {
        STRAIGHT: _("Road: measure it as a straight line"),
        CUT: _("No road: keep only the longest stretch with no jump"),
    }
    question %= plane.span(*line[jumps[0] : jumps[0] + 2])
    if answers.ask("jumps", question, choices, is_of_layout=False) != CUT:
        return line, []
    distances = cleaning.along(line)
    stretches = zip([0, *(index + 1 for index in jumps)], [*jumps, len(line) - 1], strict=True)
    first, last = max(stretches, key=lambda ends: distances[ends[1]] - distances[ends[0]])
    beyond = [piece for piece in (line[: first + 1], line[last:]) if len(piece) > 1]
    return line[first : last + 1], [LeftOut(Reason.BEYOND_JUMP, piece) for piece in beyond]
