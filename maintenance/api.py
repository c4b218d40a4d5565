"""What this app's routes share."""

from collections.abc import Callable
from typing import Any, ClassVar
from uuid import UUID

from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, filled, valid
from common.pages.forms import read_upload
from common.pictures.models import PICTURE_SIZES
from inventory.api import VisibleViewSet
from maintenance import photos

NO_PUT = ["get", "post", "patch", "delete", "head", "options"]


def free_or_visible(view: VisibleViewSet[Any], uuid: str) -> UUID:
    """The UUID that a PUT names, unless another office's record has it."""
    visible = view.get_queryset()
    if visible.model.objects.filter(uuid=uuid).exists() and not visible.filter(uuid=uuid).exists():
        raise Http404
    return UUID(uuid)


class ServiceViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, VisibleViewSet[Any]):
    """Creates and changes through `save`."""

    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def save(self, record: Any) -> Any:
        raise NotImplementedError

    def perform_update(self, serializer: Any) -> None:
        record = serializer.instance or self.get_queryset().model()
        serializer.instance = self.save(filled(record, serializer.validated_data))

    perform_create = perform_update


class PictureViewSet(mixins.DestroyModelMixin, VisibleViewSet[Any]):
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    upload: ClassVar[Callable[..., Any]]

    def update(self, request: Request, uuid: str) -> Response:
        """Store a JPEG, PNG or HEIC photo. Sending it again is harmless."""
        name = free_or_visible(self, uuid)
        given = valid(type(self).upload(data=request.data, context=self.get_serializer_context()))
        file = given.pop("file")
        photo = self.get_queryset().model(uuid=name, **given)
        photo, is_new = photos.store_photo(self.actor, photo, read_upload(file), file.name)
        return Response(self.get_serializer(photo).data, 201 if is_new else 200)

    def perform_destroy(self, instance: Any) -> None:
        photos.remove_photo(self.actor, instance)

    @extend_schema(responses={(200, "image/*"): OpenApiTypes.BINARY})
    @action(detail=True, url_path=f"(?P<size>{PICTURE_SIZES})")
    def picture(self, request: Request, uuid: str, size: str) -> FileResponse:
        """`file` is as it was received; `preview` and `thumbnail` are upright JPEGs."""
        response: FileResponse = self.get_object().response(size)
        return response
