"""Checking a line as a road, which neither runs back on itself, stands still nor jumps.

Lines are arrays of x and y in metres. Each rule yields the cuts that it would make.
"""

import math
from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

SAME_ROAD_M = 8  # Two passes of one road lie closer than this; the legs of a hairpin don't.
BESIDE_M = 30  # The other carriageway, or the other leg of a hairpin.
LONGEST_HAIRPIN_LEG_M = 800  # Legs that climb can't stay side by side for longer.
LONGEST_OVERLAP_M = 300
FARTHEST_SIDE_TRIP_M = 400
HEADING_OVER_M = 30
LONGEST_WANDER_M = 40  # Between two fixes of a receiver that stands still.
MOST_WILD_FIXES = 5  # In a row.
SHORTEST_JUMP_M = 200
SAMPLE_M = 4
MOST_SAMPLES = 100_000
MOST_ROUNDS = 6


class Reason(StrEnum):
    WILD_FIX = "wild-fix"
    STOP = "stop"
    SIDE_TRIP = "side-trip"
    RUNS_BACK = "runs-back"
    OTHER_WAY = "other-way"
    BEYOND_JUMP = "beyond-jump"


class LeftOut(NamedTuple):
    reason: Reason
    points: Points


class Cut(NamedTuple):
    """From one distance along the line to another, it is replaced by the points `instead`."""

    start_m: float
    end_m: float
    instead: Points


def steps_of(line: Points) -> Points:
    steps: Points = np.hypot(*np.diff(line, axis=0).T)
    return steps


def along(line: Points) -> Points:
    return np.concatenate([[0.0], np.cumsum(steps_of(line))])


def points_at(line: Points, distances: Points, at: Points) -> Points:
    return np.column_stack([np.interp(at, distances, axis) for axis in line.T])


def between(line: Points, distances: Points, start_m: float, end_m: float) -> Points:
    """Return the stretch of a line between two of its `distances` along."""
    ends = points_at(line, distances, np.array([start_m, end_m]))
    inner = line[np.searchsorted(distances, start_m, "right") : np.searchsorted(distances, end_m)]
    return np.vstack([ends[:1], inner, ends[1:]])


def without_repeats(line: Points) -> Points:
    kept: Points = line[np.concatenate([[True], steps_of(line) > 0.001])]
    return kept


def _cosine(one: Points, other: Points) -> Points:
    lengths = np.linalg.norm(one, axis=-1) * np.linalg.norm(other, axis=-1)
    cosine: Points = (one * other).sum(axis=-1) / np.maximum(lengths, 1e-12)
    return cosine


def _turns(line: Points) -> Points:
    """Return the cosine of the turn at each point: 1 straight on and at the ends, -1 right back."""
    legs = np.diff(line, axis=0)
    return np.concatenate([[1.0], _cosine(legs[:-1], legs[1:]), [1.0]])


def _samples(line: Points, distances: Points) -> tuple[Points, Points]:
    at = np.linspace(0, distances[-1], min(int(distances[-1] / SAMPLE_M) + 2, MOST_SAMPLES))
    return at, points_at(line, distances, at)


def _tree(points: Points) -> Any:
    from scipy.spatial import KDTree  # Slow to import.

    return KDTree(points)


def clean(line: Points) -> tuple[Points, list[LeftOut]]:
    """Take out wild fixes, stops and whatever is driven twice. A sound line stays as it is."""
    rules: list[tuple[Reason, Callable[[Points, Points], Iterator[Cut]]]] = [
        (Reason.WILD_FIX, _wild_fixes),
        (Reason.STOP, _stops),
        (Reason.SIDE_TRIP, _loops),
        (Reason.RUNS_BACK, _way_back),
        (Reason.RUNS_BACK, _way_to_the_start),
    ]
    left_out: list[LeftOut] = []
    for _round in range(MOST_ROUNDS):
        count = len(left_out)
        for reason, rule in rules:
            if len(line) > 2:
                line, pieces = _cut(line, rule(line, along(line)))
                left_out += [LeftOut(reason, piece) for piece in pieces]
        if len(left_out) == count:
            break
    return line, left_out


