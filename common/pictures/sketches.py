"""Sketches, each a list of strokes: `[{"colour": "red", "points": [[x, y], ...]}, ...]`.

Points are whole numbers on a sheet WIDTH by HEIGHT, with y downwards. sketchpad.js draws them.
"""

from itertools import groupby
from operator import itemgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

WIDTH, HEIGHT = 1000, 600
COLOURS = {"black": "#1b1f23", "red": "#c01c28", "blue": "#1558b0", "green": "#26762f"}
MAX_POINTS = 50_000  # The pad stops far sooner. A sheet from an older form may have as many.
MOST_RUNS = 200
POINTS_PER_PATH = 500


def validate_sketch(strokes: Any) -> None:
    if not isinstance(strokes, list):
        raise ValidationError(_("A sketch is a list of strokes."))
    for number, stroke in enumerate(strokes, 1):
        if not _is_stroke(stroke):
            raise ValidationError(
                _(
                    "Stroke %(number)d needs a colour (%(colours)s) and points [x, y] in whole "
                    "numbers up to [%(width)d, %(height)d]."
                )
                % {
                    "number": number,
                    "colours": ", ".join(COLOURS),
                    "width": WIDTH,
                    "height": HEIGHT,
                }
            )
    if sum(len(stroke["points"]) for stroke in strokes) > MAX_POINTS:
        raise ValidationError(_("A sketch can have %(limit)d points.") % {"limit": MAX_POINTS})


def _is_stroke(stroke: Any) -> bool:
    match stroke:
        case {"colour": str(colour), "points": [_first, *_rest], **others} if not others:
            return colour in COLOURS and all(_is_point(point) for point in stroke["points"])
    return False


def _is_point(point: Any) -> bool:
    match point:
        case [x, y] if type(x) is type(y) is int:
            return 0 <= x <= WIDTH and 0 <= y <= HEIGHT
    return False


def svg_paths(strokes: list[dict[str, Any]]) -> list[dict[str, str]]:
    """Turn strokes into a few SVG paths of middling length, since a PDF pays dearly for each.

    Where the pen was changed very often, the colours lie over each other in a fixed order.
    """
    colour_of = itemgetter("colour")
    if sum(1 for _run in groupby(strokes, colour_of)) > MOST_RUNS:
        strokes = sorted(strokes, key=colour_of)
    paths = []
    for colour, run in groupby(strokes, colour_of):
        # A stroke's first point is repeated, so that a tap leaves a dot.
        steps = [
            (command, x, y)
            for stroke in run
            for command, points in (("M", stroke["points"][:1]), ("L", stroke["points"]))
            for x, y in points
        ]
        for start in range(0, len(steps), POINTS_PER_PATH):
            (_command, x, y), *rest = steps[start : start + POINTS_PER_PATH + 1]
            if rest:
                line = f"M{x} {y}" + "".join("{}{} {}".format(*step) for step in rest)
                paths.append({"colour": COLOURS[colour], "d": line})
    return paths
