"""Positions on the earth, and the coordinate systems that they may arrive in."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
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
NEPAL_1981, UNSHIFTED = "nepal-1981", "wgs84"  # The answers about a datum.
NEPAL_1981_EPSG = 6207
EVEREST_RADII_M = range(6_377_270, 6_377_310)  # The ellipsoid has been defined several times.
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
    if max(abs(x), abs(y)) <= 180 and answers.given.get("crs"):
        return parse_crs(answers.given["crs"])
    choices = {}
    for name in [] if reader_is_abroad() else NEPALS_SYSTEMS:
        position = to_degrees(parse_crs(name), [min(x, y)], [max(x, y)], answers)[0]
        choices[name.replace(" ", "")] = f"{name}: {position}" if position.is_on_earth else name
    question = _("%(x).1f, %(y).1f is not in degrees. Which coordinate system (CRS) is it in?")
    answer = answers.ask("crs", question % {"x": x, "y": y}, choices, is_needed=is_needed)
    return parse_crs(answer) if answer else None


def to_degrees(
    crs: CRS, xs: Sequence[float], ys: Sequence[float], answers: Answers
) -> list[Position]:
    """Return positions in WGS84 of eastings and northings, or of longitudes and latitudes."""
    crs = _horizontal(crs)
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
        transformers = _way_to_wgs84(crs, answers)
    except ProjError as error:
        message = _("%(crs)s can't be turned into latitude and longitude. Name another system.")
        raise ValidationError(message % {"crs": _crs_name(crs)}) from error
    for transformer in transformers:
        xs, ys = transformer.transform(list(xs), list(ys))
    return list(map(Position, ys, xs))


def _crs_name(crs: CRS) -> str:
    return _("the system named") if crs.name == "unknown" else crs.name


def _horizontal(crs: CRS) -> CRS:
    """Drop a system's heights, and the zero shift that programs write where they know none."""
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    shift = crs.coordinate_operation if crs.is_bound else None
    is_empty = shift is not None and bool(shift.towgs84) and not any(shift.towgs84)
    return crs.source_crs if is_empty and crs.source_crs else crs


def _way_to_wgs84(crs: CRS, answers: Answers) -> list[Transformer]:
    """Find the datum's shift, or ask for it. PROJ by itself would leave it out, and not say so."""
    between = partial(Transformer.from_crs, always_xy=True)
    radius_m = crs.ellipsoid.semi_major_metre if crs.ellipsoid else 0
    is_everest = round(radius_m) in EVEREST_RADII_M
    if is_everest and (meridian := _mutm_meridian(crs)):
        message = _(
            "The file’s grid is MUTM %(meridian)d, so it got the datum shift of Nepal 1981."
        )
        answers.note(message % {"meridian": meridian})
        return [between(CRS(_MUTM.format(meridian=meridian)), 4326)]
    with suppress(ProjError):
        return [between(crs, 4326, allow_ballpark=False)]
    unshifted = [between(crs, 4326)]
    facts = {"datum": crs.geodetic_crs.name if crs.geodetic_crs else crs.name}
    if radius_m == WGS84.a:  # Such datums of today lie within a few metres of each other.
        answers.note(_("“%(datum)s” was taken as WGS84, whose ellipsoid it has.") % facts)
        return unshifted
    question = _(
        "“%(datum)s” does not say how it lies to WGS84, so positions could be hundreds of metres "
        "off. Which datum are they on?"
    )
    choices = (
        {NEPAL_1981: _("Nepal 1981, as on the Survey Department’s maps")} if is_everest else {}
    )
    choices[UNSHIFTED] = _("WGS84, as from a GPS: don’t shift them")
    if answers.ask("datum", question % facts, choices, is_of_layout=False) == NEPAL_1981:
        return [between(crs, crs.geodetic_crs), between(NEPAL_1981_EPSG, 4326)]
    return unshifted


def _mutm_meridian(crs: CRS) -> int | None:
    """Know MUTM by its projection, since a `.prj` file seldom names it or its datum."""
    if crs.is_bound or crs.coordinate_operation is None:
        return None
    values: dict[str, Any] = {each.name: each.value for each in crs.coordinate_operation.params}
    meridian = values.get("Longitude of natural origin")
    is_mutm = (
        values.get("Scale factor at natural origin") == 0.9999
        and (values.get("False easting"), values.get("False northing")) == (500_000, 0)
        and not values.get("Latitude of natural origin")
    )
    return int(meridian) if is_mutm and meridian in (81, 84, 87) else None
