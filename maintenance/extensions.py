from django.utils.translation import gettext_lazy as _

from common.extensions import MenuItem, Panel, main_menu, stylesheets
from design.registries import plan_panels
from inspections.registries import FormExtension, form_extensions, visit_panels
from inventory import registries
from inventory.loading.kinds import kinds
from maintenance.incidents import files as incidents
from maintenance.incidents import panels as incident_panels
from maintenance.models import MaintenanceRules
from maintenance.monitoring import files as readings
from maintenance.monitoring import packs
from maintenance.monitoring import panels as monitoring_panels
from maintenance.rules import views as rule_views
from maintenance.timeline import panels as timeline_panels
from maintenance.works import panels as work_panels

stylesheets.add("maintenance/maintenance.css")
main_menu.add(
    MenuItem(_("Repairs"), "finding-list", covers=("/work-orders/", "/dams/", "/monitoring/")),
    order=55,
)
main_menu.add(MenuItem(_("Incidents"), "board", covers=("/incidents/",)), order=56)
kinds.add(incidents.KIND, order=65)
kinds.add(readings.KIND, order=66)

registries.site_panels.add(Panel("maintenance/site_flags.html", incident_panels.flags), order=0)
registries.site_panels.add(Panel("maintenance/site_repairs.html", work_panels.repairs), order=15)
registries.site_panels.add(
    Panel("maintenance/site_timeline.html", timeline_panels.recent_events), order=70
)
registries.site_side_panels.add(Panel("maintenance/site_points.html", monitoring_panels.points))
registries.countermeasure_panels.add(Panel("maintenance/dam.html", work_panels.dam), order=10)
registries.office_panels.add(Panel("maintenance/office_rules.html", rule_views.rules))
registries.office_histories.add(lambda office: MaintenanceRules.history.filter(office_id=office.pk))
visit_panels.add(Panel("maintenance/visit_repairs.html", work_panels.suggested_repairs))
plan_panels.add(Panel("maintenance/plan_orders.html", work_panels.plan_orders))
form_extensions.add(
    FormExtension(
        "maintenance",
        module="maintenance/field/main.js",
        files=[f"maintenance/field/{name}" for name in ("incident.js", "readings.js", "field.css")],
        session=packs.session,
        sites=packs.sites,
    )
)
