"""The reports, declared once for the command line, the pages and the API."""

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common import jobs
from common.jobs.models import Job
from common.pages.downloads import download
from common.tables.writing import CONTENT_TYPES
from inventory.models import Person
from reports.budget.comparing import ComparisonOptions, comparison_report
from reports.budget.report import PROGRAMME
from reports.models import IssuedReport
from reports.printing.sheet_4 import results_report
from reports.printing.storm import StormOptions, storm_report
from reports.rendering import pdf
from reports.rendering.content import Report
from reports.rendering.kinds import ReportKind
from reports.rendering.workbook import workbook
from reports.risk.priority import PriorityOptions, priority_report

FORMATS = {"pdf": "application/pdf", "xlsx": CONTENT_TYPES["xlsx"]}
MOST_ROWS_AT_ONCE = {"pdf": pdf.ROWS_PER_PIECE, "xlsx": 5000}  # Anything longer is a job.


REPORTS = {
    kind.name: kind
    for kind in [
        ReportKind("results", gettext_lazy("Sheet 4"), results_report),
        ReportKind("priority", gettext_lazy("Priority"), priority_report, PriorityOptions),
        PROGRAMME,
        ReportKind("scenarios", gettext_lazy("Scenarios"), comparison_report, ComparisonOptions),
        ReportKind("storm", gettext_lazy("After a storm"), storm_report, StormOptions),
    ]
}


def find_kind(name: str) -> ReportKind:
    if name not in REPORTS:
        raise Http404
    return REPORTS[name]


def check_format(extension: str) -> None:
    if extension not in FORMATS:
        message = _("Can't write “.%(extension)s”. Use .pdf or .xlsx.")
        raise ValidationError(message % {"extension": extension})


def report_file(
    report: Report, extension: str, progress: pdf.Progress = lambda done, total: None
) -> jobs.File:
    check_format(extension)
    content = pdf.pdf(report, progress) if extension == "pdf" else workbook(report)
    return jobs.File(f"{report.file_stem}.{extension}", content, FORMATS[extension])


def file_or_job(
    person: Person, kind: ReportKind, query: QueryDict, extension: str
) -> jobs.File | Job:
    check_format(extension)
    report = kind.report(person, query)
    if report.row_count <= MOST_ROWS_AT_ONCE[extension]:
        return report_file(report, extension)
    arguments = {"name": kind.name, "query": query.urlencode(), "extension": extension}
    return jobs.enqueue(REPORT_JOB, person, f"{report.title} ({extension})", arguments)


def report_of(job: Job) -> Report:
    return REPORTS[job.arguments["name"]].report(job.owner, QueryDict(job.arguments["query"]))


def progress_of(job: Job) -> pdf.Progress:
    return lambda done, total: job.report(_("Laying out the pages"), done, total)


REPORT_JOB = jobs.Kind(
    "report", lambda job: report_file(report_of(job), job.arguments["extension"], progress_of(job))
)


def issued_response(issued: IssuedReport, extension: str) -> HttpResponse:
    if extension not in FORMATS or not getattr(issued, extension):
        raise Http404
    name = f"{issued.file_stem}.{extension}"
    return download(issued.content(extension), name, FORMATS[extension], inline=extension == "pdf")
