"""Sites as the map's markers, in JSON."""

from typing import Any

from django.db.models import QuerySet

from inventory.choices import Rank
from inventory.models import Site
from inventory.stations import stretch_text

MOST_MARKERS = 600


def site_markers(sites: QuerySet[Site], bounds: str = "") -> dict[str, Any]:
    """List the worst sites within `bounds` (west, south, east, north), and whether that is all."""
    sites = sites.exclude(latitude=None)
    try:
        west, south, east, north = map(float, bounds.split(","))
    except ValueError:
        pass
    else:
        sites = sites.filter(longitude__range=(west, east), latitude__range=(south, north))
    columns = ("code", "name", "rank", "latitude", "longitude", "from_m", "until_m")
    rows: list[Any] = []
    for rank in [*Rank.values, ""]:  # One at a time, so that a large register is never sorted.
        if (room := MOST_MARKERS + 1 - len(rows)) > 0:
            rows += sites.filter(rank=rank).order_by("pk").values_list(*columns)[:room]
    return {
        "is_complete": len(rows) <= MOST_MARKERS,
        "sites": [
            {"code": code, "rank": rank, "at": [lat, lon], "stations": stretch_text(start, end)}
            | ({"name": name} if name else {})
            for code, name, rank, lat, lon, start, end in rows[:MOST_MARKERS]
        ],
    }
