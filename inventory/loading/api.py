"""`load` and `export` over the API."""

from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import UUID_PATTERN, valid
from common.pages.forms import read_upload
from common.tables.questions import UnansweredError
from inventory.access import person_of
from inventory.api import VisibleViewSet
from inventory.loading import running, staging, undoing
from inventory.loading.blank_workbooks import template_response
from inventory.loading.kinds import STALE, exportable, loadable
from inventory.loading.options import ANSWERS, PAIRS
from inventory.models import FileImport

A_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class LoadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    office = serializers.CharField(required=False)
    dry_run = serializers.BooleanField(required=False)
    skip_bad_rows = serializers.BooleanField(required=False)
    preview = serializers.CharField(
        required=False, help_text="from a dry run: save only if the outcome is still that one"
    )

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for name, explanation in ANSWERS.items():
            field: Any = serializers.ListField if name in PAIRS else serializers.CharField
            fields[name] = field(required=False, help_text=explanation)
        return fields


class BadRowSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()
    sheet = serializers.CharField()
    causes = serializers.ListField(child=serializers.CharField())


class LoadReportSerializer(serializers.Serializer[Any]):
    is_saved = serializers.BooleanField()
    counts = serializers.DictField(child=serializers.IntegerField())
    bad_rows = BadRowSerializer(source="listed_bad_rows", many=True, help_text="The first 1,000.")
    bad_row_count = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())
    moves = serializers.ListField(child=serializers.CharField())
    preview = serializers.CharField(source="digest")


class ImportSerializer(serializers.ModelSerializer[FileImport]):
    person = serializers.StringRelatedField[Any]()

    class Meta:
        model = FileImport
        fields = [
            *("uuid", "office", "person", "kind", "file_name", "state", "summary", "findings"),
            *("created_at", "saved_at", "undone_at"),
        ]


class ImportViewSet(VisibleViewSet[FileImport]):
    """The log of loaded files, newest first."""

    queryset = FileImport.objects.select_related("person").defer("footprint")
    serializer_class = ImportSerializer
    filterset_fields = ["kind", "state"]
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, uuid: str) -> Response:
        """Undo a load. A 409 names the record that rests on it, or that was changed later."""
        record = self.get_object()
        staging.require_loader(self.actor, record)
        undoing.undo(self.actor, record)
        return Response(ImportSerializer(record).data)

    @extend_schema(responses=A_FILE)
    @action(detail=True, url_path="bad-rows")
    def bad_rows(self, request: Request, uuid: str) -> HttpResponse:
        return running.bad_rows_response(self.get_object())


class TemplateView(APIView):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, kind: str) -> HttpResponse:
        """Get an empty workbook with the headings of this kind."""
        return template_response(kind)


class LoadView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=LoadSerializer, responses=LoadReportSerializer)
    def post(self, request: Request, kind: str) -> Response:
        """Load a file as `load` does, whose other flags are fields. Bad rows make it a 400.

        So does a doubt: `questions` then names the fields to send. `import` is the log's entry.
        With a `preview` that no longer holds, it is a 409 that brings the new one.
        """
        if kind not in loadable():
            raise Http404
        given = valid(LoadSerializer(data=request.data))
        file = given["file"]
        load = running.prepare(
            person_of(request), loadable()[kind], read_upload(file), file.name, request.POST
        )
        if preview := given.get("preview"):
            load.was_previewed = lambda report: report.digest == preview
        try:
            report = running.run(loadable()[kind], load)
        except UnansweredError as error:
            questions = [
                {"field": each.key, "text": each.text, "choices": each.choices}
                for each in error.questions
            ]
            return Response({"code": "question", "questions": questions}, status=400)
        is_refused = report.bad_rows and not given.get("skip_bad_rows")
        logged = {"import": load.record.uuid if report.is_saved else None}
        body = LoadReportSerializer(report).data | logged
        if report.is_stale:
            return Response(body | {"code": "stale", "detail": STALE}, status=409)
        return Response(body, status=400 if is_refused else 200)


class ExportView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("extension"), OpenApiParameter("office")],
        responses=A_FILE,
    )
    def get(self, request: Request, kind: str) -> HttpResponse:
        """Export as the `export` command does, whose other flags are query parameters."""
        if kind not in exportable():
            raise Http404
        return running.export_response(person_of(request), exportable()[kind], request.GET)
