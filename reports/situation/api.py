"""API routes of situation reports."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, Serializer
from common.api.fields import name_field
from inventory.api import OfficeField, VisibleViewSet
from reports.models import SituationReport
from reports.situation import services


class SituationSerializer(serializers.ModelSerializer[SituationReport]):
    text = serializers.CharField(read_only=True)
    issued_by = name_field()

    class Meta:
        model = SituationReport
        fields = ["uuid", "office", "number", "start", "end", "text", "issued_by", "issued_at"]


class SituationPeriodSerializer(Serializer):
    office = OfficeField()
    start = serializers.DateTimeField(required=False, help_text="Left out, the last report’s end.")
    end = serializers.DateTimeField(required=False, help_text="Left out, it is now.")


class SituationViewSet(VisibleViewSet[SituationReport]):
    """Situation reports. One that is issued never changes."""

    queryset = SituationReport.objects.select_related("issued_by").defer("known")
    serializer_class = SituationSerializer
    lookup_field, lookup_value_regex = "uuid", UUID_PATTERN

    @extend_schema(request=SituationPeriodSerializer, responses={201: SituationSerializer})
    def create(self, request: Request, **kwargs: Any) -> Response:
        """Issue the next one."""
        return self.reply(services.issue(self.actor, **self.given(SituationPeriodSerializer)), 201)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, uuid: str) -> HttpResponse:
        return services.file_of(self.get_object(), "pdf")
