"""The page of an office's assumptions."""

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from common.pages.views import form_page, posted
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office
from inventory.people.services.people import save_settings
from reports.models import RiskSettings
from reports.risk.forms import SettingsForm


def assumptions(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)

    def save(form: SettingsForm) -> str:
        save_settings(person_of(request), form.instance, form.changes)
        return f"{reverse('priority')}?{urlencode({'office': office.name})}"

    return form_page(
        request,
        SettingsForm(instance=RiskSettings.of(office), **posted(request)),
        save,
        template="reports/assumptions.html",
        title=_("Assumptions of risk and budget"),
        intro=_(
            "The defaults are starting guesses, not measurements. Each report prints those that "
            "it used, and a saved programme keeps its own."
        ),
        cancel=office.get_absolute_url(),
    )
