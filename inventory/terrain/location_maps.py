"""Sheet 1's location map. A signed sheet stores it as drawn, so it reprints unchanged."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import shapely
from django.core.cache import cache
from django.core.exceptions import ValidationError

from common.charts import round_step
from common.digests import digest_of
from common.geodesy import WGS84, Position
from inventory.models import RoadTerrain, Site, Terrain
from inventory.sites.snapshots import Stored
from inventory.stations import station_text
from inventory.terrain.grids import Array, within
from inventory.terrain.maps import streams_of
from inventory.terrain.services import line_of
from inventory.terrain.surfaces import surface_of, terrains_in

SIZE, UNIT_M = 300, 5  # Stored maps are in these units, north up, with the site in the middle.
SAMPLES = 51
MOST_CONTOURS = 14
TICK_M = 500
Label = tuple[int, int, str]


class LocationMap(Stored):
    """Its lines are SVG paths."""

    road: str
    site: str
    ticks: list[Label]
    contours: str = ""
    levels: list[Label] = []
    interval_m: int = 0
    streams: str = ""
    voids: str = ""


class _Sheet:
    def __init__(self, centre: Position) -> None:
        self.centre = np.array([centre.longitude, centre.latitude])
        east = WGS84.fwd(centre.longitude, centre.latitude, 90, UNIT_M)[0] - centre.longitude
        south = WGS84.fwd(centre.longitude, centre.latitude, 180, UNIT_M)[1] - centre.latitude
        self.unit = np.array([east, south])

    def points(self, degrees: Array) -> Array:
        points: Array = (degrees - self.centre) / self.unit + SIZE / 2
        return points

    def degrees(self, points: Array) -> Array:
        degrees: Array = (points - SIZE / 2) * self.unit + self.centre
        return degrees


def _path(lines: Iterable[Array]) -> str:
    whole = shapely.GeometryCollection([shapely.linestrings(e) for e in lines if len(e) > 1])
    shown = shapely.line_merge(shapely.clip_by_rect(whole, 0, 0, SIZE, SIZE)).simplify(0.6)
    parts = (np.rint(shapely.get_coordinates(part)) for part in shapely.get_parts(shown))
    return "".join("M" + " ".join(map(str, part.astype(int).ravel().tolist())) for part in parts)


def _ground(site: Site, sheet: _Sheet) -> dict[str, Any]:
    bounds = sheet.degrees(np.array([[0, SIZE], [SIZE, 0]])).ravel().tolist()
    if not (terrains := terrains_in(site.road.office_id, bounds)):
        return {}
    from contourpy import contour_generator

    steps = np.linspace(0, SIZE, SAMPLES)
    degrees = sheet.degrees(np.dstack(np.meshgrid(steps, steps)))
    with surface_of(terrains) as surface:
        heights = surface.at(degrees[..., 0], degrees[..., 1])
    if np.isnan(heights).all():
        return {}
    low, high = float(np.nanmin(heights)), float(np.nanmax(heights))
    interval = int(round_step(max(high - low, 5 * MOST_CONTOURS), MOST_CONTOURS))
    tracer: Any = contour_generator(steps, steps, heights)
    lines, levels = [], []
    for level in range(int(low // interval + 1) * interval, int(high) + 1, interval):
        lines += (own := tracer.lines(level))
        if own and level // interval % 3 == 0:
            longest = max(own, key=len)
            x, y = longest[len(longest) // 3]
            if 20 < min(x, y) <= max(x, y) < SIZE - 30:
                levels.append((round(x), round(y), str(level)))
    streams = streams_of(RoadTerrain.objects.filter(road=site.road_id))
    streams = streams[within(bounds, streams[:, 0], streams[:, 1]), :4]
    voids = contour_generator(steps, steps, np.isnan(heights)).lines(0.5)
    return {
        "contours": _path(lines),
        "levels": levels,
        "interval_m": interval,
        "streams": _path(sheet.points(streams.reshape(-1, 2, 2))),
        "voids": _path(voids),  # type: ignore[arg-type]
    }


def location_map(site: Site) -> LocationMap | None:
    """Draw the 1.5 km around a site, with contours and streams where terrain is loaded."""
    road = site.road
    if site.position is None or not road.centre_line:
        return None
    terrains = Terrain.objects.filter(office=road.office_id).values_list("uuid")
    streams = RoadTerrain.objects.filter(road=road).values_list("sha256")
    made_from = [site.position, site.from_m, site.until_m, road.start_m, road.centre_line]
    made_from += [list(road.posts.values_list()), list(terrains), list(streams)]
    key = f"location-{digest_of(made_from)}"
    return cache.get_or_set(key, partial(_draw, site, site.position))


def _draw(site: Site, position: Position) -> LocationMap:
    sheet, line = _Sheet(position), line_of(site.road)
    road, stations = sheet.points(line[:, :2]), line[:, 2]

    def at(wanted: Array) -> Array:
        return np.column_stack([np.interp(wanted, stations, road[:, axis]) for axis in (0, 1)])

    marked = np.arange(np.ceil(stations[0] / TICK_M) * TICK_M, stations[-1], TICK_M)
    ticks = [
        (round(x), round(y), station_text(station))
        for station, (x, y) in zip(marked.tolist(), at(marked).tolist(), strict=True)
        if 5 < x < SIZE - 50 and 15 < y < SIZE - 30
    ]
    ground = {}
    with suppress(ValidationError):  # A lost file of terrain is no reason to hold up a sheet.
        ground = _ground(site, sheet)
    own = _path([at(np.linspace(site.from_m, site.until_m, 40))])
    return LocationMap(road=_path([road]), site=own, ticks=ticks, **ground)
