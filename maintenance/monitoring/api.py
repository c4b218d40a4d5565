"""API routes of monitoring points and readings."""

from common.api.base import UUID_PATTERN, history_action
from inspections.field.late_senders import LateRecordsViewSet
from inventory.api import Deleting, DeviceViewSet, SavingViewSet
from maintenance.models import Point, Reading
from maintenance.monitoring import filters, serializers, services


class PointViewSet(Deleting, SavingViewSet[Point]):
    """The points that are measured again and again, each with its limits and latest reading."""

    queryset = Point.objects.with_site().select_related("latest__point", "latest__read_by")
    serializer_class = serializers.PointSerializer
    filterset_class = filters.PointFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    history = history_action()
    save, remove = services.save_point, services.delete_point


class ReadingViewSet(LateRecordsViewSet, Deleting, DeviceViewSet[Reading]):
    """Readings. One that is far from the last is a 400 until it comes with `is_confirmed`."""

    queryset = Reading.objects.select_related("point", "read_by")
    serializer_class = serializers.ReadingSerializer
    filterset_class = filters.ReadingFilter
    shown_on = "point"
    save, remove = services.save_reading, services.delete_reading
