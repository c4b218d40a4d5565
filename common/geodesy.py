"""Positions on the earth, and the coordinate systems that they may arrive in."""

import re
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS, Geod
from pyproj.exceptions import CRSError

WGS84 = Geod(ellps="WGS84")
HIGHEST_ROAD_LATITUDE = 72
# Nepal's Modified UTM on the Everest 1830 ellipsoid. Without the datum shift it is 224 m off.
_MUTM = (
    "+proj=tmerc +lat_0=0 +lon_0={meridian} +k=0.9999 +x_0=500000 +y_0=0 "
    "+a=6377276.345 +rf=300.8017 +towgs84=293.17,726.18,245.36 +units=m"
)


class Position(NamedTuple):
    latitude: float
    longitude: float

    def __str__(self) -> str:
        north, east = "N" if self.latitude >= 0 else "S", "E" if self.longitude >= 0 else "W"
        return f"{abs(self.latitude):.5f} {north} {abs(self.longitude):.5f} {east}"

    @property
    def swapped(self) -> "Position":
        return Position(self.longitude, self.latitude)

    @property
    def is_on_earth(self) -> bool:
        return abs(self.latitude) <= 90 and abs(self.longitude) <= 180


def distance_m(here: Position, there: Position) -> float:
    return float(WGS84.inv(here.longitude, here.latitude, there.longitude, there.latitude)[2])


def checked_position(latitude: float | None, longitude: float | None) -> Position | None:
    """A position in degrees, or None. Phones write 0, 0 where they have no fix."""
    if not latitude and not longitude:
        return None
    if latitude is None or longitude is None:
        raise ValidationError(_("Give both the latitude and the longitude, or neither."))
    position = Position(latitude, longitude)
    if abs(latitude) > HIGHEST_ROAD_LATITUDE >= abs(longitude) and position.swapped.is_on_earth:
        raise probably_swapped(position)
    if not position.is_on_earth:
        raise ValidationError(
            _(
                "%(x)s, %(y)s is not in degrees. Name its coordinate system (CRS), such as "
                "MUTM 84, UTM 45N or EPSG:32645."
            )
            % {"x": f"{longitude:.1f}", "y": f"{latitude:.1f}"},
            code="needs_crs",
        )
    return position


def probably_swapped(position: Position) -> ValidationError:
    return ValidationError(
        _("Latitude and longitude are probably swapped: %(given)s, where %(meant)s is likelier.")
        % {"given": position, "meant": position.swapped},
        code="swapped",
    )


def parse_crs(text: str) -> CRS:
    """`MUTM 84`, `UTM 45N`, `WGS84`, or an authority's code such as `EPSG:32645`."""
    name = re.sub(r"[\s_-]+|ZONE", "", text.upper())
    try:
        if match := re.fullmatch(r"MUTM(81|84|87)", name):
            return CRS(_MUTM.format(meridian=match[1]))
        if match := re.fullmatch(r"UTM(0?[1-9]|[1-5]\d|60)([NS])", name):
            return CRS.from_epsg((32600 if match[2] == "N" else 32700) + int(match[1]))
        if match := re.fullmatch(r"(?:(EPSG|ESRI):?)?(\d{4,6})", name.replace("WGS84", "4326")):
            return CRS.from_authority(match[1] or "EPSG", match[2])
    except CRSError:
        pass
    raise ValidationError(
        _("“%(text)s” is no coordinate system such as MUTM 84, UTM 45N or EPSG:32645.")
        % {"text": text}
    )
