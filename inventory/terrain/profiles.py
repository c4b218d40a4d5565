"""Sections across a road, cut from the terrain."""

import math

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import WGS84
from inventory.models import Road
from inventory.roads.alignment import Alignment
from inventory.stations import station_text
from inventory.terrain.grids import bounds_of, widened
from inventory.terrain.surfaces import surface_of, terrains_in

FARTHEST_M = 5000
MOST_STEPS = 200
CHORD_M = 10  # The road's direction is taken from this far before a station to this far after.


def place_and_bearing(alignment: Alignment, station_m: float) -> tuple[float, float, float]:
    """Give a station's longitude and latitude, and the bearing of the road there."""
    before, here, after = (alignment.position(station_m + m) for m in (-CHORD_M, 0, CHORD_M))
    bearing = WGS84.inv(before.longitude, before.latitude, after.longitude, after.latitude)[0]
    return here.longitude, here.latitude, bearing


def cut(
    road: Road, station_m: int, left_m: float, right_m: float
) -> list[tuple[float, float | None]]:
    """Cut a section square to the road: offsets, negative to the left, and their levels.

    The points are about half a cell apart, and include both ends and the centre line. A level is
    None in a void and beyond the terrain. With no level at all, it is refused as `no_terrain`.
    """
    if not (0 <= left_m <= FARTHEST_M and 0 <= right_m <= FARTHEST_M and left_m + right_m):
        message = _("A section reaches from 0 to %(metres)d m to each side.")
        raise ValidationError(message % {"metres": FARTHEST_M})
    if road.alignment is None:
        raise ValidationError(_("Load the road’s centre line first."), code="no_terrain")
    road.check_station(station_m)
    longitude, latitude, bearing = place_and_bearing(road.alignment, station_m)
    centre = bounds_of(np.array([longitude]), np.array([latitude]))
    terrains = terrains_in(road.office_id, widened(centre, max(left_m, right_m)))
    cell_m = min((each.cell_m for each in terrains), default=FARTHEST_M)
    step = max(round(cell_m / 2), math.ceil((left_m + right_m) / MOST_STEPS))
    steps = [*-np.arange(0, left_m, step), *np.arange(0, right_m, step), -left_m, right_m]
    offsets = np.unique(steps) + 0.0
    starts = (np.full(len(offsets), each) for each in (longitude, latitude, bearing + 90))
    longitudes, latitudes, _back = WGS84.fwd(next(starts), next(starts), next(starts), offsets)
    with surface_of(terrains) as surface:
        levels = surface.at(np.asarray(longitudes), np.asarray(latitudes))
    if np.isnan(levels).all():
        message = _("No terrain is loaded at %(road)s %(station)s. Load it, or survey the section.")
        facts = {"road": road.code, "station": station_text(station_m)}
        raise ValidationError(message % facts, code="no_terrain")
    return [
        (offset, None if math.isnan(level) else round(level, 2))
        for offset, level in zip(offsets.tolist(), levels.tolist(), strict=True)
    ]
