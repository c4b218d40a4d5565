"""All that is worked out from the terrain for a road. This knows no Django."""

import io
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from inventory.terrain.courses import Course
from inventory.terrain.crossings import find_crossings
from inventory.terrain.flow import Flow, route
from inventory.terrain.grids import (
    SURROUNDINGS_M,
    Array,
    Frame,
    Grid,
    Surface,
    bounds_of,
    overlap,
    widened,
    within,
)
from inventory.terrain.slopes import SIDES, STEP_M, measure_slopes

MOST_CELLS = 16_000_000  # Routed at once. It bounds the memory.
FINEST_CELL_M = 10  # On a finer grid the road's own ditch would gather the streams.
MARGINS_M = (SURROUNDINGS_M, 50_000, 30_000, 20_000, 10_000)
# A map draws the streams that drain at least this many m², within so many metres of the road.
DRAWN = ((100_000, 4000), (1_000_000, 15_000), (10_000_000, SURROUNDINGS_M))


class Survey(TypedDict):
    crossings: list[dict[str, Any]]
    slopes: list[Any]
    streams: bytes  # A NumPy array. Each row has two longitudes and latitudes, and the km² drained.
    covered_percent: float


def working_frame(frames: Sequence[Frame], line: Array) -> Frame | None:
    """Choose the grid to route on: the widest terrain's own, spread over those beside it."""
    road = bounds_of(line[:, 0], line[:, 1])
    if not any(overlap(each.bounds, widened(road, 1)) for each in frames):
        return None
    for margin in MARGINS_M:
        parts = [(f, part) for f in frames if (part := overlap(f.bounds, widened(road, margin)))]
        sizes = [(east - west) * (north - south) for _f, (west, south, east, north) in parts]
        base = next(f for (f, _), size in zip(parts, sizes, strict=True) if size > max(sizes) / 2)
        corners = np.array([part for _frame, part in parts])
        rows, columns = base.window(bounds_of(corners[:, ::2], corners[:, 1::2]))
        if len(parts) == 1:  # Its bounds in degrees are wider than a projected grid itself.
            rows = slice(max(rows.start, 0), min(rows.stop, base.rows))
            columns = slice(max(columns.start, 0), min(columns.stop, base.columns))
        cells = max(rows.stop - rows.start, 0) * max(columns.stop - columns.start, 0)
        stride = max(round(FINEST_CELL_M / base.cell_m), 1)
        if cells <= MOST_CELLS * stride**2:
            break
    stride = max(stride, int(np.ceil(np.sqrt(cells / MOST_CELLS))))
    rimmed = [slice(span.start - stride, span.stop + stride) for span in (rows, columns)]
    return base.part(rimmed[0], rimmed[1], stride) if cells else None


def _streams(flow: Flow, line: Array) -> bytes:
    """Join the middles of each stream's steps, which rounds off the grid's corners."""
    cells = np.flatnonzero(flow.area_m2 >= DRAWN[0][0])
    rows, columns = np.divmod(cells, flow.frame.columns)
    road, is_drawn = bounds_of(line[:, 0], line[:, 1]), np.zeros(len(cells), bool)
    for area, metres in DRAWN:
        down, across = flow.frame.window(widened(road, metres))
        is_near = within([across.start, down.start, across.stop, down.stop], columns, rows)
        is_drawn |= is_near & (flow.area_m2[cells] >= area)
    cells = cells[is_drawn]
    path = np.array([cells, flow.down[cells], flow.down[flow.down[cells]]])
    rows, columns = ((each[:-1] + each[1:]) / 2 for each in np.divmod(path, flow.frame.columns))
    longitudes, latitudes = flow.frame.to_degrees(columns, rows)
    table = [longitudes[0], latitudes[0], longitudes[1], latitudes[1], flow.area_m2[cells] / 1e6]
    buffer = io.BytesIO()
    np.save(buffer, np.array(table, "<f4").T[~np.isnan(flow.heights[cells])])
    return buffer.getvalue()


def survey_roads(
    terrains: Sequence[tuple[Frame, Path]], lines: Sequence[Array], tell: Callable[[str], None]
) -> list[Survey]:
    """Survey each line of longitudes, latitudes and stations. Terrains come in reading order."""
    surveys, flow = [], None
    with ExitStack() as files:
        surface = Surface([Grid(f, files.enter_context(path.open("rb"))) for f, path in terrains])
        for line in lines:
            if (frame := working_frame([each for each, _path in terrains], line)) is None:
                surveys.append(Survey(crossings=[], slopes=[], streams=b"", covered_percent=0))
                continue
            if flow is None or flow.frame != frame:  # Roads on one tile share its routing.
                flow = None
                tell("routing")
                flow = route(surface.on(frame), frame)
            tell("crossings")
            course = Course(frame, line)
            slopes = measure_slopes(flow.heights.reshape(frame.rows, -1), flow.area_m2, course)
            covered = 100 * len(slopes) / len(SIDES) / len(course.every(STEP_M))
            found, streams = find_crossings(flow, course), _streams(flow, line)
            surveys.append(
                Survey(crossings=found, slopes=slopes, streams=streams, covered_percent=covered)
            )
    return surveys