def _cut(line: Points, cuts: Iterator[Cut]) -> tuple[Points, list[Points]]:
    """Make the cuts that don't overlap an earlier one. Return the line, and what was cut out."""
    distances, kept, pieces, reached = along(line), [], [], 0.0
    for start_m, end_m, instead in cuts:
        if start_m >= reached:
            if start_m > reached:
                kept.append(between(line, distances, reached, start_m)[bool(reached) : -1])
            kept.append(instead)
            pieces.append(between(line, distances, start_m, end_m))
            reached = end_m
    return without_repeats(np.vstack([*kept, line[distances > reached]])) if kept else line, pieces


def _wild_fixes(line: Points, distances: Points) -> Iterator[Cut]:
    """Find leaps out and back, far longer than the steps around them.

    A hairpin with straight legs has those too, but the road runs smoothly into and out of them.
    """
    steps, turns = np.diff(distances), _turns(line)
    is_sudden = (steps > BESIDE_M) & (steps > 2 * np.concatenate([[0], steps[:-1]]))
    for out in np.flatnonzero(is_sudden).tolist():
        for back in range(out + 1, min(out + MOST_WILD_FIXES + 1, len(steps))):
            around = [*steps[max(out - 5, 0) : out], *steps[back + 1 : back + 6]]
            leap, ends = min(steps[out], steps[back]), line[[out, back + 1]]
            if len(around) < 4 or leap < 2 * max(around) or leap < 1.25 * steps_of(ends)[0]:
                continue
            is_lone = back == out + 1 and leap > 15 * max(around)
            is_smooth = min(turns[out], turns[back + 1]) > 0.6 and not is_lone
            before, after = line[max(out - 1, 0)], line[min(back + 2, len(steps))]
            goes_on = back == out + 1 and _cosine(ends[0] - before, after - ends[1]) > 0.9
            if not is_smooth and (goes_on or leap > 6 * max(around)):
                yield Cut(distances[out], distances[back + 1], ends)
                break


def _stops(line: Points, distances: Points) -> Iterator[Cut]:
    """Find where short steps turn back again and again, and put their middle in their place."""
    steps = np.diff(distances)
    is_short = np.maximum(steps[:-1], steps[1:]) < LONGEST_WANDER_M
    reversals = np.flatnonzero((_turns(line)[1:-1] < -0.1) & is_short) + 1
    is_apart = np.diff(distances[reversals]) > 2 * LONGEST_WANDER_M
    for run in np.split(reversals, np.flatnonzero(is_apart) + 1):
        if len(run) < 3:
            continue
        first, last = run[0], run[-1]
        reach = float(np.clip(4 * np.median(steps[first:last]), SAME_ROAD_M, BESIDE_M))
        middles = _middles(line[first : last + 1], reach)
        # The first and last fixes of a stop need not turn back.
        while (
            first and run[0] - first < 10 and math.dist(line[first - 1], middles[0]) < reach * 0.7
        ):
            first -= 1
        while (
            last < len(steps)
            and last - run[-1] < 10
            and math.dist(line[last + 1], middles[-1]) < reach * 0.7
        ):
            last += 1
        yield Cut(distances[first], distances[last], middles)


def _middles(fixes: Points, reach_m: float) -> Points:
    """Average each run of fixes that stay within reach. A slow walk makes many, and a stop one."""
    middles: list[complex] = []
    count = 0
    for fix in (fixes[:, 0] + 1j * fixes[:, 1]).tolist():
        if middles and abs(fix - middles[-1]) <= reach_m:
            count += 1
            middles[-1] += (fix - middles[-1]) / count
        else:
            middles.append(fix)
            count = 1
    return np.array([(each.real, each.imag) for each in middles])


def _later_passes(at: Points, samples: Points) -> NDArray[np.intp]:
    """Return for each sample the nearest one at which the line comes by again, or 0."""
    near = _tree(samples).query(samples, k=16, distance_upper_bound=SAME_ROAD_M)[1]
    near[near == len(at)] = 0
    near[at[near] - at[:, None] < 5 * SAME_ROAD_M] = 0
    later: NDArray[np.intp] = near[np.arange(len(at)), (near > 0).argmax(axis=1)]
    return later


