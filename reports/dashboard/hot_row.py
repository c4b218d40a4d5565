"""Hot spots as a row of the strip."""

from collections.abc import Sequence
from itertools import groupby

from reports.dashboard.strip import Strip
from reports.risk.hotspots import HotSpot


def hot_row(strip: Strip, spots: Sequence[HotSpot]) -> list[tuple[HotSpot | None, int]]:
    """Give each run of cells its hot spot and its length. Of two in a cell, the first shows."""
    cells: list[HotSpot | None] = [None] * len(strip.rows["incidents"])
    for spot in reversed(spots):
        first, last = ((at - strip.first_m) // strip.step_m for at in (spot.from_m, spot.until_m))
        for index in range(max(0, first), min(last + 1, len(cells))):
            cells[index] = spot
    return [(spot, len(list(run))) for spot, run in groupby(cells)]
