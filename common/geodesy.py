"""Positions on the earth, and the coordinate systems that they may arrive in."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import CRSError, ProjError

from common.regional import reader_is_abroad
from common.tables.questions import Answers

WGS84 = Geod(ellps="WGS84")
HIGHEST_ROAD_LATITUDE = 72
# Nepal's Modified UTM on the Everest 1830 ellipsoid. Without the datum shift it is 224 m off.
_MUTM = (
    "+proj=tmerc +lat_0=0 +lon_0={meridian} +k=0.9999 +x_0=500000 +y_0=0 "
    "+a=6377276.345 +rf=300.8017 +towgs84=293.17,726.18,245.36 +units=m"
)
NEPALS_SYSTEMS = ["MUTM 81", "MUTM 84", "MUTM 87", "UTM 44N", "UTM 45N"]
WIDEST_EASTING_M = 1_000_000  # Of a zone of UTM or MUTM.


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
    """Return a position in degrees, or None. Phones write 0, 0 where they have no fix."""
    if not latitude and not longitude:
        return None
    if latitude is None or longitude is None:
        raise ValidationError(_("Give both the latitude and the longitude, or neither."))
    position = Position(latitude, longitude)
    if abs(latitude) > HIGHEST_ROAD_LATITUDE >= abs(longitude) and position.swapped.is_on_earth:
        raise probably_swapped(position)
    if not position.is_on_earth:
        raise ValidationError(
            _("%(x)s, %(y)s is not in degrees. Name its coordinate system (CRS): %(examples)s…")
            % {"x": f"{longitude:.1f}", "y": f"{latitude:.1f}", "examples": crs_examples()},
            code="needs_crs",
        )
    return position


def probably_swapped(position: Position) -> ValidationError:
    return ValidationError(
        _("Latitude and longitude are probably swapped: %(given)s, where %(meant)s is likelier.")
        % {"given": position, "meant": position.swapped},
        code="swapped",
    )


def crs_examples() -> str:
    return "UTM 18S, EPSG:32718" if reader_is_abroad() else "MUTM 84, UTM 45N, EPSG:32645"


def parse_crs(text: str) -> CRS:
    """Read `MUTM 84`, `UTM 45N`, `WGS84`, or an authority's code such as `EPSG:32645`."""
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
        _("“%(text)s” is no coordinate system such as %(examples)s.")
        % {"text": text, "examples": crs_examples()}
    )


def ask_crs(answers: Answers, x: float, y: float, *, is_needed: bool = True) -> CRS | None:
    """Ask for the system of coordinates that are no degrees.

    Each choice shows where it would put them.
    """
    choices = {}
    for name in [] if reader_is_abroad() else NEPALS_SYSTEMS:
        position = to_degrees(parse_crs(name), [min(x, y)], [max(x, y)])[0]
        choices[name.replace(" ", "")] = f"{name}: {position}" if position.is_on_earth else name
    question = _("%(x).1f, %(y).1f is not in degrees. Which coordinate system (CRS) is it in?")
    answer = answers.ask("crs", question % {"x": x, "y": y}, choices, is_needed=is_needed)
    return parse_crs(answer) if answer else None


def to_degrees(crs: CRS, xs: Sequence[float], ys: Sequence[float]) -> list[Position]:
    """Return positions in WGS84 of eastings and northings, or of longitudes and latitudes."""
    if crs.is_projected and max(map(abs, xs)) <= 180 and max(map(abs, ys)) <= 180 and any(xs):
        message = _("These coordinates are degrees, but %(crs)s is in metres. Use WGS84.")
        raise ValidationError(message % {"crs": _crs_name(crs)})
    operation = (crs.source_crs if crs.is_bound and crs.source_crs else crs).coordinate_operation
    is_zone = operation is not None and any(
        each.name == "False easting" and float(each.value) == 500_000 for each in operation.params
    )
    if is_zone and all(x > WIDEST_EASTING_M > y for x, y in zip(xs, ys, strict=True)):
        message = _("Easting and northing are probably swapped: %(x).1f, %(y).1f.")
        raise ValidationError(message % {"x": xs[0], "y": ys[0]}, code="swapped")
    try:
        transformer = Transformer.from_crs(_with_datum_shift(crs), 4326, always_xy=True)
    except ProjError as error:
        message = _("%(crs)s can't be turned into latitude and longitude. Name another system.")
        raise ValidationError(message % {"crs": _crs_name(crs)}) from error
    longitudes, latitudes = transformer.transform(list(xs), list(ys))
    return list(map(Position, latitudes, longitudes))


def _crs_name(crs: CRS) -> str:
    return _("the system named") if crs.name == "unknown" else crs.name


def _with_datum_shift(crs: CRS) -> CRS:
    """Add the datum's shift to a coordinate system that lacks it.

    A `.prj` file of MUTM seldom names its datum, and PROJ would then leave out the shift.
    """
    operation, ellipsoid = crs.coordinate_operation, crs.ellipsoid
    if crs.is_bound or operation is None or ellipsoid is None:
        return crs
    values: dict[str, Any] = {each.name: each.value for each in operation.params}
    meridian = values.get("Longitude of natural origin")
    is_mutm = (
        abs(ellipsoid.semi_major_metre - 6_377_276.345) < 0.01
        and values.get("Scale factor at natural origin") == 0.9999
        and (values.get("False easting"), values.get("False northing")) == (500_000, 0)
        and meridian in (81, 84, 87)
    )
    return CRS(_MUTM.format(meridian=meridian)) if is_mutm else crs
