"""What this app's routes share."""

from typing import Any

from rest_framework import mixins

from common.api.base import UUID_PATTERN, filled
from inventory.api import VisibleViewSet

NO_PUT = ["get", "post", "patch", "delete", "head", "options"]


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
