"""Reading an elevation model with GDAL. Only `apart` runs this, and it knows no Django."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import rasterio

from inventory.terrain.grids import Array

LOWEST_M, HIGHEST_M = -500, 9000  # Beyond these a number marks a void.
FAR_ABOVE_SEA_M = 20
FEET = {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937}


def read_raster(
    path: Path, driver: str, most_cells: int, out: Path, tell: Callable[[str], None]
) -> dict[str, Any]:
    """Write the heights to `out`, in metres, and give the header, or else a `fault`."""
    warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
    try:
        with rasterio.Env(GDAL_CACHEMAX=64), rasterio.open(path, driver=driver) as raster:
            header = {"rows": raster.height, "columns": raster.width}
            if max(raster.height, 256) * max(raster.width, 256) > most_cells:
                return header | {"fault": "large"}
            if raster.count > 2 or raster.dtypes[0] == "uint8" or "complex" in raster.dtypes[0]:
                return header | {"fault": "picture"}
            if raster.transform.is_identity or raster.transform.is_degenerate:
                return header | {"fault": "unplaced"}
            heights = raster.read(1, masked=True, out_dtype="float32").filled(np.nan)
            unit = FEET.get((raster.units[0] or "").lower(), 1)
            heights *= raster.scales[0] * unit
            heights += raster.offsets[0] * unit
            header["transform"] = raster.transform[:6]
            header["crs"] = raster.crs.to_wkt() if raster.crs else ""
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError):
        return {"fault": "damaged"}
    _mark_voids(heights)
    np.save(out, heights)
    return header


def _mark_voids(heights: Array) -> None:
    """Void what can be no height, and zeros that stand far below all else, as a clip leaves."""
    heights[(heights < LOWEST_M) | (heights > HIGHEST_M)] = np.nan
    is_zero = heights == 0
    if not (abs(heights[~is_zero]) < FAR_ABOVE_SEA_M).any():
        heights[is_zero] = np.nan
