"""Pages for a road that is blocked: a precaution, the latest figures, and the blockage report."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common.pages.views import form_page, posted
from inventory.access import person_of, require, require_anywhere
from inventory.choices import Role
from maintenance.incidents import blockage_report
from maintenance.incidents.choices import IncidentKind
from maintenance.incidents.forms import FiguresForm, PrecautionForm
from maintenance.incidents.services import incidents
from maintenance.incidents.views import find_incident, in_zone_of_chosen_road
from maintenance.models import Incident, IncidentPhoto


def add_precaution(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    require_anywhere(person, Role.INSPECTOR)

    def save(form: PrecautionForm) -> str:
        incidents.save_incident(person, Incident(kind=IncidentKind.PRECAUTION), form.changes)
        return reverse("board")

    with in_zone_of_chosen_road(request):
        return form_page(
            request,
            PrecautionForm(person, **posted(request)),
            save,
            title=_("Close as a precaution"),
            intro=_("It holds from now until someone reopens the road, and counts for no site."),
            button=_("Put it on the board"),
            cancel=reverse("board"),
        )


def update_figures(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person, incident = person_of(request), find_incident(request, uuid)
    require(person, incidents.role_to_change(person, incident), incident.office)

    def save(form: FiguresForm) -> str:
        incidents.save_incident(person, incident, form.changes)
        return reverse("board")

    with timezone.override(incident.office.time_zone):
        form = FiguresForm(instance=incident, **posted(request))
        intro = _("Leave empty what is not known.")
        return form_page(
            request, form, save, title=str(incident), intro=intro, cancel=reverse("board")
        )


def blockage_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid)
    context = {
        "incident": incident,
        "fields": blockage_report.fields_of(incident),
        "photos": IncidentPhoto.objects.filter(
            incident__in=[incident, *incident.other_reports.all()]
        ),
    }
    return render(request, "maintenance/blockage_report.html", context)
