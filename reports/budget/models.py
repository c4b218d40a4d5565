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
from common.money import MAX_DIGITS
from design.models import Plan
from design.rates.models import FISCAL_YEARS
from inventory.access import OfficeQuerySet
from inventory.models import Office, Person, Road, Site
from maintenance.models import WorkOrder
from reports.budget.outcome import MOST_YEARS, Lists, Summary


def validate_shares(shares: Any) -> None:
    is_list = isinstance(shares, list) and all(type(each) is int and each > 0 for each in shares)
    if not is_list or len(shares) > MOST_YEARS or (shares and sum(shares) != 100):
        message = gettext("Give up to 10 whole percentages that add up to 100, such as 60, 40.")
        raise ValidationError(message)


class PlanRuleQuerySet(OfficeQuerySet["PlanRule"]):
    def in_force(self) -> Self:
        """Keep the rules of works that are yet to be built. A site's last one holds.

        So a revised plan keeps the rule of the plan that it replaced, until it is given its own.
        """
        site, plan = models.OuterRef("plan__site"), models.OuterRef("plan")
        in_its_place = models.Q(built_plan=models.OuterRef("plan__alternative_to"))
        works = WorkOrder.objects.filter(models.Q(built_plan__gte=plan) | in_its_place, site=site)
        built = models.Exists(works)
        return self.filter(models.Q(plan__is_current=True) | ~built).order_by(
            "plan__is_current", "pk"
        )


class PlanRule(models.Model):
    """A manager's pin, exclusion or spread, for every programme that is worked out from now on."""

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

    objects = PlanRuleQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("Place in the programme")

    @classmethod
    def of(cls, plan: Plan) -> "PlanRule":
        """Find a plan's own rule, or start one as its site's works have it."""
        if own := cls.objects.filter(plan=plan).first():
            return own
        earlier = cls.objects.in_force().filter(plan__site=plan.site_id)
        values: Any = earlier.values("choice", "fiscal_year", "reason", "shares").last()
        return cls(plan=plan, **(values or {}))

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
        return self.filter(first_year__lte=year, last_year__gte=year).latest_first()

    def latest_first(self) -> Self:
        return self.order_by("-first_year", models.F("road").asc(nulls_last=True))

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
    last_order = models.PositiveIntegerField(default=0)  # The office's highest number at approval.
    made_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    approved_by = models.CharField(_("approved by"), max_length=260, blank=True)  # Name and post.
    approved_on = models.DateField(_("approved on"), null=True, blank=True)

    objects = ProgrammeQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["summary_data", "lists_data", "last_order"])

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


class AllocationQuerySet(OfficeQuerySet["Allocation"]):
    def waiting(self, year: int) -> Self:
        """Keep the money that still waits for its work order in the fiscal year `year`.

        An order uses it up, even one that is then cancelled. So does building the works sooner.
        """
        same_year = models.Q(fiscal_year=models.OuterRef("fiscal_year"))
        is_later = models.Q(number__gt=models.OuterRef("programme__last_order"))
        orders = WorkOrder.objects.filter(site=models.OuterRef("site"), plan__isnull=False)
        used = orders.filter(is_later, same_year | models.Q(built_plan__isnull=False))
        return self.filter(
            ~models.Exists(used),
            ~models.Exists(orders.under_way().filter(same_year)),
            is_withdrawn=False,
            fiscal_year__gte=year,
        )


class Allocation(models.Model):
    """What an approved programme gives one site in one year. It outlasts revisions of the plan."""

    office_path = "programme__office"

    programme = models.ForeignKey(Programme, models.CASCADE, related_name="allocations")
    site = models.ForeignKey(Site, models.PROTECT, related_name="+")
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+")  # As it was at approval.
    fiscal_year = models.PositiveSmallIntegerField()
    share = models.DecimalField(max_digits=5, decimal_places=4)  # Of the works, from 0 to 1.
    amount = models.DecimalField(max_digits=MAX_DIGITS, decimal_places=2)  # At that year's prices.
    is_withdrawn = models.BooleanField(default=False)  # By a later programme.

    objects = AllocationQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.site}, {self.get_fiscal_year_display()}"

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year, self.programme.office.regional)
