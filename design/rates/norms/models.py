"""What a unit of work takes, and what each of those resources costs in a year."""

from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import fiscal_year_text
from common.tables.units import is_same_unit
from design.rates.analyses import ResourceKind, resource_key
from design.rates.models import FISCAL_YEARS, PERCENT, Item, percent_field
from inventory.access import OfficeQuerySet
from inventory.models import Office

MOST_RESOURCES = 40
LONGEST_NAME = 120
MOST_OF_A_RESOURCE = 10**6


class Price(models.Model):
    office_path = "office"

    office = models.ForeignKey(Office, models.PROTECT, related_name="prices")
    fiscal_year = models.PositiveSmallIntegerField(_("fiscal year"), validators=FISCAL_YEARS)
    resource = models.CharField(_("resource"), max_length=LONGEST_NAME)
    key = models.CharField(max_length=3 * LONGEST_NAME, blank=True)  # By `resource_key`.
    kind = models.CharField(_("kind"), max_length=10, choices=ResourceKind)
    unit = models.CharField(_("unit"), max_length=20)
    price = models.DecimalField(
        _("price"), max_digits=11, decimal_places=2, validators=[MinValueValidator(Decimal("0.01"))]
    )
    haulage = models.DecimalField(
        _("haulage"),
        max_digits=11,
        decimal_places=2,
        default=Decimal(0),
        validators=[MinValueValidator(0)],
        help_text=_("What it costs to bring one unit to the site, if the price leaves that out."),
    )
    is_made_up = models.BooleanField(_("made-up price"), default=False)

    objects = OfficeQuerySet["Price"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["office_id", "key", "-fiscal_year"]
        constraints = [
            models.UniqueConstraint(
                fields=["office", "fiscal_year", "key"],
                name="one_price_per_resource_and_year",
                violation_error_message=_("This resource has a price in this fiscal year already."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.resource} ({self.get_fiscal_year_display()})"

    def get_absolute_url(self) -> str:
        return f"{reverse('norms', args=[self.office_id])}?year={self.fiscal_year}"

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year, self.office.regional)


def validate_resources(resources: Any) -> None:
    if not isinstance(resources, list) or not 1 <= len(resources) <= MOST_RESOURCES:
        raise ValidationError(gettext("Give 1 to %(most)d resources.") % {"most": MOST_RESOURCES})
    seen = set()
    for number, each in enumerate(resources, 1):
        if not _is_resource(each):
            message = gettext("Resource %(number)d needs a name, and a quantity above 0.")
            raise ValidationError(message % {"number": number})
        if (key := resource_key(each["resource"])) in seen:
            raise ValidationError(gettext("“%(resource)s” is there twice.") % each)
        seen.add(key)


def _is_resource(each: Any) -> bool:
    match each:
        case {"resource": str(name), "quantity": str(quantity)} if 0 < len(name) <= LONGEST_NAME:
            try:
                return 0 < Decimal(quantity) <= MOST_OF_A_RESOURCE
            except InvalidOperation:
                return False
    return False


class Norm(Item):
    office = models.ForeignKey(Office, models.PROTECT, related_name="norms")
    per = models.DecimalField(
        _("output"),
        max_digits=10,
        decimal_places=3,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.001"))],
        help_text=_("How many units of the work these resources make."),
    )
    # Each has `resource` and `quantity`, a decimal as text. One may state its `unit`.
    resources = models.JSONField(_("resources"), validators=[validate_resources])
    tools_percent = percent_field(_("small tools (% of labour)"), "0")
    overhead_percent = models.DecimalField(
        _("contractor’s overhead (%)"),
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=PERCENT,
        help_text=_("Leave it empty for the office’s."),
    )
    is_made_up = models.BooleanField(_("made up"), default=False)

    objects = OfficeQuerySet["Norm"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["office_id", "code"]
        constraints = [
            models.UniqueConstraint(
                fields=["office", "code"],
                name="one_norm_per_code",
                violation_error_message=_("This code has a norm already."),
            )
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("norm", args=[self.pk])

    def get_resources_display(self) -> str:
        return "; ".join(f"{each['resource']} {each['quantity']}" for each in self.resources)

    def unpriced(self, prices: Mapping[str, Price]) -> list[str]:
        """Name its resources that have no price, or only one for another unit."""
        return [
            f"{each['resource']} ({unit})" if unit else each["resource"]
            for each in self.resources
            for price, unit in [(prices.get(resource_key(each["resource"])), each.get("unit"))]
            if price is None or (unit and not is_same_unit(unit, price.unit))
        ]
