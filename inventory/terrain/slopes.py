"""The height and steepness of the ground above each side of a road. This knows no Django."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from inventory.terrain.courses import Course
from inventory.terrain.grids import Array, interpolate

STEP_M = 50
REACH_M = 2000
DIP_M = 15  # The slope ends at a crest, beyond which the ground falls by more than this.
RIVER_M2 = 5e6  # Or at a stream that drains this much: what lies beyond falls into it.
SIDES = {"left": 1j, "right": -1j}


class Slope(NamedTuple):
    """The ground that rises from the road, on a line square to it."""

    station_m: int
    side: str
    height_m: int
    angle_deg: int  # Of the steepest line from the road to the slope's upper half.
    is_partial: bool  # It was still rising at a void, or at the end of the line.


def measure_slopes(heights: Array, area_m2: Array, course: Course) -> list[Slope]:
    """Measure each side at every step. A station with no level is left out."""
    cell_m, stations = course.frame.cell_m, course.every(STEP_M)
    distances = np.arange(0, REACH_M + 1, cell_m / 2)
    centres, headings = course.at(stations), course.heading(stations, 2 * STEP_M)
    slopes = []
    for side, turn in SIDES.items():
        columns, rows = course.cell(centres[:, None] + headings[:, None] * turn * distances)
        levels = interpolate(heights, columns, rows)
        rise = levels - levels[:, :1]
        highest = np.fmax.accumulate(rise, axis=1)
        cells = np.ravel_multi_index(np.rint([rows, columns]).astype(int), heights.shape, "clip")
        is_river = (area_m2[cells] >= RIVER_M2) & (distances > 1.5 * cell_m)
        has_ended = (highest - rise > DIP_M) | is_river
        is_on_slope = ~np.logical_or.accumulate(has_ended | np.isnan(rise), axis=1)
        rise = np.where(is_on_slope, rise, 0)
        height = rise.max(axis=1)
        is_upper = (rise >= height[:, None] / 2) & (distances >= cell_m)
        angle = np.degrees(np.where(is_upper, np.arctan2(rise, distances), 0).max(axis=1))
        is_partial = ~(has_ended[:, 1:] & is_on_slope[:, :-1]).any(axis=1)
        is_partial &= ~is_on_slope[:, -1] | (rise[:, -1] > rise[:, -2])
        for i in np.flatnonzero(is_on_slope[:, 0]):
            figures = round(float(height[i])), round(float(angle[i])), bool(is_partial[i])
            slopes.append(Slope(round(stations[i]), side, *figures))
    return slopes


def stored_slopes(stored: list[Any], side: str) -> Iterator[Slope]:
    """Read one side's slopes from their JSON, along the road."""
    return (Slope(*each) for each in stored if each[1] == side)
