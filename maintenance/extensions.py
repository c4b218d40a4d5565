from django.utils.translation import gettext_lazy as _

from common.extensions import MenuItem, Panel, main_menu, stylesheets
from design.registries import plan_panels
from inspections.registries import FormExtension, form_extensions, visit_panels
from inventory import registries
from inventory.loading.kinds import kinds
from maintenance import packs, panels
from maintenance.models import MaintenanceRules
from maintenance.transfer import incidents, readings

stylesheets.add("maintenance/maintenance.css")
main_menu.add(
    MenuItem(_("Repairs"), "finding-list", covers=("/work-orders/", "/dams/", "/monitoring/")),
    order=55,
)
main_menu.add(MenuItem(_("Incidents"), "board", covers=("/incidents/",)), order=56)
kinds.add(incidents.KIND, order=65)
kinds.add(readings.KIND, order=66)

registries.site_panels.add(Panel("maintenance/site_flags.html", panels.flags), order=0)
registries.site_panels.add(Panel("maintenance/site_repairs.html", panels.repairs), order=15)
registries.site_panels.add(Panel("maintenance/site_timeline.html", panels.recent_events), order=70)
registries.site_side_panels.add(Panel("maintenance/site_points.html", panels.points))
registries.countermeasure_panels.add(Panel("maintenance/dam.html", panels.dam), order=10)
registries.office_panels.add(Panel("maintenance/office_rules.html", panels.rules))
registries.office_histories.add(lambda office: MaintenanceRules.history.filter(office_id=office.pk))
visit_panels.add(Panel("maintenance/visit_repairs.html", panels.suggested_repairs))
plan_panels.add(Panel("maintenance/plan_orders.html", panels.plan_orders))
form_extensions.add(
    FormExtension(
        "maintenance",
        module="maintenance/field/main.js",
        files=[f"maintenance/field/{name}" for name in ("incident.js", "readings.js", "field.css")],
        session=packs.session,
        sites=packs.sites,
    )
)
