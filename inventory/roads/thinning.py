"""Thinning a line that has more points than a road has bends."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

METRES_PER_DEGREE = 111_320
TOLERANCES_M = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100, 1000)
RUN = 2000  # Points simplified at once. On a whole winding road the time grows far faster.


def thinned(
    longitudes: NDArray[np.float64], latitudes: NDArray[np.float64], most: int, least_m: float = 0
) -> tuple[NDArray[np.intp], float]:
    """Choose up to `most` points. Give their indexes, and how far the line may have moved."""
    east = math.cos(math.radians(latitudes.mean()))
    x, y = longitudes * east * METRES_PER_DEGREE, latitudes * METRES_PER_DEGREE
    points = np.column_stack([x, y, np.arange(len(x))])  # The index rides along as a height.
    runs = [shapely.LineString(points[at : at + RUN + 1]) for at in range(0, len(x) - 1, RUN)]
    for tolerance in (each for each in TOLERANCES_M if each >= least_m):
        simple = shapely.simplify(runs, tolerance, preserve_topology=False)
        kept = np.unique(shapely.get_coordinates(simple, include_z=True)[:, 2]).astype(np.intp)
        if len(kept) <= most:
            break
    return kept, tolerance
