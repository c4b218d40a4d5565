"""A work order, its lines, its photos, and what it changes in the register."""

from datetime import date
from decimal import Decimal
from typing import Any, Self
from uuid import uuid4

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q, Sum
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import fiscal_year_text
from common.fields import optional_number
from common.money import round_money
from common.pictures.models import Picture
from design.models import Plan
from design.rates.models import FISCAL_YEARS
from design.rates.names import retranslated, work_name
from inventory.access import OfficeQuerySet
from inventory.choices import CountermeasureKind
from inventory.models import Countermeasure, Office, Person, Road, Site
from inventory.parts import Part
from inventory.stations import MAX_STATION_M, station_text, stretch_text
from maintenance.incidents.models import Incident
from maintenance.works.choices import FINISHED, OPEN, Alteration, PhotoStage, WorkKind, WorkStatus
from maintenance.works.repairs import REPAIRS

MONEY_FIELDS = ["fiscal_year", "status", "estimated_cost", "actual_cost", "contract_sum", "billed"]


class WorkOrderQuerySet(OfficeQuerySet["WorkOrder"]):
    def open(self) -> Self:
        return self.filter(status__in=OPEN)

    def finished(self) -> Self:
        return self.filter(status__in=FINISHED)

    def standing(self) -> Self:
        return self.exclude(status=WorkStatus.CANCELLED)

    def routine(self) -> Self:
        return self.filter(kind=WorkKind.ROUTINE, plan=None)

    def rehabilitation(self) -> Self:
        """Keep the orders that a programme's budget pays for."""
        return self.filter(Q(kind=WorkKind.REHABILITATION) | Q(plan__isnull=False))

    def open_without_plan(self) -> Self:
        return self.open().filter(plan=None)

    def under_way(self) -> Self:
        """Keep the orders of plans that are not yet built in whole.

        Their shares count for the site, whichever revision of its plan each was made from.
        """
        return self.standing().filter(plan__isnull=False, built_plan=None)

    def building(self, plan: Any) -> Self:
        """Keep the orders that have built `plan` in whole, or a revision of it."""
        return self.filter(Q(built_plan=plan) | Q(plan=plan, built_plan__isnull=False))

    def share(self) -> Decimal:
        return self.aggregate(share=Sum("plan_share"))["share"] or Decimal(0)

    def overdue(self, today: date) -> Self:
        return self.open().filter(due__lt=today)

    def at(self, site: Site) -> Self:
        """Keep a site's own orders, and those for a stretch that have a line there."""
        lines = WorkItem.objects.filter(site=site).values("order")
        return self.filter(Q(site=site) | Q(pk__in=lines))

    def with_place(self) -> Self:
        return self.select_related("office", "road", "site").defer("road__centre_line")

    def estimated_total(self) -> Decimal:
        """Add up the estimates. Orders with none add nothing, so count those apart."""
        return round_money(self.aggregate(total=Sum("estimated_cost"))["total"] or Decimal(0))

    def actual_total(self) -> Decimal:
        return sum(self.spending().values(), Decimal("0.00"))

    def spending(self) -> dict[tuple[int, str], Decimal]:
        """Add up the actual cost by fiscal year and kind. A cancelled order's counts too.

        A contract's payments each count in their own year.
        """
        spent = self.exclude(actual_cost=None).order_by()
        rows = spent.values_list(Coalesce("payments__fiscal_year", "fiscal_year"), "kind")
        rows = rows.annotate(total=Sum(Coalesce("payments__amount", "actual_cost")))
        return {(year, kind): round_money(total) for year, kind, total in sorted(rows)}


def _person(label: Any) -> "models.ForeignKey[Person | None, Person | None]":
    return models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=label
    )


