"""Saved programmes, and what a manager has ruled about a plan."""

from functools import cached_property
from typing import Any, Self
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import fiscal_year_text
from design.models import Plan
from design.rates.models import FISCAL_YEARS
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person, Road
from reports.budget.outcome import MOST_YEARS, Lists, Summary


def validate_shares(shares: Any) -> None:
    is_list = isinstance(shares, list) and all(type(each) is int and each > 0 for each in shares)
    if not is_list or len(shares) > MOST_YEARS or (shares and sum(shares) != 100):
        message = gettext("Give up to 10 whole percentages that add up to 100, such as 60, 40.")
        raise ValidationError(message)


class PlanRule(models.Model):
    """It holds for every programme that is worked out from now on."""

    class Choice(models.TextChoices):
        FREE = "free", _("Let the programme decide")
        PIN = "pin", _("Pin: fund it before all else")
        EXCLUDE = "exclude", _("Exclude: do not fund it")

    office_path = "plan__site__road__office"

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="rule")
    choice = models.CharField(
        _("in a programme"), max_length=10, choices=Choice, default=Choice.FREE.value
    )
    fiscal_year = models.PositiveSmallIntegerField(
        _("pinned to start in"), null=True, blank=True, validators=FISCAL_YEARS
    )
    reason = models.CharField(
        _("reason"), max_length=300, blank=True, help_text=_("It is printed on the programme.")
    )
    shares = models.JSONField(
        _("shares of the cost by year (%)"), default=list, blank=True, validators=[validate_shares]
    )

    objects = OfficeQuerySet["PlanRule"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("Place in the programme")

    @classmethod
    def of(cls, plan: Plan) -> "PlanRule":
        return cls.objects.filter(plan=plan).first() or cls(plan=plan)

    def clean(self) -> None:
        if self.choice != self.Choice.FREE and not self.reason.strip():
            raise ValidationError({"reason": gettext("Say why it is pinned or excluded.")})
        if self.choice != self.Choice.PIN and self.fiscal_year:
            raise ValidationError({"fiscal_year": gettext("Only a pinned plan has a year.")})

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year or 0, self.plan.office.regional)

    def get_shares_display(self) -> str:
        return ", ".join(f"{share}%" for share in self.shares)


class ProgrammeQuerySet(OfficeQuerySet["Programme"]):
    def in_force(self) -> Self:
        return self.filter(status=Programme.Status.APPROVED)

    def covering(self, year: int) -> Self:
        """Select the programmes that hold in a year.

        The one that starts latest comes first: it has taken over from the others.
        """
        return self.filter(first_year__lte=year, last_year__gte=year).order_by("-first_year")

    def in_brief(self) -> Self:
        return self.select_related("office", "road").defer("lists_data", "road__centre_line")


class Programme(models.Model):
    """A budget and what it buys, as worked out on one day. Approval freezes it."""

    class Status(models.TextChoices):
        SCENARIO = "scenario", _("Scenario")
        APPROVED = "approved", _("Approved")
        REPLACED = "replaced", _("Replaced by a later programme")

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.PROTECT, related_name="programmes")
    road = models.ForeignKey(Road, models.PROTECT, null=True, blank=True, related_name="+")
    name = models.CharField(_("name"), max_length=120)
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.SCENARIO.value
    )
    version = models.PositiveIntegerField(_("times worked out"), default=1)
    first_year = models.PositiveSmallIntegerField(validators=FISCAL_YEARS)
    last_year = models.PositiveSmallIntegerField(validators=FISCAL_YEARS)
    summary_data = models.JSONField()
    lists_data = models.JSONField()
    funded_plans = models.ManyToManyField(Plan, blank=True, related_name="+")  # Once approved.
    made_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    approved_by = models.CharField(_("approved by"), max_length=260, blank=True)  # Name and post.
    approved_on = models.DateField(_("approved on"), null=True, blank=True)

    objects = ProgrammeQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["summary_data", "lists_data"])

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("saved-programme", args=[self.uuid])

    @property
    def is_scenario(self) -> bool:
        return self.status == self.Status.SCENARIO

    @cached_property
    def summary(self) -> Summary:
        return Summary.model_validate(self.summary_data)

    @cached_property
    def lists(self) -> Lists:
        return Lists.model_validate(self.lists_data)
