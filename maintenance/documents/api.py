"""The routes of documents."""

from typing import Any

import django_filters as filters
from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, Serializer, ServiceSerializer
from common.pages.forms import read_upload
from design.models import Plan
from inventory.api import Deleting, SavingViewSet, SiteField, VisibleField
from inventory.sites.filters import SiteNameFilter
from maintenance.documents import services
from maintenance.models import Document, WorkOrder


class DocumentSerializer(ServiceSerializer[Document]):
    site = SiteField(read_only=True, allow_null=True)
    plan = VisibleField(Plan, read_only=True, allow_null=True)
    order = VisibleField(WorkOrder, read_only=True, allow_null=True)
    file = serializers.CharField(source="file_url", read_only=True)
    added_by = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Document
        read_only_fields = ["uuid", "file_name", "size_bytes", "sha256", "added_at"]
        fields = [*read_only_fields, "title", "site", "plan", "order", "file", "added_by"]


class DocumentUploadSerializer(Serializer):
    file = serializers.FileField(max_length=255)
    title = serializers.CharField(max_length=200, default="", allow_blank=True)
    site = SiteField(required=False)
    plan = VisibleField(Plan, required=False)
    order = VisibleField(WorkOrder, required=False)

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        owners = [given[name] for name in ("site", "plan", "order") if given.get(name)]
        if len(owners) != 1:
            raise serializers.ValidationError(_("Give one of site, plan and order."))
        return given | {"owner": owners[0]}


class DocumentFilter(filters.FilterSet):
    site = SiteNameFilter()
    plan = filters.UUIDFilter("plan__uuid")
    order = filters.UUIDFilter("order__uuid")


class DocumentViewSet(Deleting, SavingViewSet[Document]):
    """Files kept with a site, a plan or a work order. Only the title can change."""

    queryset = Document.objects.select_related("site", "plan", "order", "added_by")
    serializer_class = DocumentSerializer
    filterset_class = DocumentFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    save = services.save_document
    remove = services.delete_document

    @extend_schema(
        request={"multipart/form-data": DocumentUploadSerializer},
        responses={200: DocumentSerializer, 201: DocumentSerializer},
    )
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Store a file. The same file sent again gets a 200, with the stored record."""
        given = self.given(DocumentUploadSerializer)
        document, is_new = services.add_document(
            self.actor,
            given["owner"],
            read_upload(given["file"]),
            given["file"].name,
            given["title"],
        )
        return self.reply(document, 201 if is_new else 200)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, uuid: str) -> FileResponse:
        """Send the file as it was received."""
        return services.download(self.get_object())
