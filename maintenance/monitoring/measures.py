"""What can be measured, and the units in which each measure may be read."""

import math
from decimal import ROUND_HALF_UP, Decimal
from typing import cast

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.units import factor, unit_named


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


def parse_unit(measure: str, text: str) -> str:
    unit = unit_named(text)
    if unit not in UNITS[measure]:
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


def _factor(unit: str, to: str) -> Decimal:
    return cast(Decimal, factor(unit, to))
