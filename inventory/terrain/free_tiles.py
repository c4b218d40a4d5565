"""Which free tiles of Copernicus GLO-30 cover an office's roads. Nothing is fetched."""

from collections.abc import Iterable
from itertools import product
from math import floor
from typing import NamedTuple

import shapely

from inventory.models import Road
from inventory.terrain.grids import widened

ADDRESS = "https://copernicus-dem-30m.s3.amazonaws.com/{0}/{0}.tif"
NEAR_M = 5000  # A tile this near a road may hold the head of a gully.


class FreeTile(NamedTuple):
    name: str  # Its south-west corner, such as N27E084.
    address: str
    roads: list[str]
    is_crossed: bool


def tiles_for(roads: Iterable[Road]) -> list[FreeTile]:
    crossed: dict[tuple[int, int], list[str]] = {}
    near: dict[tuple[int, int], list[str]] = {}
    for road in roads:
        line = shapely.LineString(road.centre_line)
        west, south, east, north = map(floor, widened(line.bounds, NEAR_M))
        for x, y in product(range(west, east + 1), range(south, north + 1)):
            if line.intersects(shapely.box(x, y, x + 1, y + 1)):
                crossed.setdefault((x, y), []).append(road.code)
            elif line.intersects(shapely.box(*widened([x, y, x + 1, y + 1], NEAR_M))):
                near.setdefault((x, y), []).append(road.code)
    tiles = []
    for (x, y), codes in (crossed | near | crossed).items():
        row, column = f"{'NS'[y < 0]}{abs(y):02}", f"{'EW'[x < 0]}{abs(x):03}"
        address = ADDRESS.format(f"Copernicus_DSM_COG_10_{row}_00_{column}_00_DEM")
        tiles.append(FreeTile(row + column, address, codes, (x, y) in crossed))
    return tiles
