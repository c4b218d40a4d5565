"""Where water runs over a grid. This knows no Django.

Each cell drains to its steepest neighbour of eight. A flat drains to its nearest way out. A pit,
which in a gorge is nearly always a fault of the grid, is cut through to its lowest pass
(Cordonnier, Bovy and Braun 2019). Cells are numbered row by row. The grid's rim is made void.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from inventory.terrain.grids import Array, Frame

NEIGHBOURS = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, -1), (-1, 1)]
AROUND = np.ones((3, 3), bool)
CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Flow:
    """Each array has a value for every cell. A catchment is all that drains through a cell."""

    frame: Frame
    heights: Array
    down: Array  # The cell that it drains to, or itself where water leaves the terrain.
    area_m2: Array
    top_m: Array  # The catchment's highest level.
    length_m: Array
    is_partial: Array  # The catchment touches a void, or the edge.
    waves: list[Array]  # Every cell lies in a later wave than all that drain to it.

    @property
    def steps(self) -> Array:
        return _steps(self.frame.columns)


def _steps(columns: int) -> Array:
    return np.array([row * columns + column for row, column in NEIGHBOURS], np.int32)


def route(heights: Array, frame: Frame) -> Flow:
    """Route water over `heights`, which has a row and a column for each of the frame's."""
    heights[[0, -1], :] = heights[:, [0, -1]] = np.nan
    widths, depths = frame.steps_m(np.arange(frame.rows, dtype=float))
    lengths = np.hypot(*(np.array(NEIGHBOURS) * [depths.mean(), widths.mean()]).T)
    is_void, steps = np.isnan(heights), _steps(frame.columns)
    levels = _bridge_voids(heights, is_void)
    is_outside = np.isnan(levels)
    down = _steepest(levels.ravel(), steps, lengths)
    is_stuck = (down == np.arange(down.size, dtype=np.int32)) & ~_beside(is_outside).ravel()
    pits = _drain_flats(levels, down, is_stuck)
    if len(pits):
        _cut_through_pits(levels.ravel(), down, pits, steps)
    is_partial = _beside(is_void).ravel()
    area = np.where(is_void, 0, (widths * depths)[:, None]).ravel()
    top, length = levels.ravel().copy(), np.zeros(down.size, np.float32)
    step_lengths = np.zeros(2 * frame.columns + 3, np.float32)  # A negative step wraps round.
    step_lengths[steps] = lengths
    waves = _waves(down, is_outside.ravel())
    for wave in waves:
        cells = wave[down[wave] != wave]
        below = down[cells]
        np.add.at(area, below, area[cells])
        np.maximum.at(top, below, top[cells])
        np.maximum.at(length, below, length[cells] + step_lengths[below - cells])
        is_partial[below[is_partial[cells]]] = True
    return Flow(frame, heights.ravel(), down, area, top, length, is_partial, waves)


def _beside(cells: Array) -> Array:
    found: Array = ndimage.maximum_filter(cells, 3)
    return found


def _bridge_voids(heights: Array, is_void: Array) -> Array:
    """Let water pass through a hole in the terrain, and out at the lowest cell of its rim."""
    holes, count = ndimage.label(is_void, AROUND)
    if count == 1:  # The outside.
        return heights
    levels, cells = heights.copy(), np.flatnonzero(holes > 1)
    hole, lowest = holes.ravel()[cells], np.full(count + 1, np.nan, np.float32)
    for step in _steps(heights.shape[1]):
        np.fmin.at(lowest, hole, heights.ravel()[cells + step])
    levels.ravel()[cells] = lowest[hole]
    return levels


def _steepest(levels: Array, steps: Array, lengths: Array) -> Array:
    down, reach = np.arange(levels.size, dtype=np.int32), int(steps.max())
    for first in range(reach, levels.size - reach, CELLS_AT_ONCE):
        stop = min(first + CELLS_AT_ONCE, levels.size - reach)
        best, chosen = np.zeros(stop - first, np.float32), np.zeros(stop - first, np.int32)
        for step, length in zip(steps, lengths.tolist(), strict=True):
            fall = (levels[first:stop] - levels[first + step : stop + step]) / length
            np.putmask(chosen, fall > best, step)
            np.fmax(best, fall, out=best)
        down[first:stop] += chosen
    return down


