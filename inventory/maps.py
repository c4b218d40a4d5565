"""What the map draws, as JSON. It needs no tiles."""

from typing import Any

import shapely
from django.db.models import QuerySet, Value
from django.db.models.functions import NullIf

from inventory.models import Road, Site
from inventory.stations import stretch_text

MOST_MARKERS = 600
SIMPLIFY_DEG = 0.00002  # About 2 m.


def road_shape(road: Road) -> dict[str, Any]:
    """The line as latitudes and longitudes, and a tick at each whole km."""
    assert road.alignment
    line = shapely.LineString(road.centre_line).simplify(SIMPLIFY_DEG)
    kms = range(-(-road.start_m // 1000), road.alignment.end_m // 1000 + 1)
    return {
        "code": road.code,
        "name": road.name,
        "line": [[latitude, longitude] for longitude, latitude in line.coords],
        "ticks": [[km, *road.alignment.position(km * 1000)] for km in kms],
    }


def site_markers(sites: QuerySet[Site], bounds: str = "") -> dict[str, Any]:
    """The worst sites within `bounds` (west, south, east, north), and whether that is all."""
    sites = sites.exclude(latitude=None)
    try:
        west, south, east, north = map(float, bounds.split(","))
    except ValueError:
        pass
    else:
        sites = sites.filter(longitude__range=(west, east), latitude__range=(south, north))
    worst_first = sites.order_by(NullIf("rank", Value("")).asc(nulls_last=True), "pk")
    columns = ("code", "rank", "latitude", "longitude", "from_m", "until_m")
    rows = list(worst_first.values_list(*columns)[: MOST_MARKERS + 1])
    return {
        "is_complete": len(rows) <= MOST_MARKERS,
        "sites": [
            {"code": code, "rank": rank, "at": [lat, lon], "stations": stretch_text(start, end)}
            for code, rank, lat, lon, start, end in rows[:MOST_MARKERS]
        ],
    }
