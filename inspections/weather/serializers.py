"""Gauges, rain, earthquakes and feeds as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import ServiceSerializer
from inspections.models import Earthquake, Feed, Gauge, RainReading
from inspections.weather.models.feeds import FeedKind
from inventory.access import person_of
from inventory.api import OfficeField, SiteField


class GaugeField(serializers.PrimaryKeyRelatedField[Gauge]):
    def get_queryset(self) -> Any:
        return Gauge.objects.visible_to(person_of(self.context["request"]))


class GaugeSerializer(ServiceSerializer[Gauge]):
    office = OfficeField()
    tied_sites = SiteField(many=True, required=False)
    latest_date = serializers.DateField(read_only=True, default=None)
    is_silent = serializers.BooleanField(read_only=True, default=False)

    class Meta:
        model = Gauge
        fields = [
            *("id", "office", "code", "name", "latitude", "longitude", "is_active", "tied_sites"),
            *("is_modelled", "forecast", "latest_date", "is_silent", "bipad_station"),
        ]
        read_only_fields = ["is_modelled", "forecast", "bipad_station"]


class AnnualMaximumSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    rain_mm = serializers.DecimalField(7, 2)
    days_read = serializers.IntegerField()


class UncoveredSerializer(serializers.Serializer[Any]):
    site = serializers.CharField()
    has_silent_gauge = serializers.BooleanField()


class RainReadingSerializer(ServiceSerializer[RainReading]):
    gauge = GaugeField()
    is_modelled = serializers.BooleanField(source="gauge.is_modelled", read_only=True)
    warning = serializers.CharField(read_only=True, required=False)

    class Meta:
        model = RainReading
        fields = [
            "id",
            "gauge",
            "date",
            "rain_mm",
            "is_trace",
            "is_partial",
            "is_modelled",
            "warning",
        ]
        read_only_fields = ["is_partial"]

    def validate(self, attrs: Any) -> Any:
        if attrs.get("is_trace") and attrs["rain_mm"]:
            raise serializers.ValidationError({"rain_mm": "A trace is 0."})
        return attrs


class EarthquakeSerializer(ServiceSerializer[Earthquake]):
    office = OfficeField()

    class Meta:
        model = Earthquake
        fields = [
            *("id", "office", "occurred_at", "latitude", "longitude", "depth_km", "magnitude"),
            *("place", "catalogue_id", "aliases"),
        ]
        read_only_fields = ["catalogue_id", "aliases"]


class FeedSerializer(ServiceSerializer[Feed]):
    office = OfficeField()
    kind = serializers.ChoiceField(FeedKind.choices)
    is_on = serializers.BooleanField()

    class Meta:
        model = Feed
        read_only_fields = [
            *("last_success_at", "last_outcome", "last_error_at"),
            *("last_error", "failures", "next_try_at"),
        ]
        fields = ["office", "kind", "is_on", *read_only_fields]
