"""Made-up ground beside the test road, which runs due north from 27.7 N on 84.5 E.

x is metres east of the road, and y is the station. Cells are 30 m, with a centre at 0, 0.
"""

import numpy as np
from django.core.files.base import ContentFile
from pyproj import Transformer

from inventory.terrain import services
from inventory.terrain.files import kept_terrain
from inventory.terrain.grids import Frame

GRID = "+proj=tmerc +lat_0=27.7 +lon_0=84.5 +k=1 +datum=WGS84"
TO_DEGREES = Transformer.from_crs(GRID, 4326, always_xy=True).transform
CELL, WEST, EAST = 30, -600, 1800
ASCII = b"ncols 3\nnrows 2\nxllcorner 84.4985\nyllcorner 27.7\ncellsize 0.001\n1 2 3\n4 5 6\n"


def valleys(x, y):
    """Valleys 630 m wide, with their streams at y = 630, 1260…, from a ridge at x = 1,500.

    Their sides are so steep that water runs straight to the stream, so each drains 630 m × the 50
    cells from the road to x = 1,470; the ridge's own cell falls more steeply to the east. The
    highest of them is 300 m from the stream, and 0.3 × 1,470 + 0.8 × 300 = 681 m above the road.
    """
    from_stream = abs((y + 315) % 630 - 315)
    return 500 + np.where(x <= 1500, 0.3 * x, 450 - 2 * (x - 1500)) + 0.8 * from_stream


def sampled(ground=valleys, south=0, north=2520):
    x, y = np.meshgrid(np.arange(WEST, EAST + 1, CELL), np.arange(north, south - 1, -CELL))
    return ground(x, y).astype("float32")


def frame_of(heights, north):
    return Frame.fit(*heights.shape, lambda xs, ys: TO_DEGREES(WEST + xs * CELL, north - ys * CELL))


def add_ground(office, ground=valleys, south=0, north=2520):
    """Add terrain and survey it, with no file to read."""
    heights = sampled(ground, south, north)
    terrain, content = kept_terrain(office, "valleys.tif", frame_of(heights, north), heights)
    terrain.file.save("valleys.npz", ContentFile(content), save=False)
    services.add_terrain(None, terrain)
    services.survey_office(office, is_small=True)
    return terrain


def geotiff(heights, north=2520, **changes):
    from rasterio import Affine, MemoryFile

    place = Affine(CELL, 0, WEST - CELL / 2, 0, -CELL, north + CELL / 2)
    header = {
        "driver": "GTiff",
        "count": 1,
        "dtype": heights.dtype,
        "crs": GRID,
        "transform": place,
    }
    with MemoryFile() as file:
        with file.open(height=len(heights), width=heights.shape[1], **header | changes) as raster:
            raster.write(heights, 1)
        return file.read()
