"""Made-up terrain: a gorge, with its river on the left of the demo's road."""

import numpy as np
from django.core.files.base import ContentFile

from inventory.choices import Hazard
from inventory.models import Person, Road, Site
from inventory.terrain import services
from inventory.terrain.courses import Course
from inventory.terrain.files import kept_terrain
from inventory.terrain.grids import METRES_PER_DEGREE, Array, Frame, bounds_of, widened

CELL_M = 60
MARGIN_M = 3500
RIVER_OFFSET_M = 130
GULLY_EVERY_M = 700


def _gorge(course: Course, sites: list[Site]) -> Array:
    """Raise walls from the river, with a gully at each site of debris flows, and others between."""
    from scipy import ndimage

    chance, shape = np.random.default_rng(2083), (course.frame.rows, course.frame.columns)

    def noise(cells: float) -> Array:
        smooth = ndimage.gaussian_filter(chance.normal(size=shape), cells)
        return np.asarray(smooth / smooth.std())

    stations, beyond = course.stations, np.arange(1, MARGIN_M - 200, CELL_M / 4)
    river = course.at(stations) + 1j * RIVER_OFFSET_M * course.heading(stations, 400)
    bends = beyond + 150j * np.sin(beyond / 300)
    river = np.concatenate([river[0] - bends[::-1], river, river[-1] + 1j * bends])
    stations = np.concatenate([-beyond[::-1], stations, stations[-1] + beyond])
    columns, rows = np.rint(course.cell(river)).astype(int)
    bed = np.full(shape, np.nan)
    bed[rows, columns] = stations
    distance, nearest = ndimage.distance_transform_edt(np.isnan(bed), CELL_M, return_indices=True)
    along = bed[tuple(nearest)]
    known = np.array([each.from_m for each in sites if Hazard.DEBRIS_FLOW in each.hazards])
    others = np.arange(stations[0], stations[-1], GULLY_EVERY_M)
    others += chance.uniform(-200, 200, len(others))
    gullies = np.append(known, others[abs(others[:, None] - known).min(axis=1) > 350])
    from_gully = abs(stations[:, None] - gullies).min(axis=1)
    ribs = np.interp(along + 0.1 * distance * noise(5), stations, from_gully)
    ribs = ndimage.gaussian_filter(ribs, 1.5)
    ribs *= np.interp(distance, [0, 300, 1100, 2000], [0, 0.8, 0.8, 0])
    walls = (1 - np.exp(-distance / 1200)) * (0.6 + 0.15 * np.tanh(noise(30)))
    ridges = 950 + 330 * abs(noise(9)) + 70 * abs(noise(3))
    heights: Array = 200 + 0.005 * along + 0.05 * distance + walls * ridges + ribs
    return heights


def build(by: Person, road: Road, sites: list[Site]) -> None:
    line = np.array(road.centre_line)
    west, south, east, north = widened(bounds_of(line[:, 0], line[:, 1]), MARGIN_M)
    down = CELL_M / METRES_PER_DEGREE
    across = down / np.cos(np.radians(south))
    size = int((north - south) / down), int((east - west) / across)
    frame = Frame.fit(*size, lambda xs, ys: (west + xs * across, north - ys * down))
    heights = _gorge(Course(frame, services.line_of(road)), sites)
    terrain, content = kept_terrain(road.office, "made-up gorge.tif", frame, heights)
    terrain.file.save(f"{terrain.uuid}.npz", ContentFile(content), save=False)
    services.add_terrain(by, terrain)
    services.survey_office(road.office, is_small=True)
