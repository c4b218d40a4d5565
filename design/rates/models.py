"""An office's unit prices, and what it adds to an estimate."""

from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import fiscal_year, fiscal_year_text
from common.money import MAX_DIGITS
from design.rates.add_ons import add_ons_text, default_add_ons, validate_add_ons
from design.rates.analyses import Analysis
from design.rates.headings import validate_headings
from design.rates.names import work_name
from inventory.access import OfficeQuerySet
from inventory.models import Office
from inventory.people.settings import OfficeSettings

FISCAL_YEARS = [MinValueValidator(1900), MaxValueValidator(2200)]
PERCENT = [MinValueValidator(0), MaxValueValidator(100)]


def percent_field(label: Any, default: str, text: Any = "") -> "models.DecimalField[Any, Decimal]":
    return models.DecimalField(
        label,
        max_digits=5,
        decimal_places=2,
        default=Decimal(default),
        validators=PERCENT,
        help_text=text,
    )


def this_fiscal_year(office: Office) -> int:
    return fiscal_year(office.regional.today(), office.regional)


class RateQuerySet(OfficeQuerySet["Rate"]):
    def typed(self, office: Office, year: int) -> "dict[str, Rate]":
        """Find the stored rates of a fiscal year, by code. Each holds until a later one."""
        rates = self.filter(office=office, fiscal_year__lte=year)
        return {rate.code: rate for rate in rates.order_by("code", "fiscal_year")}


class Item(models.Model):
    """An item of work, as a rate or a norm names it."""

    office_path = "office"

    code = models.CharField(
        _("code"),
        max_length=40,
        validators=[RegexValidator(r"[\x00-\x1f]", _("Write it on one line."), inverse_match=True)],
        help_text=_("Designs find their rates by code."),
    )
    work = models.CharField(_("work"), max_length=300)
    unit = models.CharField(_("unit"), max_length=20)
    clause = models.CharField(_("specification clause"), max_length=40, blank=True)

    class Meta:
        abstract = True

    @property
    def shown_work(self) -> str:
        return work_name(self.code, self.work)


class Rate(Item):
    # Only a rate that follows from a norm has these, and such a rate is never stored.
    analysis: Analysis | None = None
    norm_id: int | None = None

    office = models.ForeignKey(Office, models.PROTECT, related_name="rates")
    fiscal_year = models.PositiveSmallIntegerField(_("fiscal year"), validators=FISCAL_YEARS)
    unit_price = models.DecimalField(
        _("unit price"),
        max_digits=MAX_DIGITS,
        decimal_places=2,
        validators=[MinValueValidator(Decimal("0.01"))],
    )
    is_made_up = models.BooleanField(_("made-up price"), default=False)
    # The price that a percentage gave it. While it still has that, another percentage may redo it.
    revised_price = models.DecimalField(
        max_digits=MAX_DIGITS, decimal_places=2, null=True, blank=True
    )

    objects = RateQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["revised_price"])

    class Meta:
        ordering = ["office_id", "code", "-fiscal_year"]
        constraints = [
            models.UniqueConstraint(
                fields=["office", "fiscal_year", "code"],
                name="one_rate_per_code_and_year",
                violation_error_message=_("This code has a rate in this fiscal year already."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} ({self.get_fiscal_year_display()})"

    def get_absolute_url(self) -> str:
        return f"{reverse('rate-book', args=[self.office_id])}?year={self.fiscal_year}"

    @property
    def is_revised(self) -> bool:
        return self.unit_price == self.revised_price

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year, self.office.regional)


class CostSettings(OfficeSettings):
    add_ons = models.JSONField(
        _("add-ons"), default=default_add_ons, blank=True, validators=[validate_add_ons]
    )
    second_approval_above = models.DecimalField(
        _("a second manager approves a total above"),
        max_digits=MAX_DIGITS,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("Leave it empty if one manager’s approval is always enough."),
    )
    overhead_percent = percent_field(
        _("contractor’s overhead (%)"), "15", _("It is added to each rate that comes from a norm.")
    )
    headings = models.JSONField(
        _("headings of the forms"), default=dict, blank=True, validators=[validate_headings]
    )

    history = HistoricalRecords()

    def __str__(self) -> str:
        return str(_("Add-ons and approval"))

    @classmethod
    def defaults(cls, office: Office) -> dict[str, Any]:
        """Start with Nepal's add-ons, and abroad with none."""
        return {"add_ons": default_add_ons() if office.regional.is_in_nepal else []}

    def get_add_ons_display(self) -> str:
        return add_ons_text(self.add_ons)

    def get_headings_display(self) -> str:
        return "; ".join(self.headings.values())
