"""A quantity as number × length × breadth × height, in an estimate and a measurement book."""

from decimal import ROUND_HALF_UP, Decimal
from math import prod

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.fields import optional_number
from common.money import plain_number
from common.tables.units import unit_named
from design.rates.names import unit_name

SIZES = ["length_m", "breadth_m", "height_m"]
DIMENSIONS = ["number", *SIZES]
METRIC = ["m", "m2", "m3"]  # The units that one, two and three sizes give.
FOUR_PLACES = Decimal("0.0001")


def sizes_in(unit: str) -> int:
    """Count the sizes that give a unit. One such as kg takes none."""
    name = unit_named(unit)
    return METRIC.index(name) + 1 if name in METRIC else 0


class Dimensioned(models.Model):
    number = optional_number(_("how many"), digits=9, places=3, least="0.001")
    length_m = optional_number(_("length (m)"), digits=9, places=3, least="0.001")
    breadth_m = optional_number(_("breadth (m)"), digits=9, places=3, least="0.001")
    height_m = optional_number(_("height (m)"), digits=9, places=3, least="0.001")

    class Meta:
        abstract = True

    @property
    def dimensions(self) -> list[Decimal | None]:
        return [getattr(self, name) for name in DIMENSIONS]

    @property
    def dimensions_text(self) -> str:
        return " × ".join(plain_number(each) for each in self.dimensions if each is not None)

    def quantity_in(self, unit: str, stated: Decimal | None) -> Decimal:
        """Multiply the dimensions, which must give `unit` and any quantity that is `stated`."""
        given = [each for each in self.dimensions if each is not None]
        if not given:
            if stated is None:
                message = gettext("Give the quantity, or its dimensions.")
                raise ValidationError({"quantity": message})
            return stated
        sizes = len(given) - (self.number is not None)
        if sizes != sizes_in(unit):
            message = gettext("These sizes give %(given)s, but the line is measured in %(unit)s.")
            gives = unit_name(METRIC[sizes - 1]) if sizes else gettext("a count")
            raise ValidationError(message % {"given": gives, "unit": unit_name(unit) or "–"})
        product = prod(given, start=Decimal(1))
        if product >= 10**9:
            raise ValidationError(gettext("These sizes are too large. Give them in metres."))
        product = product.quantize(FOUR_PLACES, ROUND_HALF_UP)
        if stated not in (None, product):
            message = gettext("%(sizes)s is %(product)s. Leave the quantity empty to use that.")
            facts = {"sizes": self.dimensions_text, "product": plain_number(product)}
            raise ValidationError({"quantity": message % facts})
        return product
