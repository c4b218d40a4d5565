"""Sheet 3, the rehabilitation plan."""

from common.calendars import fiscal_year_text
from common.pdf import Section
from design.models import Plan
from design.models.plans import Layout, Signed, Status
from inventory.headings import Heading
from inventory.models import Site

TEMPLATE = "design/sheet_3.html"


def sheet_3(site: Site) -> Section:
    """The current plan, else the latest draft stamped as one, else a sheet to fill by hand."""
    plans = site.plans.all()
    plan = plans.filter(is_current=True).first() or plans.exclude(status=Status.APPROVED).first()
    if plan:
        return plan_sheet(plan)
    layouts = [{"title": layout.label} for layout in Layout]
    return Section(TEMPLATE, {"signed": Signed(heading=Heading.of(site)), "layouts": layouts})


def plan_sheet(plan: Plan) -> Section:
    signed, lines, pictures = plan.signed, list(plan.lines.all()), list(plan.pictures.all())
    context = {
        "plan": plan,
        "signed": signed,
        "lines": lines,
        "layouts": [
            {
                "title": layout.label,
                "strokes": getattr(plan, f"{layout}_sketch"),
                "pictures": [each for each in pictures if each.layout == layout],
            }
            for layout in Layout
        ],
        "rate_year": fiscal_year_text(plan.fiscal_year, signed.heading.regional),
        "has_made_up_prices": any(line.has_made_up_price for line in lines),
    }
    return Section(TEMPLATE, context, pictures)
