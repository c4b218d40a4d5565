from django.utils.translation import gettext_lazy as _

from common.extensions import MenuItem, Panel, main_menu, office_menu, scripts
from inspections.models import Inspection
from inspections.visits import panels
from inspections.visits.files import photos, visits
from inspections.visits.services.handing_over import DUTIES
from inspections.visits.services.ranks import update_ranks
from inventory import registries
from inventory.choices import Role
from inventory.loading.kinds import kinds
from inventory.models import Person
from inventory.signals import sites_changed


def _inspects(person: Person) -> bool:
    return bool(person.office_ids(Role.INSPECTOR))


sites_changed.connect(update_ranks)
main_menu.add(MenuItem(_("Visits"), "visit-list", covers=("/visits/",)), order=30)
main_menu.add(MenuItem(_("Inspect"), "form", _inspects), order=31)
office_menu.add(MenuItem(_("Set up a phone"), "phone-set-up", _inspects), order=70)
office_menu.add(MenuItem(_("Load an outbox file"), "load-outbox", _inspects), order=70)
scripts.add("inspections/field/sign_out.js")
kinds.add(visits.KIND, order=30)
kinds.add(photos.KIND, order=35)
registries.site_actions.add(Panel("inspections/site_inspect.html"), order=10)
registries.site_panels.add(Panel("inspections/site_condition.html", panels.condition), order=10)
registries.site_panels.add(Panel("inspections/site_photos.html", panels.photos), order=20)
registries.countermeasure_panels.add(Panel("inspections/part_ratings.html", panels.ratings))
registries.site_histories.add(lambda site: Inspection.history.filter(site_id=site.pk))
for duty in DUTIES:
    registries.duties.add(duty)
