"""API routes of monitoring points and readings."""

from typing import Any

from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import filled, history_action
from inventory.api import put_once
from maintenance.api import NO_PUT, ServiceViewSet
from maintenance.models import Point, Reading
from maintenance.monitoring import filters, histories, serializers, services


class PointViewSet(mixins.DestroyModelMixin, ServiceViewSet):
    queryset = Point.objects.with_site().select_related("latest__point", "latest__read_by")
    serializer_class = serializers.PointSerializer
    filterset_class = filters.PointFilter
    http_method_names = NO_PUT
    history = history_action(histories.of_point)

    def save(self, record: Point) -> Point:
        return services.save_point(self.actor, record)

    def perform_destroy(self, instance: Point) -> None:
        services.delete_point(self.actor, instance)


class ReadingViewSet(mixins.DestroyModelMixin, ServiceViewSet):
    """A reading that is far from the last one is a 400 until it comes with `is_confirmed`."""

    queryset = Reading.objects.select_related("point", "read_by")
    serializer_class = serializers.ReadingSerializer
    filterset_class = filters.ReadingFilter

    def save(self, record: Reading) -> Reading:
        return services.save_reading(self.actor, record)

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Store a reading under a UUID that the device picks. A resend is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(self, kwargs["uuid"], lambda new, values: self.save(filled(new, values)))

    def perform_destroy(self, instance: Reading) -> None:
        services.delete_reading(self.actor, instance)
