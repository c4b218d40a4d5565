"""Pages of issued reports."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.errors import ConflictError
from common.jobs.models import Job
from common.pages.lists import export_list, wants_export
from common.pages.views import act, page_of
from inventory.access import find, person_of
from reports.models import IssuedReport
from reports.printing.catalogue import find_kind, issued_response
from reports.printing.services import issue_or_queue
from reports.rendering.page import with_office

COLUMNS = {
    name: name
    for name in ("title", "office", "filters", "as_of", "issued_by", "pdf_sha256", "xlsx_sha256")
}


def issued_list(request: HttpRequest) -> HttpResponse:
    rows = IssuedReport.objects.visible_to(person_of(request)).select_related("office", "issued_by")
    if wants_export(request):
        return export_list(request, "issued-reports", rows, COLUMNS)
    return render(request, "reports/issued_list.html", {"page": page_of(request, rows)})


@require_POST
def issue_report(request: HttpRequest, name: str) -> HttpResponse:
    def issue() -> Job | str:
        made = issue_or_queue(person_of(request), find_kind(name), with_office(request))
        if isinstance(made, Job):
            return made
        messages.success(request, _("The report is issued. These files will never change."))
        return "issued-reports"

    return act(request, issue, back=name)


def issued_file(request: HttpRequest, uuid: UUID, extension: str) -> HttpResponse:
    issued = find(request, IssuedReport.objects, uuid=uuid)
    try:
        return issued_response(issued, extension)
    except ConflictError as error:
        messages.error(request, str(error))
        return redirect("issued-reports")
