"""Heights on a grid, stored in blocks so that a section or a map reads only what it shows.

Rows and columns count from the centre of the first cell. A void is NaN. This knows no Django.
"""

import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any

import numpy as np
from numpy.polynomial import polynomial
from pyproj import Geod

Array = np.ndarray
Bounds = Sequence[float]  # West, south, east and north, in degrees.
BLOCK = 256
STRIDES = (1, 4, 16)  # Coarser copies serve a map that is zoomed out.
DEGREE = 4
EARTH = Geod(ellps="WGS84")
METRES_PER_DEGREE = 111_200
SURROUNDINGS_M = 75_000  # Terrain is kept this far around the roads, for their catchments.


def widened(bounds: Bounds, metres: float) -> list[float]:
    west, south, east, north = bounds
    up = metres / METRES_PER_DEGREE
    across = up / float(np.cos(np.radians((south + north) / 2)))
    return [west - across, south - up, east + across, north + up]


def bounds_of(longitudes: Array, latitudes: Array) -> list[float]:
    ends = longitudes.min(), latitudes.min(), longitudes.max(), latitudes.max()
    return [float(each) for each in ends]


def overlap(one: Bounds, other: Bounds) -> list[float] | None:
    west, south = max(one[0], other[0]), max(one[1], other[1])
    east, north = min(one[2], other[2]), min(one[3], other[3])
    return [west, south, east, north] if west < east and south < north else None


def within(bounds: Bounds, longitudes: Array, latitudes: Array) -> Array:
    west, south, east, north = bounds
    return (west <= longitudes) & (longitudes <= east) & (south <= latitudes) & (latitudes <= north)


def mesh(left: float, bottom: float, right: float, top: float) -> tuple[Array, Array]:
    """Spread points evenly over a rectangle."""
    xs, ys = np.meshgrid(np.linspace(left, right, 9), np.linspace(bottom, top, 9))
    return xs.ravel(), ys.ravel()


@dataclass(frozen=True)
class Warp:
    """One plane's coordinates as polynomials of another's.

    It stands for a grid's projection and datum shift, which are then settled once, at the load.
    """

    middle: list[float]
    reach: list[float]
    terms: list[Any]

    @classmethod
    def fit(cls, xs: Array, ys: Array, to_xs: Array, to_ys: Array) -> "Warp":
        given = np.array([xs, ys])
        middle, reach = given.mean(axis=1), np.ptp(given, axis=1) / 2
        x, y = (given - middle[:, None]) / reach[:, None]
        powers = polynomial.polyvander2d(x, y, [DEGREE, DEGREE])
        terms = np.linalg.lstsq(powers, np.column_stack([to_xs, to_ys]))[0]
        return cls(middle.tolist(), reach.tolist(), terms.reshape(DEGREE + 1, -1, 2).tolist())

    def _scaled(self, xs: Any, ys: Any) -> tuple[Array, Array, Array]:
        x = (np.asarray(xs, float) - self.middle[0]) / self.reach[0]
        return x, (np.asarray(ys, float) - self.middle[1]) / self.reach[1], np.array(self.terms)

    def __call__(self, xs: Any, ys: Any) -> tuple[Array, Array]:
        x, y, terms = self._scaled(xs, ys)
        to_xs, to_ys = (polynomial.polyval2d(x, y, terms[..., axis]) for axis in (0, 1))
        return to_xs, to_ys

    def across(self, xs: Array, ys: Array) -> tuple[Array, Array]:
        """Warp every pair of an x and a y, into arrays with a row for each y."""
        x, y, terms = self._scaled(xs, ys)
        to_xs, to_ys = (polynomial.polygrid2d(y, x, terms[..., axis].T) for axis in (0, 1))
        return to_xs, to_ys


@dataclass(frozen=True)
class Frame:
    """Where a grid lies on the earth."""

    rows: int
    columns: int
    to_degrees: Warp  # From column and row, to longitude and latitude.
    to_cells: Warp

    @classmethod
    def fit(cls, rows: int, columns: int, place: Any) -> "Frame":
        """`place` gives the longitudes and latitudes of columns and rows."""
        cells = mesh(-0.5, -0.5, columns - 0.5, rows - 0.5)
        longitudes, latitudes = place(*cells)
        there = Warp.fit(*cells, longitudes, latitudes)
        return cls(rows, columns, there, Warp.fit(longitudes, latitudes, *cells))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Frame":
        warps = Warp(**stored["to_degrees"]), Warp(**stored["to_cells"])
        return cls(stored["rows"], stored["columns"], *warps)

    @cached_property
    def bounds(self) -> list[float]:
        return bounds_of(*self.to_degrees(*mesh(-0.5, -0.5, self.columns - 0.5, self.rows - 0.5)))

    def steps_m(self, rows: Array) -> tuple[Array, Array]:
        """Measure a cell's width and height, in the middle of each of these rows."""
        middle = np.full(len(rows), self.columns / 2)
        here = self.to_degrees(middle, rows)
        beside, below = self.to_degrees(middle + 1, rows), self.to_degrees(middle, rows + 1)
        return np.array(EARTH.inv(*here, *beside)[2]), np.array(EARTH.inv(*here, *below)[2])

    @cached_property
    def cell_m(self) -> float:
        return float(np.max(self.steps_m(np.full(2, self.rows / 2))))

    def window(self, bounds: Bounds) -> tuple[slice, slice]:
        """Find the rows and columns that cover `bounds`. They may lie beyond the grid's own."""
        columns, rows = self.to_cells(*mesh(*bounds))
        row_span, column_span = (
            slice(int(np.floor(each.min() + 0.501)), int(np.ceil(each.max() + 0.499)))
            for each in (rows, columns)
        )
        return row_span, column_span

    def part(self, rows: slice, columns: slice, stride: float = 1) -> "Frame":
        """Frame a window, with one cell for each `stride` of these."""
        return Frame.fit(
            int(np.ceil((rows.stop - rows.start) / stride)),
            int(np.ceil((columns.stop - columns.start) / stride)),
            lambda xs, ys: self.to_degrees(columns.start + xs * stride, rows.start + ys * stride),
        )


