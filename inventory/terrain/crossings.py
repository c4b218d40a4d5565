"""Finding where streams cross a road, and their catchments. This knows no Django.

A grid's stream wanders over a road that runs beside it. So each stream is followed for as long as
it stays near the road, and it crosses only if it leaves on the other side than it came from.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from contourpy import contour_generator
from scipy import ndimage, spatial

from inventory.terrain.courses import Course
from inventory.terrain.flow import Flow
from inventory.terrain.grids import Array

LEAST_AREA_M2 = 20_000
NEAR_M, NEAR_CELLS = 150, 3  # How far a grid may misplace a stream: the greater of the two.
JUMP_CELLS = 5  # A stream whose station jumps by more has come to another leg of a hairpin.
GATHERS = 1.5  # A stream drains this many times what the ground around it does. A plane has none.
LEFT, UNKNOWN, RIGHT = 1, 0, -1
OUTLINE_CELLS = 400  # A wider catchment is outlined on a coarser grid.


class Meeting(NamedTuple):
    cell: int
    station_m: float
    is_from_left: bool


class _NearStreams:
    """The cells of streams near a road. Each is known by its place in `cells`."""

    def __init__(self, flow: Flow, course: Course) -> None:
        self.flow, self.cell_m = flow, flow.frame.cell_m
        self.near_m = max(NEAR_M, NEAR_CELLS * self.cell_m)
        cells = np.flatnonzero(flow.area_m2 >= LEAST_AREA_M2)
        places = course.place(*np.divmod(cells, flow.frame.columns)[::-1])
        road = course.at(course.stations)
        tree = spatial.KDTree(np.column_stack([road.real, road.imag]))
        points = np.column_stack([places.real, places.imag])
        distance, nearest = tree.query(points, distance_upper_bound=self.near_m)
        is_near = np.isfinite(distance)
        self.cells, nearest = cells[is_near], nearest[is_near]
        stations = course.stations[nearest]
        seen = (places[is_near] - road[nearest]) / course.heading(stations, self.cell_m / 2)
        self.offsets = seen.imag.round(2)  # Positive to the left.
        self.stations = np.clip(stations + seen.real, *course.stations[[0, -1]])
        self.is_past_end = abs(stations + seen.real - self.stations) > self.cell_m
        self.sides = np.where(self.offsets > 0, LEFT, RIGHT)  # Become those that it truly is on.
        below = flow.down[self.cells]
        self.next = np.searchsorted(self.cells, below).clip(max=len(self.cells) - 1)
        self.goes_on = (self.cells[self.next] == below) & (below != self.cells)
        self.goes_on &= abs(self.stations[self.next] - self.stations) <= JUMP_CELLS * self.cell_m
        around = below[:, None] + flow.steps
        inflows = np.where(flow.down[around] == below[:, None], flow.area_m2[around], -1)
        self.is_main = around[np.arange(len(below)), inflows.argmax(axis=1)] == self.cells

    def reaches(self) -> list[list[int]]:
        """Split them into reaches, the largest first. A tributary's ends above its confluence."""
        continues = self.goes_on & self.is_main
        reaches = []
        for first in np.setdiff1d(np.arange(len(self.cells)), self.next[continues]):
            reach = [int(first)]
            while continues[reach[-1]]:
                reach.append(int(self.next[reach[-1]]))
            reaches.append(reach)
        return sorted(reaches, key=lambda reach: -self.flow.area_m2[self.cells[reach[-1]]])

    def meeting(self, whole: list[int]) -> Meeting | None:
        """Tell where a reach crosses, if it does. The stream that it joins has had its turn."""
        reach = [each for each in whole if not self.is_past_end[each]]
        if not reach:
            return None
        joins = reach[-1] == whole[-1] and self.goes_on[reach[-1]]
        path = [*reach, self.next[reach[-1]]] if joins else reach
        comes, goes = self._sides(whole, path)
        self.sides[whole] = comes
        if comes in (goes, UNKNOWN):
            return None
        offsets = self.offsets[path] * comes
        last = int(np.argmax(np.cumsum(offsets)[: len(reach)]))  # Before it has crossed.
        self.sides[reach[last + 1 :]] = goes
        after = min(last + 1, len(path) - 1)
        fall = offsets[last] - offsets[after]
        share = float(np.clip(offsets[last] / fall, 0, 1)) if fall > 0 else 0
        station = np.interp(share, [0, 1], self.stations[[path[last], path[after]]])
        cell = self.cells[reach[min(last + (share > 0.5), len(reach) - 1)]]
        return Meeting(int(cell), float(station), comes == LEFT)

    def _sides(self, whole: list[int], path: list[int]) -> tuple[int, int]:
        """Tell the side that a reach comes from, and the side that it goes to.

        Where the grid can't tell which side a river is on, its tributaries cross from both.
        """
        comes, goes = self.sides[[path[0], path[-1]]].tolist()
        end = self.cells[whole[-1]]
        leaves_terrain = self.flow.down[end] == end
        if np.ptp(self.stations[path]) < 4 * self.near_m:
            ends_at_road = leaves_terrain and abs(self.offsets[path[-1]]) <= 1.5 * self.cell_m
            return comes, -comes if ends_at_road else goes
        # A river that runs on past the road's end is on the side where it mostly was.
        first, second = np.array_split(self.offsets[path], 2)
        if self.is_past_end[whole[0]]:
            comes = self._side_of(first, self.cell_m)
        if self.is_past_end[whole[-1]] or leaves_terrain:
            goes = self._side_of(second, self.cell_m) or comes
        mostly = self._side_of(self.offsets[path], self.cell_m / 3)
        return comes or goes or mostly, goes or comes or mostly

    @staticmethod
    def _side_of(offsets: Array, least_m: float) -> int:
        return int(np.sign(offsets.mean())) if abs(offsets.mean()) > least_m else UNKNOWN


