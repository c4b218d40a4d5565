"""Placing saved calculations in a draft, whose quantities become its priced lines."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import delete_as, save_many_as
from common.locks import lock
from design.calculations.costing import priced_lines
from design.models import Calculation, Plan, PlanDesign, Rate
from design.plans.services.plans import changing_draft, save_plan
from inventory.models import Person

MAX_DESIGNS = 20


def add_design(
    actor: Person | None, plan: Plan, calculation: Calculation, from_m: int | None = None
) -> PlanDesign:
    """Bring in a calculation's quantities, priced. It starts where the site does, unless told."""
    with changing_draft(actor, plan, _("Design added: %(name)s") % {"name": calculation}):
        if calculation.site_id != plan.site_id:
            raise ValidationError({"calculation": _("This calculation is for another site.")})
        start = plan.site.from_m if from_m is None else from_m
        if not plan.site.from_m - 2000 <= start <= plan.site.until_m + 2000:
            raise ValidationError({"from_m": _("This is more than 2 km from the site.")})
        designs = PlanDesign.objects.filter(plan=plan)
        if designs.filter(calculation=calculation, from_m=start).exists():
            raise ValidationError(_("This design is in the plan already, at the same station."))
        if designs.count() >= MAX_DESIGNS:
            raise ValidationError(_("A plan can have %(most)d designs.") % {"most": MAX_DESIGNS})
        design = designs.create(plan=plan, calculation=calculation, from_m=start)
        lines = priced_lines(calculation.result, Rate.objects.book(plan.office, plan.fiscal_year))
        for line in lines:
            line.plan, line.design = plan, design
            line.clean_fields(exclude=["plan", "design"])
        save_many_as(lines, actor)
    return design


def remove_design(actor: Person | None, design: PlanDesign) -> None:
    with changing_draft(actor, design.plan, _("Design removed: %(name)s") % {"name": design}):
        lock(design)
        for line in design.lines.all():
            delete_as(line, actor)
        design.delete()


@transaction.atomic
def place_design(
    actor: Person | None, calculation: Calculation, place: Plan | PlanDesign, from_m: int | None
) -> Plan:
    """Add a calculation to a new plan or a draft, or put it in the place of another design."""
    plan = place.plan if isinstance(place, PlanDesign) else place
    if isinstance(place, PlanDesign):
        remove_design(actor, place)
    elif plan.pk is None:
        save_plan(actor, plan, {"site": calculation.site, "title": calculation.name})
    add_design(actor, plan, calculation, from_m)
    return plan
