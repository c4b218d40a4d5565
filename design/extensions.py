from typing import Any

from django.utils.translation import gettext_lazy as _

from common.extensions import MenuItem, Panel, main_menu, office_menu, stylesheets
from design.models import Calculation, CostSettings, Plan
from design.plans import files as estimates
from design.rates.files import rates
from inventory import registries
from inventory.loading.kinds import kinds
from inventory.models import Office, Person, Site


def _site_plans(person: Person, site: Site) -> dict[str, Any]:
    calculations = site.calculations.defer("result_data", "heading_data")
    return {"plans": site.plans.all(), "calculations": calculations}


def _cost_settings(person: Person, office: Office) -> dict[str, Any]:
    return {"settings": CostSettings.of(office)}


stylesheets.add("design/design.css")
main_menu.add(MenuItem(_("Plans"), "plan-list", covers=("/plans/", "/calculations/")), order=50)
office_menu.add(MenuItem(_("Rate book"), "rate-books"), order=40)
office_menu.add(MenuItem(_("Design methods"), "method-list"), order=45)
registries.site_panels.add(Panel("design/site_panel.html", _site_plans), order=40)
registries.office_panels.add(Panel("design/cost_panel.html", _cost_settings))
registries.site_histories.add(lambda site: Plan.history.filter(site_id=site.pk))
registries.site_histories.add(lambda site: Calculation.history.filter(site_id=site.pk))
registries.office_histories.add(lambda office: CostSettings.history.filter(office_id=office.pk))
kinds.add(estimates.KIND, order=40)
kinds.add(rates.KIND, order=45)
