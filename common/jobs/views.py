"""A person's jobs: progress, then the result."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from common.jobs.models import Job
from common.jobs.running import KEPT_FOR
from common.pages.lists import export_list, wants_export
from common.pages.views import page_of


def own_jobs(request: Any) -> QuerySet[Job]:
    return Job.objects.filter(owner=request.user)


def file_response(job: Job) -> FileResponse:
    try:
        file = job.file.open("rb")
    except (FileNotFoundError, ValueError) as error:
        raise Http404 from error
    name, content_type = job.result["name"], job.result["content_type"]
    is_shown = content_type == "application/pdf"
    return FileResponse(file, as_attachment=not is_shown, filename=name, content_type=content_type)


def job_list(request: HttpRequest) -> HttpResponse:
    rows = own_jobs(request).defer("result")
    if wants_export(request):
        return export_list(request, "jobs", rows, {key: key for key in ("title", "state", "error")})
    context = {"page": page_of(request, rows), "days": KEPT_FOR.days}
    return render(request, "common/job_list.html", context)


def job_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    job = get_object_or_404(own_jobs(request), uuid=uuid)
    if job.is_finished and "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Refresh": "true"})
    if "address" in job.result:
        return redirect(job.result["address"])
    return render(request, "common/job.html", {"job": job})


def job_file(request: HttpRequest, uuid: UUID) -> FileResponse:
    return file_response(get_object_or_404(own_jobs(request), uuid=uuid))


urlpatterns = [
    path("", job_list, name="job-list"),
    path("<uuid:uuid>/", job_page, name="job"),
    path("<uuid:uuid>/file/", job_file, name="job-file"),
]
