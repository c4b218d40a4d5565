"""A section's ground reduced to what the methods take: a slope, a face, and a wall's surroundings.

Where the ground is uneven, the plain slope that stands for it is nowhere gentler than it.
"""

from dataclasses import dataclass
from itertools import pairwise, takewhile
from math import atan2, degrees, radians, tan
from typing import NamedTuple

from inventory.ground.geometry import Line, level_at

FACE_DEG = 45  # Ground that is this steep is a face to be retained.
BUMP_M = 0.3  # Ground within this of a level counts as level.


class Slope(NamedTuple):
    height_m: float
    angle_deg: float
    run_up_m: float = 0.0  # Of level ground before it.


LEVEL = Slope(0.0, 0.0)


def seen_from(line: Line, x: float, sign: int, level: float | None = None) -> Line:
    """Return what lies right (1) or left (-1) of an offset, as distances and heights from there."""
    own = level_at(line, x)
    datum = own if level is None else level
    beyond = ([sign * (px - x), py - datum] for px, py in line if sign * (px - x) > 1e-6)
    return [[0.0, own - datum], *sorted(beyond)]


def _angle(start: list[float], end: list[float]) -> float:
    return degrees(atan2(end[1] - start[1], end[0] - start[0]))


def _flipped(profile: Line) -> Line:
    return [[along, -height] for along, height in profile]


def _reaching(profile: Line, height: float) -> float | None:
    """Find the distance at which a profile first rises through a height."""
    for (a, low), (b, high) in pairwise(profile):
        if low <= height < high:
            return a + (b - a) * (height - low) / (high - low)
    return None


def _foot(profile: Line) -> int:
    """Find the last point that is level with the start, before the highest. A ditch is passed."""
    top = max(range(len(profile)), key=lambda i: profile[i][1])
    return max(i for i in range(top + 1) if profile[i][1] <= BUMP_M)


def _face(profile: Line) -> Line:
    """Return the first steep run that climbs above the start, or nothing."""
    for i in range(len(profile) - 1):
        steep = takewhile(lambda piece: _angle(*piece) >= FACE_DEG - 0.01, pairwise(profile[i:]))
        run = [profile[i], *(end for _start, end in steep)]
        if run[-1][1] - max(run[0][1], 0) > BUMP_M:
            return run
    return []


@dataclass(frozen=True)
class Side:
    """The ground on one side of the road."""

    ground: Line
    edges: tuple[float, float]  # Of the road. Both are 0 where only its centre is known.
    sign: int

    @property
    def edge(self) -> float:
        return self.edges[self.sign > 0]

    @property
    def profile(self) -> Line:
        return seen_from(self.ground, self.edge, self.sign)

    @property
    def rise_m(self) -> float:
        return max(height for _along, height in self.profile)

    @property
    def rises(self) -> bool:
        """Whether it leaves the road upwards, whatever it does farther off."""
        clear = (height for _along, height in self.profile if abs(height) > 5 * BUMP_M)
        return next(clear, max((height for _along, height in self.profile), key=abs)) > 0

    @property
    def _relief(self) -> Line:
        """The profile, with heights counted away from the road's level."""
        return self.profile if self.rises else _flipped(self.profile)

    @property
    def slope(self) -> Slope | None:
        """The whole slope, straight from where it leaves the road's level to its far end."""
        foot, top = self._relief[_foot(self._relief)], max(self._relief, key=lambda each: each[1])
        return Slope(top[1] - foot[1], _angle(foot, top), foot[0]) if top[1] > BUMP_M else None

    def usual_toe(self, exposed_m: float | None) -> float | None:
        """Place a wall at the foot of the hill, or as far below the road as it stands high."""
        along, face = None, _face(self._relief)
        if self.rises and self.slope:
            along = face[0][0] if face else self.slope.run_up_m
        elif self.slope and exposed_m:
            along = _reaching(self._relief, exposed_m - 1e-6)
        elif self.slope and face:
            along = face[-1][0]
        return None if along is None else self.edge + self.sign * along


@dataclass(frozen=True)
class Stand:
    """Where a wall's toe meets the ground."""

    side: Side
    toe: float

    @property
    def uphill(self) -> int:
        return self.side.sign if self.side.rises else -self.side.sign

    @property
    def level(self) -> float:
        return level_at(self.side.ground, self.toe)

    @property
    def back(self) -> Line:
        """The ground behind. That behind a wall below the road ends at the road's far edge."""
        profile = seen_from(self.side.ground, self.toe, self.uphill)
        if self.side.rises:
            return profile
        end = abs(self.side.edges[self.uphill > 0] - self.toe)
        return [*(each for each in profile if each[0] < end), [end, level_at(profile, end)]]

    @property
    def retained_m(self) -> float | None:
        """The height of the face that starts here, or that of the road above the toe."""
        if not self.side.rises:
            height = level_at(self.side.ground, self.side.edge) - self.level
            return height if height > BUMP_M else None
        face = _face(self.back)
        return face[-1][1] if face and face[0][0] < 1 else None

    def behind(self, crest_m: float) -> Slope:
        """Give the slope above a crest at this height over the toe."""
        above = [each for each in self.back if each[1] > crest_m + BUMP_M]
        if not above:
            return LEVEL
        start = [_reaching(self.back, crest_m) or 0.0, crest_m]
        height = max(height for _along, height in above) - crest_m
        return Slope(height, max(_angle(start, each) for each in above), start[0])

    def in_front(self, height_m: float) -> Slope | None:
        """Give the slope that falls away, or None if the section ends too soon to show any."""
        drops = _flipped(seen_from(self.side.ground, self.toe, -self.uphill))
        berm = _foot(drops)
        below = [each for each in drops[berm:] if each[1] > BUMP_M]
        if not below:
            return LEVEL if drops[-1][0] >= 2 * height_m else None
        angle = max(_angle(drops[berm], each) for each in below)
        return Slope(max(drop for _along, drop in below), angle, drops[berm][0])

    def to_cross(self, line: Line, rise_deg: float) -> float | None:
        """Measure from the toe to where a rising hole passes under a line, such as a slip."""
        if not line[0][0] <= self.toe <= line[-1][0]:
            return None
        seen = seen_from(line, self.toe, self.uphill, self.level)
        return _reaching([[u, z - u * tan(radians(rise_deg))] for u, z in seen], 0)
