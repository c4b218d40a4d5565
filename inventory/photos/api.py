"""The viewset and the fields that every kind of photo shares."""

from typing import Any, ClassVar

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, Serializer
from common.pictures.models import PICTURE_SIZES
from inventory.api import VisibleViewSet
from inventory.photos.forms import read_photo
from inventory.photos.services import PhotoService

PHOTO_FIELDS = ["uuid", "sha256", "caption", "file", "preview", "thumbnail"]


class PhotoLinks(Serializer):
    file = serializers.CharField(source="file_url", read_only=True)
    preview = serializers.CharField(source="preview_url", read_only=True)
    thumbnail = serializers.CharField(source="thumbnail_url", read_only=True)


class UploadSerializer(Serializer):
    file = serializers.FileField()
    caption = serializers.CharField(max_length=300, required=False, allow_blank=True)


class BasePhotoViewSet(mixins.DestroyModelMixin, VisibleViewSet[Any]):
    """Lists, stores, serves and removes photos through `service`. `upload` reads a new one."""

    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    service: ClassVar[PhotoService[Any]]
    upload: ClassVar[type[serializers.BaseSerializer[Any]]]

    def store(self, **name: Any) -> Response:
        given = self.given(self.upload)
        file = given.pop("file")
        photo, is_new = self.service.store(self.actor, read_photo(file), file.name, **name, **given)
        return Response(self.get_serializer(photo).data, 201 if is_new else 200)

    def update(self, request: Request, uuid: str) -> Response:
        """Store a JPEG, PNG or HEIC photo. Sending it again is harmless."""
        return self.store(uuid=self.free_or_visible(uuid))

    def perform_destroy(self, instance: Any) -> None:
        self.service.remove(self.actor, instance)

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(detail=True, url_path=f"(?P<size>{PICTURE_SIZES})")
    def picture(self, request: Request, uuid: str, size: str) -> FileResponse:
        """Send the `file` as it was received, or its `preview` or `thumbnail`, an upright JPEG."""
        response: FileResponse = self.get_object().response(size)
        return response
