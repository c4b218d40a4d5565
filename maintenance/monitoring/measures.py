"""The units in which each measure may be read, and conversion between them."""

import math
from decimal import ROUND_HALF_UP, Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.tables.units import factor, unit_named
from maintenance.choices import Measure

PLACES = Decimal("0.0001")
_LENGTHS = ["mm", "cm", "m", "in", "ft"]
UNITS: dict[str, list[str]] = {  # The first is the usual one.
    Measure.CRACK_WIDTH: _LENGTHS,
    Measure.STEP: _LENGTHS,
    Measure.SETTLEMENT: _LENGTHS,
    Measure.WALL_TILT: ["mm/m", "deg", "%"],
    Measure.DRAIN_DISCHARGE: ["L/min", "L/s", "m3/h", "m3/day"],
    Measure.WATER_LEVEL: ["m", "mm", "cm", "in", "ft"],
}
ALL_UNITS = list(dict.fromkeys(unit for units in UNITS.values() for unit in units))


def parse_unit(measure: str, text: str) -> str:
    unit = unit_named(text)
    if unit not in UNITS[measure]:
        message = _("%(measure)s is read in %(units)s, not in “%(text)s”.")
        facts = {"measure": Measure(measure).label, "units": ", ".join(UNITS[measure])}
        raise ValidationError({"unit": message % (facts | {"text": text})})
    return unit


def convert(value: Decimal, unit: str, to: str) -> Decimal:
    number = float(value)
    if unit == "deg" and abs(number) >= 90:
        raise ValidationError({"value": _("A tilt is less than 90 degrees.")})
    if unit != to:
        if unit == "deg":  # Degrees go by the tangent.
            number, unit = 1000 * math.tan(math.radians(number)), "mm/m"
        times = factor(unit, "mm/m" if to == "deg" else to)
        assert times is not None
        number = float(Decimal(str(number)) * times)
        if to == "deg":
            number = math.degrees(math.atan(number / 1000))
    if not abs(number) < 10**8:
        raise ValidationError({"value": _("This number is too large.")})
    return Decimal(str(number)).quantize(PLACES, ROUND_HALF_UP)
