"""Sheet 3: a plan for a site, with its estimate, its designs and its layouts."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Self
from uuid import UUID, uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from common.calendars import fiscal_year_text
from common.money import MAX_DIGITS, money_text, round_money
from common.pictures.models import Picture
from common.pictures.sketches import validate_sketch
from design.calculations.gaps import Gap
from design.calculations.models import Calculation, Verdict
from design.methods.frame.result import Check
from design.methods.frame.text import Text
from design.rates.add_ons import Estimate
from design.rates.analyses import Analysis
from design.rates.dimensions import Dimensioned
from design.rates.models import FISCAL_YEARS
from design.rates.names import work_name
from inventory.access import OfficeQuerySet
from inventory.choices import Condition
from inventory.models import Office, Person, Site
from inventory.sites.snapshots import Heading, Signer, Stored
from inventory.stations import MAX_STATION_M, station_text, stretch_text


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    AWAITING_SECOND = "awaiting-second", _("Awaits a second approval")
    APPROVED = "approved", _("Approved")


class Layout(models.TextChoices):
    PLAN = "plan", _("Plan layout")
    SECTION = "section", _("Section layout")


class Approval(Stored):
    signer: Signer
    on: date


class Finding(Stored):
    """How one calculation bears on a plan: a design in it, or the site's slope analysis."""

    calculation: UUID
    name: str
    is_design: bool
    verdict: str | None  # In this plan, which may make a failure good or leave a pass out of date.
    out_of_date: Text | None = None
    remarks: list[Text] = []
    # The rest is filled only for a page or a sheet.
    stations: str = ""
    governing: Check | None = None
    no_verdict: str = ""
    gaps: list[Gap] = []
    warnings: list[Text] = []

    @property
    def is_doubt(self) -> bool:
        """Whether the plan is approved only with a reason, because of this."""
        return self.verdict in (Verdict.FAILS, Verdict.INCOMPLETE)


class Signed(Stored):
    """What sheet 3 says of the site, the people and the designs, as it stood when signed."""

    heading: Heading
    planner: Signer = Signer()
    approvals: list[Approval] = []
    findings: list[Finding] | None = (
        None  # None in a plan that was imported, or signed before them.
    )


EFFECT_FIELDS = [
    *["resulting_condition", "service_life_years"],
    *["yearly_upkeep", "closures_stopped_percent"],
]
STATES_EFFECT = (
    models.Q(service_life_years__isnull=False)
    | models.Q(yearly_upkeep__isnull=False)
    | models.Q(closures_stopped_percent__isnull=False)
)


class PlanQuerySet(OfficeQuerySet["Plan"]):
    def current(self) -> Self:
        """Keep each site's one current plan, whose total is the site's rehabilitation cost."""
        return self.filter(is_current=True)

    def alternatives(self) -> Self:
        """Keep the approved plans that a programme may choose in place of a current one."""
        return self.filter(alternative_to__is_current=True)

    def stating_effect(self) -> Self:
        return self.filter(STATES_EFFECT)

    def drafts(self) -> Self:
        return self.filter(status=Status.DRAFT)

    def now_failing(self) -> Self:
        """Keep the signed plans in which the present checks find a failure that nobody accepted."""
        return self.filter(pk__in=Recheck.objects.filter(has_failures=True).values("plan"))

    def with_calculations(self) -> Self:
        """Fetch what the verdicts of many plans need."""
        calculations = models.Prefetch("site__calculations", Calculation.objects.in_brief())
        return self.select_related("recheck", "alternative_to").prefetch_related(calculations)

    def with_site(self) -> Self:
        return self.select_related("site__road__office").defer("site__road__centre_line")


