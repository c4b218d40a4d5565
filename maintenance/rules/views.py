"""The page and panel of an office's maintenance rules."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.pages.views import form_page, posted
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office, Person
from inventory.people.services.people import save_settings
from maintenance.models import MaintenanceRules
from maintenance.rules.forms import MaintenanceRulesForm


def rules(person: Person, office: Office) -> dict[str, Any]:
    return {"rules": MaintenanceRules.of(office)}


def edit_rules(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    rules = MaintenanceRules.of(office)
    return form_page(
        request,
        MaintenanceRulesForm(instance=rules, **posted(request)),
        lambda form: save_settings(person_of(request), rules, form.changes).office,
        title=_("Repairs, emergencies and monitoring in %(office)s") % {"office": office},
        cancel=office.get_absolute_url(),
    )
