"""A road's course over a grid. This knows no Django."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inventory.terrain.grids import Array, Frame

POINTS_PER_CELL = 4


@dataclass(frozen=True)
class Course:
    """Places are complex numbers: metres along the grid's rows, and across them."""

    frame: Frame
    line: Array  # Longitude, latitude and station of each bend.

    @cached_property
    def _steps(self) -> tuple[float, float]:
        """Give a cell's width and height, signed so that turning left is turning anticlockwise."""
        width, height = self.frame.steps_m(np.full(2, self.frame.rows / 2))
        xs, ys = self.frame.to_degrees([0, 1, 0], [0, 0, 1])
        turn = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (ys[1] - ys[0]) * (xs[2] - xs[0])
        return float(width[0]), float(height[0] * np.sign(turn))

    def place(self, columns: Array, rows: Array) -> Array:
        return columns * self._steps[0] + 1j * rows * self._steps[1]

    def cell(self, places: Array) -> tuple[Array, Array]:
        """Give the columns and rows of places."""
        return places.real / self._steps[0], places.imag / self._steps[1]

    def position(self, stations: Array) -> tuple[Array, Array]:
        longitudes, latitudes, known = self.line.T
        return np.interp(stations, known, longitudes), np.interp(stations, known, latitudes)

    def at(self, stations: Array) -> Array:
        return self.place(*self.frame.to_cells(*self.position(stations)))

    def heading(self, stations: Array, chord_m: float) -> Array:
        """Give the road's direction, as a number of length 1."""
        chord = self.at(stations + chord_m / 2) - self.at(stations - chord_m / 2)
        return np.asarray(np.exp(1j * np.angle(chord)))

    def every(self, metres: float) -> Array:
        first, last = self.line[[0, -1], 2]
        return np.linspace(first, last, int(np.ceil((last - first) / metres)) + 1)

    @cached_property
    def stations(self) -> Array:
        """Stations so close together that they stand for the line."""
        return self.every(self.frame.cell_m / POINTS_PER_CELL)