def write_blocks(heights: Array, file: IO[bytes]) -> None:
    """Write heights, to 1/64 m, as NumPy's zip of arrays. A block of voids is left out."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for stride in STRIDES:
            level = heights[::stride, ::stride]
            for top, left in np.ndindex(*(-(-size // BLOCK) for size in level.shape)):
                block = level[top * BLOCK :, left * BLOCK :][:BLOCK, :BLOCK]
                if not np.isnan(block).all():
                    with archive.open(f"{stride}-{top}-{left}.npy", "w") as member:
                        np.save(member, (np.round(block * 64) / 64).astype("<f4"))


class Grid:
    """Reads what `write_blocks` wrote."""

    def __init__(self, frame: Frame, file: IO[bytes]) -> None:
        self.frame, self._blocks = frame, np.load(file)

    def _read(self, stride: int, top: int, left: int, rows: int, columns: int) -> Array:
        heights = np.full((rows, columns), np.nan, np.float32)
        for down in range(max(top, 0) // BLOCK, (top + rows - 1) // BLOCK + 1):
            for across in range(max(left, 0) // BLOCK, (left + columns - 1) // BLOCK + 1):
                if (name := f"{stride}-{down}-{across}") in self._blocks:
                    row, column = down * BLOCK - top, across * BLOCK - left
                    block = self._blocks[name][max(-row, 0) :, max(-column, 0) :]
                    room = heights[max(row, 0) :, max(column, 0) :]
                    shared = tuple(map(slice, np.minimum(block.shape, room.shape)))
                    room[shared] = block[shared]
        return heights

    def at_cells(self, columns: Array, rows: Array, spacing_m: float = 0) -> Array:
        """Interpolate heights. `spacing_m` says how far apart the points are."""
        heights = np.full(columns.shape, np.nan, np.float32)
        edges = -0.5, -0.5, self.frame.columns - 0.5, self.frame.rows - 0.5
        if (inside := within(edges, columns, rows)).any():
            stride = max(s for s in STRIDES if s == 1 or s * self.frame.cell_m <= spacing_m * 1.5)
            xs, ys = columns[inside] / stride, rows[inside] / stride
            left, top = int(np.floor(xs.min())), int(np.floor(ys.min()))
            size = int(ys.max()) - top + 2, int(xs.max()) - left + 2
            heights[inside] = interpolate(self._read(stride, top, left, *size), xs - left, ys - top)
        return heights


def interpolate(heights: Array, columns: Array, rows: Array) -> Array:
    """Interpolate between the four cells around each point. In a void cell the answer is NaN."""
    last_row, last_column = np.array(heights.shape) - 1
    xs, ys = np.clip(columns, 0, last_column), np.clip(rows, 0, last_row)
    left, top = xs.astype(np.intp), ys.astype(np.intp)
    right, bottom = np.minimum(left + 1, last_column), np.minimum(top + 1, last_row)
    x, y = (xs - left).astype(np.float32), (ys - top).astype(np.float32)
    nearest = heights[np.where(y > 0.5, bottom, top), np.where(x > 0.5, right, left)]
    found: Array = nearest.copy()
    for row, down in ((top, 1 - y), (bottom, y)):
        for column, across in ((left, 1 - x), (right, x)):
            rise = heights[row, column] - nearest
            found += np.where(np.isnan(rise), 0, rise) * down * across
    return found


@dataclass(frozen=True)
class Surface:
    """Several grids as one ground. The first that has a height at a place gives it."""

    grids: Sequence[Grid]

    def at(self, longitudes: Array, latitudes: Array, spacing_m: float = 0) -> Array:
        heights = np.full(longitudes.shape, np.nan, np.float32)
        for grid in self.grids:
            wanted = np.isnan(heights) & within(grid.frame.bounds, longitudes, latitudes)
            cells = grid.frame.to_cells(longitudes[wanted], latitudes[wanted])
            heights[wanted] = grid.at_cells(*cells, spacing_m)
        return heights

    def on(self, frame: Frame) -> Array:
        """Give the height of every cell of a frame."""
        heights = np.full((frame.rows, frame.columns), np.nan, np.float32)
        for grid in self.grids:
            if not (shared := overlap(frame.bounds, grid.frame.bounds)):
                continue
            rows, columns = frame.window(shared)
            cells = mesh(columns.start - 1, rows.start - 1, columns.stop, rows.stop)
            warp = Warp.fit(*cells, *grid.frame.to_cells(*frame.to_degrees(*cells)))
            xs = np.arange(max(columns.start, 0), min(columns.stop, frame.columns))
            for ys in _bands(max(rows.start, 0), min(rows.stop, frame.rows)) if len(xs) else ():
                band = heights[ys[0] : ys[-1] + 1, xs[0] : xs[-1] + 1]
                # Rounded, so that a cell which both grids share keeps its height exactly.
                places = (each.round(3) for each in warp.across(xs, ys))
                found = grid.at_cells(next(places), next(places), frame.cell_m)
                np.copyto(band, found, where=np.isnan(band))
        return heights


def _bands(first: int, stop: int) -> Iterable[Array]:
    return (np.arange(top, min(top + BLOCK, stop)) for top in range(first, stop, BLOCK))
