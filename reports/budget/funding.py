"""The one place that says how far a site's works are paid for."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Sum, Value, When
from django.db.models.functions import Cast, Coalesce
from django.db.models.lookups import GreaterThanOrEqual
from django.utils.translation import gettext_lazy as _

from design.models import Plan
from design.rates.models import this_fiscal_year
from inspections.models import Inspection
from inventory.models import Office, Site
from maintenance.models import WorkOrder
from maintenance.works.services.orders import WHOLE_PLAN
from reports.models import Allocation, Programme


class Stage(models.TextChoices):
    UNFUNDED = "unfunded", _("Not funded in full")
    FUNDED = "funded", _("Funded")
    ORDERED = "ordered", _("Ordered")
    BUILT = "built", _("Built, and awaiting its visit")
    CLOSED = "closed", _("Built, and visited since")


def unbuilt_plans() -> QuerySet[Plan]:
    """Select the current plans, but for any that was made current again after it was built."""
    built = WorkOrder.objects.standing().filter(site=OuterRef("site")).building(OuterRef("pk"))
    return Plan.objects.current().filter(~Exists(built))


def _total(rows: QuerySet[Any], share: str) -> Coalesce:
    total = rows.order_by().values("site").annotate(total=Sum(share)).values("total")
    return Coalesce(Cast(Subquery(total), models.FloatField()), 0.0)


def stage_in(office: Office, site: str = "pk") -> Case:
    """Express the `Stage` of an office's sites. `site` is the path from a row to its site."""
    here = {"site": OuterRef(site)}
    orders = WorkOrder.objects.filter(plan__isnull=False, **here)
    waiting = Allocation.objects.waiting(this_fiscal_year(office)).filter(**here)
    ordered = _total(orders.under_way(), "plan_share")
    is_funded: Any = GreaterThanOrEqual(ordered + _total(waiting, "share"), float(WHOLE_PLAN))
    is_ordered: Any = GreaterThanOrEqual(ordered, float(WHOLE_PLAN))
    is_planned, is_open = Exists(unbuilt_plans().filter(**here)), Exists(orders.open())
    built = orders.finished().filter(built_plan__isnull=False)
    is_after = Q(date__gt=OuterRef("done_on")) | Q(
        date=OuterRef("done_on"), submitted_at__gt=OuterRef("done_at")
    )
    visits = Inspection.objects.in_force().filter(is_after, site=OuterRef("site"))
    awaits_visit = Exists(built.filter(~Exists(visits.filter(is_unreachable=False))))
    has_money = Exists(orders) | Exists(Allocation.objects.filter(**here))
    return Case(
        When(~has_money, Value(Stage.UNFUNDED.value)),  # Most sites, decided at little cost.
        When(
            is_planned & is_funded,
            Case(
                When(Q(is_open) | Q(is_ordered), Value(Stage.ORDERED.value)),
                default=Value(Stage.FUNDED.value),
            ),
        ),
        When(is_planned & Exists(orders.under_way()), Value(Stage.UNFUNDED.value)),
        When(is_open, Value(Stage.ORDERED.value)),
        When(awaits_visit, Value(Stage.BUILT.value)),
        When(~is_planned & Exists(built), Value(Stage.CLOSED.value)),
        default=Value(Stage.UNFUNDED.value),
    )


def stages_of(office: Office, sites: QuerySet[Site]) -> dict[int, str]:
    """Read the stage of those of `sites` that ever had a plan ordered."""
    ordered = WorkOrder.objects.filter(office=office, plan__isnull=False).values("site")
    staged = sites.filter(pk__in=ordered).order_by().annotate(stage=stage_in(office))
    return dict(staged.values_list("pk", "stage"))


def programme_money(order: WorkOrder) -> Decimal | None:
    """Find what the programme in force gives an order's site in its year. None if there is none."""
    in_force = Programme.objects.in_force().filter(Q(road=None) | Q(road=order.road_id))
    if not in_force.filter(office=order.office_id).covering(order.fiscal_year).exists():
        return None
    own = Allocation.objects.filter(fiscal_year=order.fiscal_year, is_withdrawn=False)
    amounts = own.filter(site=order.site_id or 0).values_list("amount", flat=True)
    return sum(amounts, Decimal(0))


class Funding(NamedTuple):
    """A site's stage, and what it rests on."""

    stage: Stage
    ordered_share: Decimal
    waiting: list[Allocation]
    spent: Decimal

    @classmethod
    def of(cls, site: Site) -> "Funding":
        stage = Site.objects.filter(pk=site.pk).values_list(stage_in(site.office), flat=True).get()
        orders = WorkOrder.objects.filter(site=site).rehabilitation()
        waiting = Allocation.objects.waiting(this_fiscal_year(site.office)).filter(site=site)
        waiting = waiting.select_related("programme__office").defer("programme__lists_data")
        return cls(Stage(stage), orders.under_way().share(), list(waiting), orders.actual_total())
