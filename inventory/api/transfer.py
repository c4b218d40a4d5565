"""`load` and `export` over the API."""

from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api import valid
from common.forms import read_upload
from inventory.access import person_of
from inventory.transfer import running
from inventory.transfer.kinds import exportable, loadable


class LoadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    office = serializers.CharField(required=False)
    dry_run = serializers.BooleanField(required=False)
    skip_bad_rows = serializers.BooleanField(required=False)


class BadRowSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()
    causes = serializers.ListField(child=serializers.CharField())


class LoadReportSerializer(serializers.Serializer[Any]):
    is_saved = serializers.BooleanField()
    counts = serializers.DictField(child=serializers.IntegerField())
    bad_rows = BadRowSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class LoadView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=LoadSerializer, responses=LoadReportSerializer)
    def post(self, request: Request, kind: str) -> Response:
        """As the `load` command, whose other flags are fields. Bad rows make it a 400."""
        if kind not in loadable():
            raise Http404
        given = valid(LoadSerializer(data=request.data))
        file = given["file"]
        report = running.load_file(
            person_of(request), loadable()[kind], read_upload(file), file.name, request.POST
        )
        is_refused = report.bad_rows and not given.get("skip_bad_rows")
        return Response(LoadReportSerializer(report).data, status=400 if is_refused else 200)


class ExportView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("extension"), OpenApiParameter("office")],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, kind: str) -> HttpResponse:
        """As the `export` command, whose other flags are query parameters."""
        if kind not in exportable():
            raise Http404
        return running.export_response(person_of(request), exportable()[kind], request.GET)
