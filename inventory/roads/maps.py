"""Roads as the map draws them, in JSON. The map needs no tiles."""

import json
from hashlib import sha256
from typing import Any

import shapely
from django.core.cache import cache
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from inventory.models import Road
from inventory.roads.alignment import Line

SIMPLIFY_DEG = 0.00002  # About 2 m.


def road_shapes(roads: QuerySet[Road]) -> str:
    """Give the roads' shapes as JSON.

    Each shape is kept under a digest of all that it is made from, so it is never stale.
    """
    shapes = []
    roads = roads.defer("centre_line").prefetch_related("posts")
    for road in roads.annotate(line=Cast("centre_line", TextField())).exclude(line="[]"):
        posts = [(post.station_m, post.position) for post in road.posts.all()]
        made_from = f"{road.code} {road.name} {road.start_m} {posts} {road.line}"
        key = f"road-{sha256(made_from.encode()).hexdigest()}"
        if not (shape := cache.get(key)):
            road.centre_line = json.loads(road.line)
            cache.set(key, shape := json.dumps(road_shape(road)), timeout=None)
        shapes.append(shape)
    return f'{{"roads": [{", ".join(shapes)}]}}'


def drawn_line(line: Line) -> list[list[float]]:
    """Return a line as latitudes and longitudes, with only the points that a map can show."""
    shape = shapely.LineString(line if len(line) > 1 else line * 2).simplify(SIMPLIFY_DEG)
    return [[latitude, longitude] for longitude, latitude in shape.coords]


def road_shape(road: Road) -> dict[str, Any]:
    """Return the line as latitudes and longitudes, and a tick at each whole km."""
    assert road.alignment
    kms = range(-(-road.start_m // 1000), road.alignment.end_m // 1000 + 1)
    return {
        "code": road.code,
        "name": road.name,
        "line": drawn_line(road.centre_line),
        "ticks": [[km, *road.alignment.position(km * 1000)] for km in kms],
    }