def _drain_flats(grid: Array, down: Array, is_stuck: Array) -> Array:
    """Drain each flat to its nearest way out. One that has none gets a pit; return those."""
    levels, steps = grid.ravel(), _steps(grid.shape[1])

    def spread(front: Array) -> None:
        while len(front):
            reached = []
            for step in steps:
                cells = front + step
                cells = cells[is_stuck.take(cells, mode="clip")]
                cells = cells[levels[cells] == levels[cells - step]]
                down[cells], is_stuck[cells] = cells - step, False
                reached.append(cells)
            front = np.concatenate(reached)

    spread(np.flatnonzero(_beside(is_stuck.reshape(grid.shape)).ravel() & ~is_stuck))
    cells = np.flatnonzero(is_stuck)
    flats = ndimage.label(is_stuck.reshape(grid.shape), AROUND)[0].ravel()[cells]
    pits: Array = cells[np.unique(flats, return_index=True)[1]]
    is_stuck[pits] = False
    spread(pits)
    return pits


def _basins(down: Array, pits: Array) -> Array:
    """Number each cell by the pit that it drains to, from 1, or 0 if it drains off the terrain."""
    ends = down
    while not np.array_equal(further := ends[ends], ends):
        ends = further
    numbers = np.zeros(down.size, np.int32)
    numbers[pits] = np.arange(1, len(pits) + 1)
    basins: Array = numbers[ends]
    return basins


def _lowest_passes(levels: Array, basins: Array, here: Array, there: Array) -> tuple[Array, Array]:
    """Keep, of pairs of neighbouring cells, the lowest between each two basins, lowest first."""
    order = np.argsort(np.fmax(levels[here], levels[there]))
    here, there = here[order], there[order]
    one, other = basins[here].astype(np.int64), basins[there].astype(np.int64)
    pair = np.minimum(one, other) << 32 | np.maximum(one, other)
    kept = np.sort(np.unique(pair, return_index=True)[1])
    return here[kept], there[kept]


def _cut_through_pits(levels: Array, down: Array, pits: Array, steps: Array) -> None:
    """Join the basins by their lowest passes, and turn the flow round from each pit to its pass."""
    basins, forwards, found = _basins(down, pits), steps[steps > 0], []
    for first in range(0, down.size - steps.max(), CELLS_AT_ONCE):
        stop = min(first + CELLS_AT_ONCE, down.size - steps.max())
        borders = [
            first + np.flatnonzero(basins[first:stop] != basins[first + step : stop + step])
            for step in forwards
        ]
        here = np.concatenate(borders).astype(np.int32)
        there = here + np.repeat(forwards, [len(each) for each in borders])
        found.append(_lowest_passes(levels, basins, here, there))
    here, there = _lowest_passes(levels, basins, *map(np.concatenate, zip(*found, strict=True)))
    ranks, size = np.arange(1.0, len(here) + 1), len(pits) + 1
    graph = sparse.csr_array((ranks, (basins[here], basins[there])), shape=(size, size))
    tree = sparse.csgraph.minimum_spanning_tree(graph, overwrite=True)
    towards_edge = sparse.csgraph.breadth_first_order(tree, 0, directed=False)[1]
    chosen = tree.data.astype(np.intp) - 1
    here, there = here[chosen], there[chosen]
    is_inner = towards_edge[basins[here]] == basins[there]
    cells, onward = np.where(is_inner, here, there), np.where(is_inner, there, here)
    onward = np.where(np.isnan(levels[onward]), cells, onward)
    while len(cells):
        former = down[cells]
        down[cells] = onward
        goes_on = former != cells
        cells, onward = former[goes_on], cells[goes_on]


def _waves(down: Array, is_outside: Array) -> list[Array]:
    awaited = np.bincount(down, minlength=down.size).astype(np.int8)
    awaited -= down == np.arange(down.size, dtype=np.int32)
    waves, wave = [], np.flatnonzero((awaited == 0) & ~is_outside).astype(np.int32)
    while len(wave):
        waves.append(wave)
        below = down[wave]
        below = below[below != wave]
        np.subtract.at(awaited, below, np.int8(1))
        ready = np.sort(below[awaited[below] == 0])
        wave = ready[np.diff(ready, prepend=-1) > 0]
    return waves
