"""Any report as a page, a PDF or a workbook."""

from copy import deepcopy
from typing import Any

from django import forms
from django.core.exceptions import BadRequest, ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from common import lanes
from common import pdf as common_pdf
from common.errors import describe
from common.jobs.models import Job
from common.pages.downloads import download
from inspections.models import Event
from inventory.access import person_of
from inventory.models import Office, Road
from inventory.sites.finding import find_site
from reports.printing.catalogue import file_or_job, find_kind
from reports.printing.sheet_4 import four_sheets
from reports.printing.storm import storms
from reports.rendering import pdf
from reports.rendering.kinds import ReportKind
from reports.rendering.page import report_context, with_office

MOST_EVENTS = 100


def _filter_form(request: HttpRequest, kind: ReportKind, query: QueryDict) -> forms.Form:
    """Build a report's filters.

    Only the choices that there are: most people have one office, and many one road.
    """
    person, form = person_of(request), forms.Form(initial=query.dict())
    offices = Office.objects.visible_to(person)
    shown = offices.filter(name__iexact=query["office"]) if query.get("office") else offices
    roads = Road.objects.filter(office__in=shown).values_list("code", "name")
    events = storms(Event.objects.filter(office__in=shown))[:MOST_EVENTS]

    def offer(name: str, label: str, choices: list[Any], *first: Any) -> None:
        if len(choices) > 1:
            choices = [*first, *choices]
            form.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)

    offer("office", _("Office"), [(office.name, office.name) for office in offices])
    if "road" in kind.options.base_fields:
        offer("road", _("Road"), list(roads), ("", _("All roads")))
    if "sort" in kind.options.base_fields:
        form.fields["sort"] = deepcopy(kind.options.base_fields["sort"])
    if "event" in kind.options.base_fields:
        offer("event", _("Event"), [(each.pk, str(each)) for each in events], ("", _("The latest")))
    return form


def report_page(request: HttpRequest, name: str) -> HttpResponse:
    kind, query = find_kind(name), with_office(request)
    context: dict[str, Any] = {"kind": kind, "form": _filter_form(request, kind, query)}
    try:
        context |= report_context(request, kind.report(person_of(request), query), query)
    except ValidationError as error:
        context["refusal"] = describe(error)
    return render(request, "reports/report.html", context)


def download_report(request: HttpRequest, name: str, extension: str) -> HttpResponse:
    kind, person, query = find_kind(name), person_of(request), with_office(request)
    try:
        if extension == "pdf" and ("page" in query or not common_pdf.is_available()):
            return pdf.document(kind.report(person, query)).response(as_page=True)
        made = file_or_job(person, kind, query, extension)
    except ValidationError as error:
        raise BadRequest(" ".join(describe(error))) from error
    if isinstance(made, Job):
        return redirect(made)
    return download(made.content, made.name, made.content_type, inline=extension == "pdf")


def site_sheets(request: HttpRequest, code: str) -> HttpResponse:
    lanes.enter(lanes.PRINTING)
    return four_sheets(find_site(request, code)).response(as_page="page" in request.GET)