class Plan(models.Model):
    office_path = "site__road__office"

    uuid = models.UUIDField(default=uuid4, unique=True)
    site = models.ForeignKey(Site, models.PROTECT, related_name="plans")
    title = models.CharField(
        _("title"), max_length=120, help_text=_("Such as “Gabion wall with a toe drain”.")
    )
    notes = models.TextField(_("notes"), max_length=3000, blank=True)
    resulting_condition = models.PositiveSmallIntegerField(
        _("condition after the works"), choices=Condition, default=Condition.GOOD.value
    )
    service_life_years = models.PositiveSmallIntegerField(
        _("service life (years)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(150)],
        help_text=_("The benefit ends with it."),
    )
    yearly_upkeep = models.DecimalField(
        _("upkeep a year"),
        max_digits=MAX_DIGITS,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )
    closures_stopped_percent = models.PositiveSmallIntegerField(
        _("share of closures stopped (%)"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(100)],
        help_text=_("Of the small, frequent falls and closures at the site."),
    )
    planner = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    planned_on = models.DateField(_("planned on"))
    plan_sketch = models.JSONField(default=list, blank=True, validators=[validate_sketch])
    section_sketch = models.JSONField(default=list, blank=True, validators=[validate_sketch])

    fiscal_year = models.PositiveSmallIntegerField(_("rates of"), validators=FISCAL_YEARS)
    includes_add_ons = models.BooleanField(_("the prices include the add-ons"), default=False)
    add_ons = models.JSONField(default=list, blank=True)
    works_total = models.DecimalField(max_digits=MAX_DIGITS, decimal_places=2, default=Decimal(0))
    total = models.DecimalField(
        _("total"), max_digits=MAX_DIGITS, decimal_places=2, default=Decimal(0)
    )
    unpriced_lines = models.PositiveIntegerField(default=0)  # The totals leave them out.

    status = models.CharField(
        _("status"), max_length=20, choices=Status, default=Status.DRAFT.value
    )
    is_current = models.BooleanField(_("current plan"), default=False)
    # A programme may choose it in place of that plan, for as long as that one is current.
    alternative_to = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="alternatives",
        verbose_name=_("alternative to"),
    )
    is_imported = models.BooleanField(_("imported"), default=False)
    first_approver = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+"
    )
    approved_on = models.DateField(_("approved on"), null=True, blank=True)
    failing_reason = models.CharField(_("reason for approval"), max_length=1100, blank=True)
    sent_back_reason = models.CharField(max_length=500, blank=True)
    signed_data = models.JSONField(null=True, blank=True)

    objects = PlanQuerySet.as_manager()
    history = HistoricalRecords(
        excluded_fields=[
            *["plan_sketch", "section_sketch", "add_ons", "works_total", "unpriced_lines"],
            *["first_approver", "signed_data", "sent_back_reason"],
        ]
    )

    class Meta:
        ordering = ["-is_current", "-pk"]
        indexes = [
            models.Index(name="plan_status", fields=["status"]),
            models.Index(name="plans_stating_effect", fields=["site"], condition=STATES_EFFECT),
            models.Index(  # The backlog and the priority list add up from this alone.
                name="current_plan_totals",
                fields=["site", "total", "resulting_condition", "is_current"],
                condition=models.Q(is_current=True),
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["site"], condition=models.Q(is_current=True), name="one_current_plan"
            ),
            models.CheckConstraint(
                name="current_plan_is_approved",
                condition=models.Q(is_current=False) | models.Q(status="approved"),
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.uuid])

    @property
    def office(self) -> Office:
        return self.site.office

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    @property
    def is_approved(self) -> bool:
        return self.status == Status.APPROVED

    @property
    def is_alternative(self) -> bool:
        return self.alternative_to is not None and self.alternative_to.is_current

    @property
    def states_effect(self) -> bool:
        """Whether someone has said how long the works last, what they stop or cost to keep."""
        return any(getattr(self, name) is not None for name in EFFECT_FIELDS[1:])

    @property
    def is_condition_assumed(self) -> bool:
        return self.resulting_condition == Condition.GOOD and not self.states_effect

    @property
    def estimate(self) -> Estimate:
        return Estimate.of(self.works_total, self.add_ons)

    @property
    def signed(self) -> Signed:
        """The heading and signers as they were signed, or for a draft as things stand."""
        if self.signed_data:
            return Signed.model_validate(self.signed_data)
        return Signed(heading=Heading.of(self.site), planner=Signer.of(self.planner, self.office))

    def get_total_display(self) -> str:
        return money_text(self.total, self.office.regional)

    def get_fiscal_year_display(self) -> str:
        return fiscal_year_text(self.fiscal_year, self.office.regional)


