"""Converting between stations and positions along a centre line, in true metres."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.geodesy import WGS84, Position, distance_m
from inventory.roads.thinning import thinned
from inventory.stations import station_text, whole_metres

Line = list[list[float]]  # Longitude, latitude, as in GeoJSON.
WIDEST_JOINT_M = 30  # Links that were digitised apart seldom meet exactly.
MOST_PACKED = 20_000  # Bends of one road on a phone.
PACKED_STEP_M = 100  # A thinned line still has a true station this often.


class Location(NamedTuple):
    station_m: int
    side: str  # Seen towards rising stations.
    offset_m: float


class Alignment:
    """Stations run evenly between km posts, and in true metres beyond the last one."""

    def __init__(
        self, line: Line, start_m: int, posts: Sequence[tuple[int, Position]] = ()
    ) -> None:
        self._lon, self._lat = np.array(line, dtype=float).T
        self._bearings, _back, steps = WGS84.inv(
            self._lon[:-1], self._lat[:-1], self._lon[1:], self._lat[1:]
        )
        self._along = np.concatenate([[0.0], np.cumsum(steps)])
        self.length_m = float(self._along[-1])
        known = [(0.0, float(start_m))]
        for station, position in sorted(posts):
            along = self._project(position)[0]
            if station == start_m and along <= WIDEST_JOINT_M:
                continue
            if along <= known[-1][0] or station <= known[-1][1]:
                raise ValidationError(
                    _("The post %(post)s does not lie beyond %(before)s on the centre line.")
                    % {"post": station_text(station), "before": station_text(known[-1][1])}
                )
            known.append((along, float(station)))
        if known[-1][0] < self.length_m:
            known.append((self.length_m, known[-1][1] + self.length_m - known[-1][0]))
        self._known_along, self._known_stations = np.array(known).T
        self.end_m = whole_metres(known[-1][1])
        self.ends = start_m, self.end_m
        self.fixed_points = known  # True metres and station of the ends and the km posts.

    def position(self, station_m: float, side: str = "", offset_m: float = 0) -> Position:
        along = float(np.interp(station_m, self._known_stations, self._known_along))
        i = min(int(np.searchsorted(self._along, along, "right")) - 1, len(self._bearings) - 1)
        bearing = self._bearings[i]
        lon, lat, _back = WGS84.fwd(self._lon[i], self._lat[i], bearing, along - self._along[i])
        if offset_m and (turn := {"left": -90, "right": 90}.get(side)):
            lon, lat, _back = WGS84.fwd(lon, lat, bearing + turn, abs(offset_m))
        return Position(round(float(lat), 7), round(float(lon), 7))

    def stationed_line(self) -> Line:
        """Return longitude, latitude and station of each bend and km post, for a phone to locate
        on. A very dense line is thinned.
        """
        along = self._along
        if len(along) > MOST_PACKED:
            bends = thinned(self._lon, self._lat, MOST_PACKED, least_m=0.5)[0]
            along = np.union1d(along[bends], np.arange(0, self.length_m, PACKED_STEP_M))
        along = np.union1d(along, self._known_along)
        columns = [
            np.interp(along, self._along, self._lon).round(7),
            np.interp(along, self._along, self._lat).round(7),
            np.interp(along, self._known_along, self._known_stations).round(1),
        ]
        line: Line = np.column_stack(columns).tolist()
        return line

    def locate(self, position: Position) -> Location:
        along, nearest, is_left = self._project(position)
        station = float(np.interp(along, self._known_along, self._known_stations))
        side = "left" if is_left else "right"
        return Location(whole_metres(station), side, distance_m(position, nearest))

    def _project(self, position: Position) -> tuple[float, Position, bool]:
        """Return the nearest point of the line, found on a plane that touches the earth at
        `position`.
        """
        latitude = math.radians(position.latitude)
        east = math.cos(latitude) * (1 - WGS84.es * math.sin(latitude) ** 2) / (1 - WGS84.es)
        x, y = (self._lon - position.longitude) * east, self._lat - position.latitude
        dx, dy = np.diff(x), np.diff(y)
        shares = np.clip(-(x[:-1] * dx + y[:-1] * dy) / (dx**2 + dy**2), 0, 1)
        i = int(np.argmin((x[:-1] + shares * dx) ** 2 + (y[:-1] + shares * dy) ** 2))

        def between(values: np.ndarray) -> float:
            return float(values[i] + shares[i] * (values[i + 1] - values[i]))

        nearest = Position(between(self._lat), between(self._lon))
        return between(self._along), nearest, bool(dy[i] * x[i] - dx[i] * y[i] > 0)
