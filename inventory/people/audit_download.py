"""The audit log as a file. A long one is made by a job."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from common.pages.lists import Columns, change_columns, export_list, table_of
from common.tables.writing import CONTENT_TYPES
from inventory.access import person_of, require
from inventory.choices import Role
from inventory.models import Office
from inventory.people import audit

MOST_AT_ONCE = 10_000
NAME = "audit-log"


def _columns(office: Office) -> Columns:
    return {"site": "site", "kind": "label"} | {
        name: lambda entry, read=read: read(entry.change)
        for name, read in change_columns(office.regional).items()
    }


def _write(job: Job) -> jobs.Result:
    office, query = Office.objects.get(pk=job.arguments["office"]), job.arguments["query"]
    require(job.owner, Role.MANAGER, office)
    form = audit.AuditFilter(office, query)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    rows, extension = audit.every_entry(office, form.cleaned_data), query["export"]
    content = table_of(NAME, rows, _columns(office)).file(extension)
    return jobs.File(f"{NAME}.{extension}", content, CONTENT_TYPES[extension])


DOWNLOAD = jobs.Kind("audit-log", _write)


def respond(request: HttpRequest, office: Office, form: audit.AuditFilter) -> HttpResponse:
    """Answer with the file of a valid filter, or with the page of the job that makes it."""
    if audit.count(office, form.cleaned_data) <= MOST_AT_ONCE:
        rows = audit.every_entry(office, form.cleaned_data)
        return export_list(request, NAME, rows, _columns(office))
    arguments = {"office": office.pk, "query": request.GET.dict()}
    return redirect(jobs.enqueue(DOWNLOAD, person_of(request), _("Audit log"), arguments))
