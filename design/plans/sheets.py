"""Sheet 3, for printing and for the plan's page."""

from typing import Any

from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.pdf import Document, Section
from design.calculations.drawings import design_sections
from design.models import Plan
from design.plans.layouts import station_layout
from design.plans.models import Layout, Signed, Status
from design.plans.services.approvals import failing_designs
from inventory.models import Site
from inventory.sites.snapshots import Heading

TEMPLATE = "design/sheet_3.html"


def sheet_3(site: Site) -> Section:
    """Print the current plan, else the latest draft stamped as one, else a blank sheet."""
    plans = site.plans.all()
    plan = plans.filter(is_current=True).first() or plans.exclude(status=Status.APPROVED).first()
    if plan:
        return _plan_sheet(plan)
    layouts = [{"title": layout.label} for layout in Layout]
    return Section(TEMPLATE, {"signed": Signed(heading=Heading.of(site)), "layouts": layouts})


def plan_context(plan: Plan) -> dict[str, Any]:
    """Gather what the plan's page and its sheet both show."""
    signed, lines, pictures = plan.signed, list(plan.lines.all()), list(plan.pictures.all())
    designs = list(plan.designs.select_related("calculation"))
    for design in designs:
        if design.signed_from_m is not None:
            design.from_m = design.signed_from_m
    by_id = {design.pk: design for design in designs}
    for line in lines:
        line.design = by_id.get(line.design_id or 0)
    drawings = {
        Layout.PLAN: station_layout(signed.heading, designs),
        Layout.SECTION: design_sections(designs),
    }
    return {
        "plan": plan,
        "signed": signed,
        "lines": lines,
        "designs": designs,
        "pictures": pictures,
        "failing": failing_designs(plan),
        "layouts": [
            {
                "key": layout.value,
                "title": layout.label,
                "drawings": drawings[layout],
                "strokes": getattr(plan, f"{layout}_sketch"),
                "pictures": [each for each in pictures if each.layout == layout],
            }
            for layout in Layout
        ],
        "rate_year": fiscal_year_text(plan.fiscal_year, signed.heading.regional),
        "has_made_up_prices": any(line.has_made_up_price for line in lines),
    }


def _plan_sheet(plan: Plan) -> Section:
    context = plan_context(plan)
    return Section(TEMPLATE, context, context["pictures"])


def plan_document(plan: Plan) -> Document:
    title = f"{_('Rehabilitation Plan')} {plan.site.code}"
    return Document(title, f"{plan.site.code}-sheet-3", [_plan_sheet(plan)])