class WorkOrder(models.Model):
    """An order for works at one site, or with no site along a stretch of road."""

    office_path = "office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    office = models.ForeignKey(Office, models.PROTECT, related_name="work_orders")
    number = models.PositiveIntegerField(_("number"))  # Within its office.
    road = models.ForeignKey(
        Road, models.PROTECT, related_name="work_orders", verbose_name=_("road")
    )
    site = models.ForeignKey(
        Site, models.PROTECT, null=True, blank=True, related_name="work_orders"
    )
    from_m = models.PositiveIntegerField(_("from"), validators=[MaxValueValidator(MAX_STATION_M)])
    until_m = models.PositiveIntegerField(_("until"), validators=[MaxValueValidator(MAX_STATION_M)])
    plan = models.ForeignKey(
        Plan, models.PROTECT, null=True, blank=True, related_name="work_orders"
    )
    plan_share = optional_number(_("share of the plan"), digits=5, places=4)  # From 0 to 1.
    # Set on all the orders that share a site's works, once they are finished in whole.
    built_plan = models.ForeignKey(Plan, models.PROTECT, null=True, blank=True, related_name="+")
    was_plan_current = models.BooleanField(default=False)  # Until then. Sending back restores it.
    incident = models.ForeignKey(
        Incident, models.PROTECT, null=True, blank=True, related_name="work_orders"
    )

    kind = models.CharField(
        _("kind"), max_length=15, choices=WorkKind, default=WorkKind.ROUTINE.value
    )
    status = models.CharField(
        _("status"), max_length=10, choices=WorkStatus, default=WorkStatus.PROPOSED.value
    )
    title = models.CharField(_("title"), max_length=200)
    notes = models.TextField(_("instructions"), max_length=3000, blank=True)
    crew = models.CharField(_("crew or contractor"), max_length=150, blank=True)
    due = models.DateField(_("due"), null=True, blank=True)
    fiscal_year = models.PositiveSmallIntegerField(_("fiscal year"), validators=FISCAL_YEARS)
    own_estimate = optional_number(
        _("estimate as one sum"), help_text=_("Leave it empty to add up the lines.")
    )
    estimated_cost = optional_number(_("estimated cost"))  # That sum, or else the priced lines.
    ordered_estimate = optional_number(_("estimate when it was ordered"))
    actual_cost = optional_number(_("actual cost"))  # Under a contract, the sum of its payments.
    # Only under a contract, and both with VAT: its lines at its rates, and its last bill to date.
    contract_sum = optional_number(_("contract sum"))
    billed = optional_number(_("billed"))

    proposed_by = _person(_("proposed by"))
    proposed_on = models.DateField(_("proposed on"))
    ordered_by = _person(_("ordered by"))
    ordered_on = models.DateField(_("ordered on"), null=True, blank=True)
    done_by = _person(_("recorded as done by"))
    done_on = models.DateField(_("done on"), null=True, blank=True)
    done_at = models.DateTimeField(null=True, blank=True)  # When that was entered.
    verified_by = _person(_("verified by"))
    verified_on = models.DateField(_("verified on"), null=True, blank=True)
    reason = models.CharField(_("why it was cancelled or sent back"), max_length=500, blank=True)

    objects = WorkOrderQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["done_at", "built_plan", "was_plan_current"])

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["office", "status", "kind"])]
        constraints = [
            models.UniqueConstraint(fields=["office", "number"], name="one_order_per_number"),
            models.UniqueConstraint(
                fields=["plan", "fiscal_year"],
                condition=~Q(status="cancelled"),
                name="one_order_per_plan_and_year",
                violation_error_message=_("This plan has a work order in that fiscal year."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("work-order", args=[self.uuid])

    @property
    def code(self) -> str:
        return f"WO-{self.number}"

    @property
    def stations(self) -> str:
        return stretch_text(self.from_m, self.until_m)

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def has_contract(self) -> bool:
        return self.contract_sum is not None

    @property
    def final_cost(self) -> Decimal | None:
        """What the work came to. Under a contract that is what was billed, paid yet or not."""
        return self.billed if self.has_contract else self.actual_cost

    @property
    def committed(self) -> Decimal:
        """What it takes from the budgets. An open order's payments may be only a part."""
        estimate, paid = self.estimated_cost or Decimal(0), self.actual_cost
        if self.contract_sum is not None:
            is_over = self.status in (WorkStatus.VERIFIED, WorkStatus.CANCELLED)
            owed = [paid, self.billed, None if is_over else self.contract_sum]
            return max(filter(None, owed), default=Decimal(0))
        if self.is_open:
            return max(estimate, paid or Decimal(0))
        if paid is not None:
            return paid
        return Decimal(0) if self.status == WorkStatus.CANCELLED else estimate

    def spent_by_year(self) -> dict[int, Decimal]:
        if not self.has_contract:
            return {} if self.actual_cost is None else {self.fiscal_year: self.actual_cost}
        spent: dict[int, Decimal] = {}
        for payment in self.payments.all():
            spent[payment.fiscal_year] = spent.get(payment.fiscal_year, Decimal(0)) + payment.amount
        return spent

    def committed_by_year(self) -> dict[int, Decimal]:
        """Put each payment in its year, and what is still owed in the order's."""
        spent, owed = self.spent_by_year(), self.committed - (self.actual_cost or 0)
        return spent | {self.fiscal_year: spent.get(self.fiscal_year, Decimal(0)) + owed}

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due is not None and self.due < self.office.regional.today()

    @property
    def sites(self) -> "models.QuerySet[Site]":
        """List the sites where it does something."""
        named = Q(pk__in=self.items.values("site")) | Q(pk__in=self.changes.values("site"))
        return Site.objects.filter(named | Q(pk=self.site_id)).with_road()

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year, self.office.regional)

    def get_from_m_display(self) -> str:
        return station_text(self.from_m)

    def get_until_m_display(self) -> str:
        return station_text(self.until_m)


class WorkItem(models.Model):
    """One line of a work order. Its site and part say which finding it answers."""

    office_path = "order__office"

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="items")
    site = models.ForeignKey(
        Site, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("site")
    )
    part = models.CharField(_("part"), max_length=40, blank=True)
    repair = models.CharField(max_length=40, blank=True)  # A key of `repairs.REPAIRS`.
    work = models.CharField(_("work"), max_length=300)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    quantity = optional_number(_("quantity"), digits=13, places=4)
    unit_price = optional_number(_("unit price"))
    # Typed in, or else the sum of its measurements.
    done_quantity = optional_number(_("quantity done"), digits=13, places=4)
    code = models.CharField(_("code"), max_length=40, blank=True)  # In the rate book.
    clause = models.CharField(_("specification clause"), max_length=40, blank=True)
    bid_rate = optional_number(_("bid rate"))  # From the bid that was loaded last.
    contract_rate = optional_number(_("contract rate"))

    objects = OfficeQuerySet["WorkItem"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.shown_work

    @property
    def shown_work(self) -> str:
        """The work's name, in the reader's language unless a person typed it."""
        if repair := REPAIRS.get(self.repair):
            return retranslated(self.work, repair.text)
        return work_name(self.code, self.work)

    @property
    def contract_amount(self) -> Decimal:
        return round_money((self.quantity or Decimal(0)) * (self.contract_rate or 0))

    @property
    def part_label(self) -> str:
        return Part.from_key(self.part).label if self.part else ""

    @property
    def amount(self) -> Decimal | None:
        if self.quantity is None or self.unit_price is None:
            return None
        return round_money(self.quantity * self.unit_price)


class RegisterChange(models.Model):
    """A countermeasure that the order builds, extends or removes. Finishing it applies this."""

    office_path = "order__office"

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="changes")
    site = models.ForeignKey(Site, models.PROTECT, related_name="+", verbose_name=_("site"))
    action = models.CharField(_("change"), max_length=10, choices=Alteration)
    countermeasure = models.ForeignKey(  # Of one that is built, filled in when it is applied.
        Countermeasure,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("countermeasure"),
    )
    kind = models.CharField(_("kind"), max_length=30, choices=CountermeasureKind, blank=True)
    length_m = optional_number(_("length afterwards (m)"), digits=7, least="0.01")
    height_m = optional_number(_("height afterwards (m)"), digits=7, least="0.01")
    width_m = optional_number(_("width afterwards (m)"), digits=7, least="0.01")
    details = models.CharField(_("other details"), max_length=400, blank=True)
    is_applied = models.BooleanField(_("entered in the register"), default=False)

    objects = OfficeQuerySet["RegisterChange"].as_manager()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        what = self.countermeasure or self.get_kind_display()
        return gettext("%(action)s: %(what)s") % {"action": self.get_action_display(), "what": what}

    @property
    def sizes(self) -> dict[str, Decimal | str]:
        names = ("length_m", "height_m", "width_m", "details")
        return {name: size for name in names if (size := getattr(self, name))}

    @property
    def dimensions(self) -> str:
        return Countermeasure(**self.sizes).dimensions


class WorkPhoto(Picture):
    office_path = "order__office"
    file_route = "api:workphoto-picture"

    order = models.ForeignKey(WorkOrder, models.CASCADE, related_name="photos")
    stage = models.CharField(_("taken"), max_length=6, choices=PhotoStage)
    caption = models.CharField(_("caption"), max_length=300, blank=True)
    measurement = models.ForeignKey(
        "maintenance.Measurement", models.PROTECT, null=True, blank=True, related_name="photos"
    )

    objects = OfficeQuerySet["WorkPhoto"].as_manager()

    class Meta:
        ordering = [models.Case(models.When(stage="after", then=1), default=0).asc(), "stage", "pk"]

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.get_stage_display(), self.caption]))
