"""Pages of situation reports."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import pdf
from common.pages.lists import export_list, wants_export
from common.pages.views import form_page, page_of, posted
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office
from reports.models import SituationReport
from reports.situation import panels, services
from reports.situation.forms import PeriodForm

COLUMNS: dict[str, Any] = {name: name for name in ("number", "office", "issued_by", "text")}


def situation_list(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    rows = SituationReport.objects.visible_to(person).select_related("office").defer("known")
    if wants_export(request):
        return export_list(request, "situation-reports", rows, COLUMNS)
    context = {"page": page_of(request, rows), **panels.buttons(person)}
    return render(request, "reports/situation_list.html", context)


def issue_situation(request: HttpRequest, pk: int) -> HttpResponse:
    """The board's button posts here with no period."""
    office = find(request, Office.objects, Role.ENGINEER, pk=pk)

    def save(form: forms.Form) -> SituationReport:
        given = form.cleaned_data
        return services.issue(person_of(request), office, given["from"], given["until"])

    with timezone.override(office.time_zone):
        return form_page(
            request,
            PeriodForm(**posted(request)),
            save,
            title=_("Situation report"),
            intro=_("It takes the next number, and never changes."),
            button=_("Issue a situation report"),
            cancel=reverse("situation-list"),
        )


def situation_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    report = find(request, SituationReport.objects, uuid=uuid)
    context = {"report": report, "has_pdf": report.pdf or pdf.is_available()}
    return render(request, "reports/situation.html", context)


def situation_file(request: HttpRequest, uuid: UUID, extension: str) -> HttpResponse:
    return services.file_of(find(request, SituationReport.objects, uuid=uuid), extension)
