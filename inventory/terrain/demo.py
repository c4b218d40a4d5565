"""Made-up terrain: a gorge, with its river on the left of the demo's road."""

import numpy as np
from django.core.files.base import ContentFile

from inventory.models import Person, Road
from inventory.terrain import services
from inventory.terrain.courses import Course
from inventory.terrain.files import kept_terrain
from inventory.terrain.grids import METRES_PER_DEGREE, Array, Frame, bounds_of, widened

CELL_M = 50
MARGIN_M = 3000
RIVER_OFFSET_M = 130


def _gorge(frame: Frame, road: Road) -> Array:
    from scipy import ndimage

    course, shape = Course(frame, services.line_of(road)), (frame.rows, frame.columns)
    stations = course.stations
    river = course.at(stations) + 1j * RIVER_OFFSET_M * course.heading(stations, 400)
    beyond = np.arange(0, 2 * MARGIN_M, CELL_M / 4)
    river = np.concatenate([river[0] - beyond[::-1], river, river[-1] + beyond])
    columns, rows = np.rint(course.cell(river)).astype(int)
    bed = np.zeros(shape)
    bed[rows, columns.clip(0, frame.columns - 1)] = np.linspace(180, 400, len(river))
    distance, nearest = ndimage.distance_transform_edt(bed == 0, CELL_M, return_indices=True)
    floor = ndimage.gaussian_filter(bed[tuple(nearest)], 2)
    chance = np.random.default_rng(2083)

    def noise(cells: float) -> Array:
        smooth = ndimage.gaussian_filter(chance.normal(size=shape), cells)
        return np.asarray(smooth / smooth.std())

    spurs = 0.5 * abs(noise(11)) ** 0.9 + 0.16 * abs(noise(4))
    walls = (1 - np.exp(-distance / 1100)) * (0.6 + 0.16 * np.tanh(noise(50)))
    heights: Array = floor + walls * (1000 + 800 * spurs) + 0.12 * distance
    return heights


def build(by: Person, road: Road) -> None:
    line = np.array(road.centre_line)
    west, south, east, north = widened(bounds_of(line[:, 0], line[:, 1]), MARGIN_M)
    down = CELL_M / METRES_PER_DEGREE
    across = down / np.cos(np.radians(south))
    size = int((north - south) / down), int((east - west) / across)
    frame = Frame.fit(*size, lambda xs, ys: (west + xs * across, north - ys * down))
    terrain, content = kept_terrain(road.office, "made-up gorge.tif", frame, _gorge(frame, road))
    terrain.file.save(f"{terrain.uuid}.npz", ContentFile(content), save=False)
    services.add_terrain(by, terrain)
    services.survey_office(road.office, is_small=True)
