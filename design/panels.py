"""What this app adds to the pages of sites and offices."""

from typing import Any

from design.models import CostSettings
from inventory.models import Office, Person, Site


def site_plans(person: Person, site: Site) -> dict[str, Any]:
    calculations = site.calculations.defer("result_data", "heading_data")
    return {"plans": site.plans.all(), "calculations": calculations}


def cost_settings(person: Person, office: Office) -> dict[str, Any]:
    return {"settings": CostSettings.of(office)}
