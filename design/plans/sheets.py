"""Sheet 3, for printing and for the plan's page."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from common.calendars import fiscal_year_text
from common.pdf import Document, Section
from design.calculations.drawings import design_sections
from design.models import Plan, PlanDesign, PlanLine
from design.plans.layouts import station_layout
from design.plans.models import Layout, Signed, Status
from design.plans.review import printed_findings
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


def lines_of(plan: Plan, designs: Iterable[PlanDesign]) -> list[PlanLine]:
    """List a plan's lines, each joined to its design without a query."""
    lines, by_id = list(plan.lines.all()), {design.pk: design for design in designs}
    for line in lines:
        line.design = by_id.get(line.design_id or 0)
    return lines


def plan_context(plan: Plan, designs: Sequence[PlanDesign]) -> dict[str, Any]:
    """Gather what the plan's page and its sheet both show."""
    for design in designs:
        if design.signed_from_m is not None:
            design.from_m = design.signed_from_m
    signed, lines, pictures = plan.signed, lines_of(plan, designs), list(plan.pictures.all())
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
    designs = list(plan.designs.select_related("calculation"))
    context = plan_context(plan, designs) | {"findings": printed_findings(plan)}
    context["doubts"] = [each.name for each in context["findings"] or [] if each.is_doubt]
    if context["findings"] is None:  # It was signed before plans were judged, and prints as it did.
        failing = (each.calculation.name for each in designs if each.calculation.passes is False)
        context["failing"] = list(dict.fromkeys(failing))
    return Section(TEMPLATE, context, context["pictures"])


def plan_document(plan: Plan) -> Document:
    title = f"{_('Rehabilitation Plan')} {plan.site.code}"
    return Document(title, f"{plan.site.code}-sheet-3", [_plan_sheet(plan)])
