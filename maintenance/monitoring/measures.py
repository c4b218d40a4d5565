"""What can be measured, and the units in which each measure may be read."""

import math
import re
import unicodedata
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import cast

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.units import factor


class Measure(models.TextChoices):
    CRACK_WIDTH = "crack-width", gettext_lazy("Crack width")
    STEP = "step", gettext_lazy("Step")
    WALL_TILT = "wall-tilt", gettext_lazy("Wall tilt")
    SETTLEMENT = "settlement", gettext_lazy("Settlement")
    DRAIN_DISCHARGE = "drain-discharge", gettext_lazy("Drain discharge")
    WATER_LEVEL = "water-level", gettext_lazy("Water level")


PLACES = Decimal("0.0001")
_LENGTHS = ["mm", "cm", "m", "in", "ft"]
UNITS: dict[str, list[str]] = {  # The first is the usual unit.
    Measure.CRACK_WIDTH: _LENGTHS,
    Measure.STEP: _LENGTHS,
    Measure.SETTLEMENT: _LENGTHS,
    Measure.WALL_TILT: ["mm/m", "deg", "%"],
    Measure.DRAIN_DISCHARGE: ["L/min", "L/s", "m3/h", "m3/day"],
    Measure.WATER_LEVEL: ["m", "mm", "cm", "in", "ft"],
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


def convert(value: Decimal, unit: str, to: str) -> Decimal:
    """Convert between two units of one measure. A tilt in degrees goes by its tangent."""
    if unit == "deg" and abs(value) >= 90:
        raise ValidationError({"value": _("A tilt is less than 90 degrees.")})
    if unit == to:
        number = Decimal(value)
    elif unit == "deg":
        number = Decimal(1000 * math.tan(math.radians(value))) * _factor("mm/m", to)
    elif to == "deg":
        number = Decimal(math.degrees(math.atan(value * _factor(unit, "mm/m") / 1000)))
    else:
        number = value * _factor(unit, to)
    if not abs(number) < 10**8:
        raise ValidationError({"value": _("This number is too large.")})
    return number.quantize(PLACES, ROUND_HALF_UP)


@cache
def _factor(unit: str, to: str) -> Decimal:
    return cast(Decimal, factor(*("inch" if each == "in" else each for each in (unit, to))))