def _gathers(flow: Flow, cell: int) -> bool:
    row, column = divmod(cell, flow.frame.columns)
    areas = flow.area_m2.reshape(-1, flow.frame.columns)
    around = areas[max(row - 2, 0) : row + 3, max(column - 2, 0) : column + 3]
    return bool(flow.area_m2[cell] >= GATHERS * np.median(around[around > 0]))


def _outlines(flow: Flow, cells: list[int]) -> Iterator[list[list[float]]]:
    """Outline the catchment of each cell, in longitudes and latitudes."""
    owner = np.zeros(flow.down.size, np.int32)  # The first of `cells` downstream, from 1.
    owner[cells] = np.arange(1, len(cells) + 1)
    for wave in reversed(flow.waves):
        wave = wave[owner[wave] == 0]
        owner[wave] = owner[flow.down[wave]]
    members = [[number] for number in range(len(cells) + 1)]
    for index in np.argsort(flow.area_m2[cells]):  # A catchment holds those upstream of it.
        if (below := owner[flow.down[cells[index]]]) not in (0, index + 1):
            members[below] += members[index + 1]
    grid = owner.reshape(-1, flow.frame.columns)
    boxes = ndimage.find_objects(grid)
    for own in members[1:]:
        spans = np.array([[(span.start, span.stop) for span in boxes[n - 1]] for n in own])
        (top, left), (bottom, right) = spans[..., 0].min(axis=0), spans[..., 1].max(axis=0)
        stride = max(bottom - top, right - left) // OUTLINE_CELLS + 1
        inside = np.isin(grid[top:bottom, left:right], own, kind="table")
        inside = ndimage.maximum_filter(inside, stride)[::stride, ::stride]
        # Just under a half, so that cells which touch at a corner are joined.
        rings: Any = contour_generator(z=np.pad(inside, 1)).lines(0.49)
        ring = shapely.LineString(max(rings, key=len)).simplify(0.4)
        columns, rows = (shapely.get_coordinates(ring).T - 1) * stride
        yield np.column_stack(flow.frame.to_degrees(columns + left, rows + top)).round(5).tolist()


def find_crossings(flow: Flow, course: Course) -> list[dict[str, Any]]:
    """List the crossings along a road, each as the fields of its record."""
    streams = _NearStreams(flow, course)
    met = filter(None, map(streams.meeting, streams.reaches()))
    meetings = sorted((m for m in met if _gathers(flow, m.cell)), key=lambda m: m.station_m)
    outlines = _outlines(flow, [each.cell for each in meetings]) if meetings else iter(())
    found = []
    for (cell, station, is_from_left), outline in zip(meetings, outlines, strict=True):
        longitude, latitude = course.position(np.array(station))
        level = next(h for c in _upstream(flow, cell) if not np.isnan(h := flow.heights[c]))
        found.append(
            {
                "station_m": round(station),
                "side": "left" if is_from_left else "right",
                "latitude": round(float(latitude), 6),
                "longitude": round(float(longitude), 6),
                "area_km2": round(float(flow.area_m2[cell]) / 1e6, 4),
                "relief_m": round(float(flow.top_m[cell] - level), 1),
                "length_m": round(float(flow.length_m[cell])),
                "is_partial": bool(flow.is_partial[cell]),
                "outline": outline,
            }
        )
    return found


def _upstream(flow: Flow, cell: int) -> Iterator[int]:
    """Walk up the main stream from a cell. A crossing in a void takes the first level above it."""
    while True:
        yield cell
        around = cell + flow.steps
        cell = max(around[flow.down[around] == cell], key=lambda each: flow.area_m2[each])
