"""What this app adds to the pages of sites and offices."""

from typing import Any

from design.calculations.freshness import Freshness
from design.models import CostSettings, DesignSettings, PlanDesign
from design.plans.review import Review
from inventory.models import Office, Person, Site


def site_plans(person: Person, site: Site) -> dict[str, Any]:
    calculations = list(site.calculations.in_brief())
    designs = list(PlanDesign.objects.filter(plan__site=site)) if calculations else []
    freshness = Freshness(calculations, {each.calculation_id for each in designs})
    return {
        "reviews": [
            Review(plan, [each for each in designs if each.plan_id == plan.pk], calculations)
            for plan in site.plans.select_related("recheck")
        ],
        "calculations": [(each, freshness.out_of_date(each)) for each in calculations],
    }


def design_settings(person: Person, office: Office) -> dict[str, Any]:
    return {"settings": DesignSettings.of(office)}


def cost_settings(person: Person, office: Office) -> dict[str, Any]:
    return {"settings": CostSettings.of(office)}
