"""Monitoring points and readings as JSON."""

from rest_framework import serializers

from common.api.base import ServiceSerializer
from common.api.fields import name_field
from common.tables.units import unit_named
from inventory.api import SiteField, VisibleField
from maintenance.models import Point, Reading


class ReadingSerializer(ServiceSerializer[Reading]):
    point = VisibleField(Point)
    read_by = name_field()
    unit = serializers.CharField(max_length=30, required=False, allow_blank=True)

    class Meta:
        model = Reading
        ref_name = "PointReading"
        read_only_fields = ["uuid", "total", "rate", "alarm"]
        fields = [
            *read_only_fields,
            *["point", "date", "time", "value", "unit", "is_new_baseline", "is_confirmed"],
            *["note", "read_by"],
        ]

    def validate_unit(self, text: str) -> str:
        """Give the unit its stored spelling, so that a resend is recognised."""
        return unit_named(text) or text


class PointSerializer(ServiceSerializer[Point]):
    site = SiteField()
    latest = ReadingSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Point
        ref_name = "MonitoringPoint"
        read_only_fields = ["uuid"]
        fields = [
            *["uuid", "site", "name", "measure", "unit", "description", "upper_limit"],
            *["lower_limit", "rate_limit", "is_active", "latest"],
        ]
