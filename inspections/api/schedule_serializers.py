"""What the API says of tasks, rain, earthquakes, feeds and notices, and what it takes."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from inspections.filters.schedule import inspectors_beside
from inspections.models import (
    Cause,
    Earthquake,
    Event,
    Feed,
    Gauge,
    Notice,
    RainReading,
    ScheduleRules,
    Stretch,
    Task,
)
from inspections.models.feeds import FeedKind
from inventory.access import person_of
from inventory.api import OfficeField, RoadField, SiteField
from inventory.models import Person
from inventory.stations import MAX_STATION_M


class AssigneeField(serializers.SlugRelatedField[Person]):
    """A sign-in name."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slug_field="username", **kwargs)

    def get_queryset(self) -> Any:
        return inspectors_beside(person_of(self.context["request"]))


class GaugeField(serializers.PrimaryKeyRelatedField[Gauge]):
    def get_queryset(self) -> Any:
        return Gauge.objects.visible_to(person_of(self.context["request"]))


class CauseSerializer(serializers.ModelSerializer[Cause]):
    text = serializers.CharField(source="__str__")

    class Meta:
        model = Cause
        fields = ["event", "text", "gauge", "rain_mm", "distance_km", "is_withdrawn"]


class TaskSerializer(serializers.ModelSerializer[Task]):
    site = SiteField()
    site_uuid = serializers.UUIDField(source="site.uuid")
    road = serializers.CharField(source="site.road.code")
    from_m = serializers.IntegerField(source="site.from_m")
    reason_label = serializers.CharField(source="get_reason_display")
    why = serializers.CharField()
    is_overdue = serializers.BooleanField()
    assignee = AssigneeField(allow_null=True)
    closed_by = serializers.UUIDField(source="closed_by.uuid", allow_null=True, default=None)
    form_url = serializers.CharField()
    causes = CauseSerializer(many=True)

    class Meta:
        model = Task
        fields = [
            *("id", "site", "site_uuid", "road", "from_m", "reason", "reason_label", "why"),
            *("status", "event_date", "since", "due", "is_overdue", "assignee", "closed_by"),
            *("cancel_reason", "form_url", "causes"),
        ]


class ChosenSerializer(Serializer):
    """Either `tasks`, or `all` of those that match the filters in the address."""

    tasks = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**62),
        required=False,
        max_length=5000,
    )
    all = serializers.BooleanField(default=False)

    def validate(self, attrs: Any) -> Any:
        if attrs["all"] == ("tasks" in attrs):
            raise serializers.ValidationError("Give either `tasks` or `all`.")
        return attrs


class AssignSerializer(ChosenSerializer):
    assignee = AssigneeField(allow_null=True)


class CancelSerializer(ChosenSerializer):
    reason = serializers.CharField(max_length=500)


class CountSerializer(Serializer):
    count = serializers.IntegerField()


class AskSerializer(Serializer):
    """Either `site`, or a `road` and optionally a stretch of it."""

    site = SiteField(required=False)
    road = RoadField(required=False)
    from_m = serializers.IntegerField(required=False, min_value=0, max_value=MAX_STATION_M)
    until_m = serializers.IntegerField(required=False, min_value=0, max_value=MAX_STATION_M)
    due = serializers.DateField()
    text = serializers.CharField(max_length=500)
    assignee = AssigneeField(required=False, allow_null=True)

    def validate(self, attrs: Any) -> Any:
        has_stretch = bool(attrs.keys() & {"road", "from_m", "until_m"})
        if has_stretch if "site" in attrs else "road" not in attrs:
            raise serializers.ValidationError("Give either `site` or `road`.")
        return attrs


class ProgressSerializer(serializers.Serializer[Any]):
    open = serializers.IntegerField()
    done = serializers.IntegerField()
    missed = serializers.IntegerField()
    cancelled = serializers.IntegerField()
    percent = serializers.IntegerField()


class EventSerializer(serializers.ModelSerializer[Event]):
    title = serializers.CharField(source="__str__")
    progress = serializers.SerializerMethodField()

    class Meta:
        model = Event
        fields = [
            "id",
            "office",
            "reason",
            "title",
            "date",
            "due",
            "text",
            "earthquake",
            "progress",
        ]

    @extend_schema_field(ProgressSerializer)
    def get_progress(self, event: Event) -> Any:
        return ProgressSerializer(
            self.context.get("progress", {}).get(event.pk) or event.progress
        ).data


class StretchSerializer(ServiceSerializer[Stretch]):
    road = RoadField()
    assignee = AssigneeField()

    class Meta:
        model = Stretch
        fields = ["id", "road", "from_m", "until_m", "assignee"]


class IntervalSerializer(Serializer):
    every_days = serializers.IntegerField(allow_null=True)


class RulesSerializer(ServiceSerializer[ScheduleRules]):
    class Meta:
        model = ScheduleRules
        exclude = ["id", "office"]


class GaugeSerializer(ServiceSerializer[Gauge]):
    office = OfficeField()
    tied_sites = SiteField(many=True, required=False)
    latest_date = serializers.DateField(read_only=True, default=None)
    is_silent = serializers.BooleanField(read_only=True, default=False)

    class Meta:
        model = Gauge
        fields = [
            *("id", "office", "code", "name", "latitude", "longitude", "is_active", "tied_sites"),
            *("is_modelled", "forecast", "latest_date", "is_silent"),
        ]
        read_only_fields = ["is_modelled", "forecast"]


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


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "office", "title", "text", "link", "reading", "created_at", "read_at"]
