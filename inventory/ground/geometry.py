"""Lines on a section, in plain Python.

A point is [offset, level] in metres. The offset is from the road's centre, and is negative to the
left, seen towards rising stations. A line runs from left to right, and is level beyond its ends.
static/inventory/ground/geometry.js has the same rules for the browser.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import cos, floor, radians, sin
from typing import Any

Line = list[list[float]]
Profile = Sequence[Sequence[Any]]  # A line whose level is None in a void.

LEAST_STEP_M = 0.01  # A vertical face leans by this much, so that each offset has one level.


def mm(metres: float) -> float:
    """Round to the millimetre, halves upwards, as JavaScript does."""
    return floor(metres * 1000 + 0.5) / 1000


def line_from_legs(
    legs: Sequence[Mapping[str, Any]],
    road_left_m: float | None = None,
    road_right_m: float | None = None,
    road_level_m: float | None = None,
) -> Line:
    """Work out the ground from tape and clinometer legs.

    Each side's legs lead away from its edge of the road, or from the centre if that is unknown.
    """
    sides = []
    for side, sign, edge in (("left", -1, road_left_m), ("right", 1, road_right_m)):
        x, y = edge or 0.0, road_level_m or 0.0
        points = [[mm(x), mm(y)]]
        for leg in legs:
            if leg["side"] == side:
                angle = radians(leg["angle_deg"])
                x += sign * max(leg["length_m"] * cos(angle), LEAST_STEP_M)
                y += leg["length_m"] * sin(angle)
                points.append([mm(x), mm(y)])
        sides.append(points)
    left, right = sides
    return left[::-1] + (right[1:] if left[0] == right[0] else right)


def level_at(line: Line, x: float) -> float:
    i = bisect_right(line, x, key=lambda point: point[0])
    if i in (0, len(line)):
        return line[max(i - 1, 0)][1]
    (x0, y0), (x1, y1) = line[i - 1], line[i]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def lower_of(ground: Line, other: Line) -> Line:
    """Return the lower of two lines everywhere, over the width of the first."""
    left, right = ground[0][0], ground[-1][0]
    xs = sorted({x for x, _y in ground + other if left <= x <= right})
    gaps = [(x, level_at(ground, x) - level_at(other, x)) for x in xs]
    xs += [mm(a + (b - a) * p / (p - q)) for (a, p), (b, q) in pairwise(gaps) if p * q < 0]
    return [[x, mm(min(level_at(ground, x), level_at(other, x)))] for x in sorted(set(xs))]


def thinned(line: Line, most: int) -> Line:
    """Keep the `most` points that matter most to the shape, and none where it does not bend."""
    points = list(line)

    def area(i: int) -> float:
        (x0, y0), (x, y), (x1, y1) = points[i - 1 : i + 2]
        return abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0))

    areas = [area(i) for i in range(1, len(points) - 1)]
    while areas and (len(points) > most or min(areas) < 1e-9):
        i = areas.index(min(areas))
        del points[i + 1], areas[i]
        for k in range(max(i - 1, 0), min(i + 1, len(areas))):
            areas[k] = area(k + 1)
    return points


def kept_under(line: Line, ground: Line, most: int) -> Line:
    """Return a line of at most `most` points that follows `line`, and is nowhere above ground."""
    points = thinned(lower_of(ground, line), most)
    drops = [0.0] * len(points)
    for i, piece in enumerate(pairwise(points)):
        within = [(x, y) for x, y in ground if piece[0][0] < x < piece[1][0]]
        excess = max((level_at(list(piece), x) - y for x, y in within), default=0)
        drops[i], drops[i + 1] = max(drops[i], excess), max(excess, 0)
    return [[x, mm(y - drop)] for (x, y), drop in zip(points, drops, strict=True)]


def at_depths(ground: Line, depths: Line) -> Line:
    """Return the line that lies under the ground by `depths`, a line of [offset, depth]."""
    left, right = ground[0][0], ground[-1][0]
    xs = sorted({x for x, _y in ground + depths if left <= x <= right})
    return [[x, mm(level_at(ground, x) - level_at(depths, x))] for x in xs]


def raised(line: Profile, rise_m: float) -> Line:
    return [[x, mm(y + rise_m)] for x, y in line]


def mirrored(line: Profile) -> Line:
    return [[0 - x, y] for x, y in reversed(line)]


def known_around(terrain: Profile, x: float) -> Line:
    """Return the unbroken run of terrain that holds offset `x`. It is empty in a void."""
    runs: list[Line] = [[]]
    for offset, level in terrain:
        if level is None:
            runs.append([])
        else:
            runs[-1].append([offset, level])
    return next((run for run in runs if run and run[0][0] <= x <= run[-1][0]), [])


def spliced(survey: Line, terrain: Profile) -> Line:
    """Continue a survey with the terrain on each side, as far as the first void.

    The survey keeps its levels. The terrain is raised or lowered to meet each of its ends.
    """
    if not survey:
        return known_around(terrain, 0)
    beyond = []
    for sign, (end, level) in ((-1, survey[0]), (1, survey[-1])):
        run = known_around(terrain, end)
        outer = [point for point in run if sign * (point[0] - end) >= LEAST_STEP_M]
        beyond.append(raised(outer, level - level_at(run, end)) if outer else [])
    return beyond[0] + survey + beyond[1]
