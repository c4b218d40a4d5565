"""The terrain on the maps: its layers, its tiles, and the tiles that a phone packs."""

from typing import Any

import numpy as np
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from common.digests import digest_of
from inventory.map_layers import MapLayer
from inventory.models import Crossing, Person, Road, RoadTerrain, Terrain
from inventory.terrain import relief, wording
from inventory.terrain.grids import Array, bounds_of, overlap, widened
from inventory.terrain.relief import Tile
from inventory.terrain.services import line_of
from inventory.terrain.surfaces import opened, surface_of, terrains_in

PACKED_ZOOM = 14  # About 8 m to a pixel, and 2 km to a tile.
PACKED_REACH_M = 800


def streams_of(surveys: QuerySet[RoadTerrain]) -> Array:
    """Read the streams' pieces: two longitudes and latitudes, and the km² drained."""
    pieces = [np.empty((0, 5), np.float32)]
    for survey in surveys.exclude(streams="").only("streams"):
        with opened(survey.streams) as file:
            pieces.append(np.load(file))
    return np.concatenate(pieces)


def draw_tile(office_id: int, tile: Tile) -> bytes:
    streams = streams_of(RoadTerrain.objects.filter(road__office=office_id))
    with surface_of(terrains_in(office_id, tile.bounds)) as surface:
        return relief.draw(tile, surface, streams)


def _tile_address(office_id: int, terrains: list[Terrain]) -> str:
    """Give an address with {z}, {x} and {y}. It changes with what is drawn, for the caches."""
    surveys = RoadTerrain.objects.filter(road__office=office_id).order_by("pk")
    made_from = [[each.uuid for each in terrains], list(surveys.values_list("sha256"))]
    version = digest_of(made_from)[:12]
    address = reverse("api:terrain-tile", args=[office_id, 0, 0, 0])
    return f"{address.replace('/0/0/0', '/{z}/{x}/{y}')}?v={version}"


def layers(person: Person) -> list[MapLayer]:
    by_office: dict[int, list[Terrain]] = {}
    for terrain in Terrain.objects.visible_to(person):
        by_office.setdefault(terrain.office_id, []).append(terrain)
    found = []
    for office_id, terrains in by_office.items():
        corners = np.array([each.frame.bounds for each in terrains])
        west, south, east, north = bounds_of(corners[:, ::2], corners[:, 1::2])
        options = {
            "bounds": [[south, west], [north, east]],
            "minZoom": relief.ZOOMS[0],
            "maxNativeZoom": relief.ZOOMS[-1],
            "className": "relief",
            "zIndex": 100,
        }
        name, address = _("Relief, contours and streams"), _tile_address(office_id, terrains)
        found.append(MapLayer("relief", name, "tiles", address, options=options))
    if found:
        style = {"color": "#6d3f9c", "weight": 1, "fillOpacity": 0.08}
        name, address = _("Catchments"), reverse("map-catchments")
        found.append(MapLayer("catchments", name, "shapes", address, is_shown=False, options=style))
    return found


def catchment_shapes(crossings: QuerySet[Crossing]) -> dict[str, Any]:
    """Give catchments as GeoJSON, the largest first, so that none hides another from a click."""
    rows = crossings.select_related("road").defer("road__centre_line").order_by("-area_km2")
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": [each.outline]},
            "properties": {
                "label": f"{each.road.code}, {each}. {wording.of_crossing(each)}",
                "address": each.get_absolute_url(),
            },
        }
        for each in rows
    ]
    return {"type": "FeatureCollection", "features": features}


def packed_tiles(road: Road) -> list[dict[str, Any]]:
    """List the tiles along a road, each with its address and bounds."""
    terrains = list(Terrain.objects.filter(office=road.office_id))
    if not terrains or road.alignment is None:
        return []
    line = line_of(road)
    stations = np.arange(line[0, 2], line[-1, 2] + PACKED_REACH_M, PACKED_REACH_M / 2)
    places = zip(*(np.interp(stations, line[:, 2], line[:, axis]) for axis in (0, 1)), strict=True)
    boxes = np.array([widened(2 * place, PACKED_REACH_M) for place in places])
    pixels = Tile(PACKED_ZOOM, 0, 0).pixels(boxes[:, [0, 0, 2, 2]], boxes[:, [1, 3, 1, 3]])
    xs, ys = ((each.ravel() // relief.SIZE).astype(int).tolist() for each in pixels)
    address = _tile_address(road.office_id, terrains)
    return [
        {"address": address.format(z=tile.zoom, x=tile.x, y=tile.y), "bounds": tile.bounds}
        for tile in sorted({Tile(PACKED_ZOOM, x, y) for x, y in zip(xs, ys, strict=True)})
        if any(overlap(tile.bounds, each.frame.bounds) for each in terrains)
    ]
