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
from inventory.loading import running, staging
from inventory.loading.blank_workbooks import template_response
from inventory.loading.kinds import exportable, loadable
from inventory.loading.options import ANSWERS, PAIRS
from inventory.models import FileImport

A_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class LoadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    office = serializers.CharField(required=False)
    dry_run = serializers.BooleanField(required=False)
    skip_bad_rows = serializers.BooleanField(required=False)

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
    bad_rows = BadRowSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())
    moves = serializers.ListField(child=serializers.CharField())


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

    queryset = FileImport.objects.select_related("person").defer("journal")
    serializer_class = ImportSerializer
    filterset_fields = ["kind", "state"]
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, uuid: str) -> Response:
        """A 409 if anything rests on what it loaded."""
        record = self.get_object()
        staging.undo(self.actor, record)
        return Response(ImportSerializer(record).data)

    @extend_schema(responses=A_FILE)
    @action(detail=True, url_path="bad-rows")
    def bad_rows(self, request: Request, uuid: str) -> HttpResponse:
        return running.bad_rows_response(self.get_object())


class TemplateView(APIView):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, kind: str) -> HttpResponse:
        """An empty workbook with the headings of this kind."""
        return template_response(kind)


class LoadView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=LoadSerializer, responses=LoadReportSerializer)
    def post(self, request: Request, kind: str) -> Response:
        """As the `load` command, whose other flags are fields. Bad rows make it a 400.

        So does a doubt: `questions` then names the fields to send. `import` is the log's entry.
        """
        if kind not in loadable():
            raise Http404
        given = valid(LoadSerializer(data=request.data))
        file = given["file"]
        load = running.prepare(
            person_of(request), loadable()[kind], read_upload(file), file.name, request.POST
        )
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
        return Response(
            LoadReportSerializer(report).data | logged, status=400 if is_refused else 200
        )


class ExportView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("extension"), OpenApiParameter("office")],
        responses=A_FILE,
    )
    def get(self, request: Request, kind: str) -> HttpResponse:
        """As the `export` command, whose other flags are query parameters."""
        if kind not in exportable():
            raise Http404
        return running.export_response(person_of(request), exportable()[kind], request.GET)