def _loops(line: Points, distances: Points) -> Iterator[Cut]:
    """Find where the line comes back to a place and then goes on: a side trip, or a second pass.

    At a hairpin it goes back the way that it came, which is no loop.
    """
    at, samples = _samples(line, distances)
    later = _later_passes(at, samples)
    coming = samples - points_at(line, distances, at - HEADING_OVER_M)
    going = points_at(line, distances, at + HEADING_OVER_M)[later] - samples[later]
    is_inner = (at > HEADING_OVER_M) & (at[later] < at[-1] - HEADING_OVER_M)
    for index in np.flatnonzero((later > 0) & is_inner & (_cosine(coming, going) > -0.3)):
        yield Cut(at[index], at[later[index]], samples[[index, later[index]]])


def _way_back(line: Points, distances: Points) -> Iterator[Cut]:
    """Find where the line turns round for good, and ends on or beside the way that it came."""
    at, samples = _samples(line, distances)
    gaps = np.hypot(*(samples - line[-1]).T)[at < at[-1] - 3 * BESIDE_M]
    if not len(gaps) or gaps.min() > BESIDE_M:
        return
    met_m = at[gaps.argmin()]
    half = (at[-1] - met_m) / 2
    # The line is most like its own mirror image about the place where it turns.
    places = distances[(distances > met_m + half / 2) & (distances < at[-1] - half / 2)]
    if not len(places):
        return
    unlikeness = sum(
        np.hypot(
            *(points_at(line, distances, places - m) - points_at(line, distances, places + m)).T
        )
        for m in np.minimum([10, 25, 50, 100, 200], half / 2)
    )
    turn_m = places[np.argmin(unlikeness)]
    apart = _tree(samples[at <= turn_m]).query(samples[at > turn_m])[0]
    is_beside = np.quantile(apart, 0.9) <= BESIDE_M
    is_twice = is_beside and (np.median(apart) < SAME_ROAD_M - 2 or half > LONGEST_HAIRPIN_LEG_M)
    rejoins = gaps.min() < SAME_ROAD_M / 2 and (met_m > BESIDE_M or is_beside)  # Else a ring road.
    if is_twice or (rejoins and apart.max() < 7 * BESIDE_M):
        yield Cut(turn_m, distances[-1], line[distances == turn_m])


def _way_to_the_start(line: Points, distances: Points) -> Iterator[Cut]:
    for cut in _way_back(line[::-1], distances[-1] - distances[::-1]):
        turn = np.abs(distances - (distances[-1] - cut.start_m)).argmin()
        yield Cut(0, distances[turn], cut.instead)


def far_side_trip(line: Points, left_out: list[LeftOut]) -> Points | None:
    """Return where a side trip starts that is so long that it may have been the road."""
    trips = [points for reason, points in left_out if reason == Reason.SIDE_TRIP]
    road = _tree(_samples(line, along(line))[1]) if trips else None
    far = (trip[0] for trip in trips if road and road.query(trip)[0].max() > FARTHEST_SIDE_TRIP_M)
    return next(far, None)


def overlap(line: Points) -> Points | None:
    """Return a place from which the line covers a long stretch twice, if there is one."""
    at, samples = _samples(line, along(line))
    twice = np.flatnonzero(_later_passes(at, samples))
    for run in np.split(twice, np.flatnonzero(np.diff(at[twice]) > BESIDE_M) + 1):
        if len(run) and at[run[-1]] - at[run[0]] > LONGEST_OVERLAP_M:
            place: Points = samples[run[0]]
            return place
    return None


def jumps(line: Points) -> list[int]:
    """Find the steps that are far longer than the others, and are no straight between two bends."""
    steps, turns = steps_of(line), _turns(line)
    if len(steps) < 10:
        return []
    is_long = steps > max(SHORTEST_JUMP_M, 10 * np.quantile(steps, 0.95, method="lower"))
    return np.flatnonzero(is_long & (np.minimum(turns[:-1], turns[1:]) < 0.94)).tolist()
