"""Issuing a report: its files are made once, and kept."""

import hashlib

from django.core.files.base import ContentFile
from django.http import QueryDict
from django.urls import reverse

from common import jobs
from common import pdf as common_pdf
from common.jobs.models import Job
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from reports.models import IssuedReport
from reports.printing import catalogue
from reports.rendering.content import Report
from reports.rendering.kinds import ReportKind
from reports.rendering.pdf import Progress


def issue(
    actor: Person, report: Report, progress: Progress = lambda done, total: None, **known: object
) -> IssuedReport:
    require(actor, Role.ENGINEER, report.office)
    issued = IssuedReport(office=report.office, issued_by=actor, as_of=report.as_of, **known)
    issued.name, issued.title, issued.file_stem = report.name, report.title, report.file_stem
    issued.filters = " · ".join(f"{label}: {text}" for label, text in report.filters)
    report = report.read_once()
    extensions = ["pdf", "xlsx"] if common_pdf.is_available() else ["xlsx"]
    files = {each: catalogue.report_file(report, each, progress).content for each in extensions}
    for extension, content in files.items():
        setattr(issued, f"{extension}_sha256", hashlib.sha256(content).hexdigest())
        name = f"{issued.uuid}.{extension}"
        getattr(issued, extension).save(name, ContentFile(content), save=False)
    issued.save()
    return issued


def issue_or_queue(actor: Person, kind: ReportKind, query: QueryDict) -> IssuedReport | Job:
    report = kind.report(actor, query)
    require(actor, Role.ENGINEER, report.office)
    if report.row_count <= catalogue.MOST_ROWS_AT_ONCE["pdf"]:
        return issue(actor, report)
    return jobs.enqueue(
        ISSUE_JOB, actor, report.title, {"name": kind.name, "query": query.urlencode()}
    )


def _issue_job(job: Job) -> jobs.Result:
    assert job.owner
    if not IssuedReport.objects.filter(uuid=job.uuid).exists():
        issue(job.owner, catalogue.report_of(job), catalogue.progress_of(job), uuid=job.uuid)
    return jobs.Link(reverse("issued-reports"))


ISSUE_JOB = jobs.Kind("issue-report", _issue_job)