class Recheck(models.Model):
    """What the present methods make of a signed plan. The plan itself never changes."""

    office_path = "plan__site__road__office"

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="recheck")
    basis = models.CharField(max_length=64)  # It is done again when this would differ.
    has_failures = models.BooleanField()
    failure_data = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.plan)

    @property
    def failures(self) -> list[Finding]:
        return [Finding.model_validate(each) for each in self.failure_data]


class PlanDesign(models.Model):
    """A saved calculation placed in a plan, which takes its quantities and its section."""

    office_path = "plan__site__road__office"

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="designs")
    calculation = models.ForeignKey(Calculation, models.PROTECT, related_name="uses")
    from_m = models.PositiveIntegerField(
        _("starts at"), validators=[MaxValueValidator(MAX_STATION_M)]
    )
    # What a signed plan prints, once the road has been measured again.
    signed_from_m = models.PositiveIntegerField(null=True, blank=True)

    objects = OfficeQuerySet["PlanDesign"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.calculation}, {station_text(self.from_m)}"

    @property
    def until_m(self) -> float:
        return self.from_m + self.calculation.result.length_m

    @property
    def stations(self) -> str:
        return stretch_text(self.from_m, round(self.until_m))


class PlanLine(Dimensioned):
    office_path = "plan__site__road__office"

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="lines")
    design = models.ForeignKey(
        PlanDesign, models.CASCADE, null=True, blank=True, related_name="lines"
    )
    code = models.CharField(_("code"), max_length=40, blank=True)
    work = models.CharField(_("work"), max_length=300)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    quantity = models.DecimalField(
        _("quantity"),
        max_digits=13,
        decimal_places=4,
        validators=[MinValueValidator(Decimal("0.0001"))],
    )
    working = models.TextField(_("working"), max_length=1000, blank=True)
    unit_price = models.DecimalField(  # None is a missing rate.
        _("unit price"),
        max_digits=MAX_DIGITS,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )
    has_own_price = models.BooleanField(_("price given by hand"), default=False)
    has_made_up_price = models.BooleanField(_("made-up price"), default=False)
    clause = models.CharField(_("specification clause"), max_length=40, blank=True)
    analysis_data = models.JSONField(null=True, blank=True)  # Of a price that came from a norm.

    objects = OfficeQuerySet["PlanLine"].as_manager()
    history = HistoricalRecords(excluded_fields=["design", "analysis_data"])

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.work

    @cached_property
    def shown_work(self) -> str:
        """The work's name, in the reader's language unless a person typed it."""
        quantities = self.design.calculation.result.quantities if self.design else ()
        return work_name(self.code, self.work, quantities)

    @property
    def amount(self) -> Decimal | None:
        return None if self.unit_price is None else round_money(self.quantity * self.unit_price)

    @property
    def analysis(self) -> Analysis | None:
        return Analysis.model_validate(self.analysis_data) if self.analysis_data else None


class Sanction(models.Model):
    """The decision of the authority that allows an approved plan's works."""

    office_path = "plan__site__road__office"

    plan = models.OneToOneField(Plan, models.PROTECT, related_name="sanction")
    number = models.CharField(_("number of the sanction"), max_length=60)
    date = models.DateField(_("date"))
    authority = models.CharField(_("sanctioned by"), max_length=150, blank=True)

    objects = OfficeQuerySet["Sanction"].as_manager()
    history = HistoricalRecords()

    def __str__(self) -> str:
        return self.number

    @classmethod
    def of(cls, plan: Plan) -> "Sanction":
        """Find a plan's sanction. It is unsaved until someone records it."""
        return cls.objects.filter(plan=plan).first() or cls(plan=plan)


class PlanPicture(Picture):
    """A layout that was drawn on paper or in CAD."""

    office_path = "plan__site__road__office"
    file_route = "api:planpicture-picture"

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="pictures")
    layout = models.CharField(_("layout"), max_length=10, choices=Layout)

    objects = OfficeQuerySet["PlanPicture"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_layout_display()
