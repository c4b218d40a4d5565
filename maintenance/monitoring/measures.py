"""The units in which each measure may be read, and conversion between them."""

import math
import re
import unicodedata
from decimal import ROUND_HALF_UP, Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy


class Measure(models.TextChoices):
    CRACK_WIDTH = "crack-width", gettext_lazy("Crack width")
    STEP = "step", gettext_lazy("Step")
    WALL_TILT = "wall-tilt", gettext_lazy("Wall tilt")
    SETTLEMENT = "settlement", gettext_lazy("Settlement")
    DRAIN_DISCHARGE = "drain-discharge", gettext_lazy("Drain discharge")
    WATER_LEVEL = "water-level", gettext_lazy("Water level")


PLACES = Decimal("0.0001")
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
# The size of each unit in a common one. The first is the usual unit.
UNITS: dict[str, dict[str, float]] = {
    Measure.CRACK_WIDTH: _LENGTHS,
    Measure.STEP: _LENGTHS,
    Measure.SETTLEMENT: _LENGTHS,
    Measure.WALL_TILT: {"mm/m": 1.0, "deg": math.nan, "%": 10.0},  # Degrees go by the tangent.
    Measure.DRAIN_DISCHARGE: {"L/min": 1.0, "L/s": 60.0, "m3/h": 1000 / 60, "m3/day": 1000 / 1440},
    Measure.WATER_LEVEL: {"m": 1000.0} | _LENGTHS,
}
ALL_UNITS = list(dict.fromkeys(unit for units in UNITS.values() for unit in units))
_SPELLINGS = {
    "mm": "millimetre millimetres millimeter millimeters मिमि मिमी",
    "cm": "centimetre centimetres centimeter centimeters सेमि सेमी",
    "m": "metre metres meter meters मि मिटर",
    "in": "inch inches",
    "ft": "foot feet",
    "deg": "° degree degrees डिग्री",
    "%": "percent",
    "L/min": "lpm lit/min litre/min litres/min liter/min liters/min",
    "L/s": "lps l/sec lit/s lit/sec litre/s litres/s",
    "m3/h": "m3/hr cum/hr",
    "m3/day": "m3/d cum/day",
}
_BY_SPELLING = {unit.casefold(): unit for unit in ALL_UNITS} | {
    spelling: unit for unit, others in _SPELLINGS.items() for spelling in others.split()
}


def known_unit(text: str) -> str | None:
    return _BY_SPELLING.get(re.sub(r"[\s.^]", "", unicodedata.normalize("NFKC", text)).casefold())


def parse_unit(measure: str, text: str) -> str:
    unit = known_unit(text)
    if unit is None or unit not in UNITS[measure]:
        message = _("%(measure)s is read in %(units)s, not in “%(text)s”.")
        facts = {"measure": Measure(measure).label, "units": ", ".join(UNITS[measure])}
        raise ValidationError({"unit": message % (facts | {"text": text})})
    return unit


def convert(measure: str, value: Decimal, unit: str, to: str) -> Decimal:
    number = float(value)
    if unit == "deg" and abs(number) >= 90:
        raise ValidationError({"value": _("A tilt is less than 90 degrees.")})
    if unit != to:
        sizes = UNITS[measure]
        common = 1000 * math.tan(math.radians(number)) if unit == "deg" else number * sizes[unit]
        number = math.degrees(math.atan(common / 1000)) if to == "deg" else common / sizes[to]
    if not abs(number) < 10**8:
        raise ValidationError({"value": _("This number is too large.")})
    return Decimal(str(number)).quantize(PLACES, ROUND_HALF_UP)
