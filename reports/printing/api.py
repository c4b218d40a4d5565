"""API routes of reports and their archive. Options are those of the `report` command."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common import lanes
from common.api.base import UUID_PATTERN
from common.api.defaults import Pagination
from common.jobs.api import JobSerializer, accepted
from common.jobs.models import Job
from common.pages.downloads import download
from design.models import Plan
from inventory.access import find, person_of
from inventory.api import VisibleViewSet
from inventory.sites.finding import find_site
from reports.models import IssuedReport
from reports.printing import services
from reports.printing.catalogue import REPORTS, file_or_job, find_kind, issued_response
from reports.printing.sanction import start_printing
from reports.printing.sheet_4 import four_sheets
from reports.rendering.content import Table

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


OPTIONS = [
    OpenApiParameter("name", location="path", enum=list(REPORTS)),
    OpenApiParameter("office"),
    *(
        OpenApiParameter(option)
        for option in sorted({name for e in REPORTS.values() for name in e.options.base_fields})
    ),
]


class IssuedReportSerializer(serializers.ModelSerializer[IssuedReport]):
    issued_by = serializers.CharField()

    class Meta:
        model = IssuedReport
        fields = [
            *("uuid", "name", "title", "office", "filters", "as_of", "issued_by", "issued_at"),
            *("pdf_sha256", "xlsx_sha256"),
        ]


class IssuedReportViewSet(VisibleViewSet[IssuedReport]):
    queryset = IssuedReport.objects.select_related("issued_by")
    serializer_class = IssuedReportSerializer
    filterset_fields = ["name"]
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    @extend_schema(parameters=[OpenApiParameter("extension", enum=["pdf", "xlsx"])], responses=FILE)
    @action(detail=True)
    def file(self, request: Request, uuid: str) -> HttpResponse:
        return issued_response(self.get_object(), request.GET.get("extension", "pdf"))


class IssueView(APIView):
    @extend_schema(
        parameters=OPTIONS,
        request=None,
        responses={201: IssuedReportSerializer, 202: JobSerializer},
    )
    def post(self, request: Request, name: str) -> Response:
        """Archive the report's PDF and workbook as they stand. A long one is a job."""
        made = services.issue_or_queue(person_of(request), find_kind(name), request.GET)
        if isinstance(made, Job):
            return accepted(made)
        return Response(IssuedReportSerializer(made).data, status=201)


class ReportSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    as_of = serializers.DateField()
    filters = serializers.DictField(child=serializers.CharField())
    assumptions = serializers.DictField(child=serializers.CharField())
    summary = serializers.ListField(child=serializers.CharField())
    tables = serializers.ListField(child=serializers.CharField())
    table = serializers.CharField()
    totals = serializers.DictField()
    count = serializers.IntegerField()
    next = serializers.CharField(allow_null=True)
    previous = serializers.CharField(allow_null=True)
    results = serializers.ListField(child=serializers.DictField())


def _plain(table: Table, values: dict[str, Any]) -> dict[str, Any]:
    """Turn a row's values into JSON. Money is a string, as everywhere in the API."""
    money = {column.key for column in table.columns if column.type == "money"}
    return {
        key: f"{value:.2f}" if key in money and value is not None else value
        for key, value in values.items()
    }


class ReportView(APIView):
    @extend_schema(
        parameters=[*OPTIONS, OpenApiParameter("table"), OpenApiParameter("page", int)],
        responses=ReportSerializer,
    )
    def get(self, request: Request, name: str) -> Response:
        """Get one table of a report, paged: the first, or the one that `table` names."""
        report = find_kind(name).report(person_of(request), request.GET)
        tables = {table.key: table for table in report.tables}
        table = tables.get(request.GET.get("table", report.tables[0].key))
        if table is None:
            raise Http404
        paging = Pagination()
        all_rows: Any = table.rows
        keys = [column.key for column in table.columns]
        rows = paging.paginate_queryset(all_rows, request) or []
        results = [_plain(table, dict(zip(keys, row, strict=True))) for row in rows]
        about = {
            "title": report.title,
            "as_of": report.as_of,
            "filters": dict(report.facts),
            "assumptions": dict(report.assumptions),
            "summary": report.sentences,
            "tables": list(tables),
            "table": table.key,
            "totals": _plain(table, table.totals),
        }
        return Response(about | paging.get_paginated_response(results).data)


class ReportFileView(APIView):
    @extend_schema(
        parameters=[*OPTIONS, OpenApiParameter("extension", enum=["pdf", "xlsx"])],
        responses={**FILE, 202: JobSerializer},
    )
    def get(self, request: Request, name: str) -> HttpResponse:
        """Get the report as a PDF or a workbook. A long one is a 202 that names its job."""
        extension = request.GET.get("extension", "pdf")
        made = file_or_job(person_of(request), find_kind(name), request.GET, extension)
        if isinstance(made, Job):
            return accepted(made)
        return download(made.content, made.name, made.content_type)


class SiteSheetsView(APIView):
    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, code: str) -> HttpResponse:
        """Get the site's four sheets as one PDF."""
        lanes.enter(lanes.PRINTING)
        return four_sheets(find_site(request, code)).response()


class SanctionView(APIView):
    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, uuid: UUID) -> Response:
        """Start the job that makes a plan's PDF for sanction."""
        plan = find(request, Plan.objects.with_site(), uuid=uuid)
        return accepted(start_printing(person_of(request), plan))
