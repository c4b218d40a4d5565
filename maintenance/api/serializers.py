"""This app's records as JSON. Services do the checking that the pages share."""

from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from common.money import MAX_DIGITS
from design.models import Plan
from inventory.access import person_of
from inventory.api import RoadField, SiteField
from inventory.models import Countermeasure
from inventory.stations import parse_station, station_text
from maintenance import emergency
from maintenance.choices import Blockage, Stage
from maintenance.forms.incidents import RulesForm
from maintenance.models import (
    Dam,
    DamFill,
    Incident,
    IncidentPhoto,
    MaintenanceRules,
    Point,
    Reading,
    RegisterChange,
    WorkItem,
    WorkOrder,
    WorkPhoto,
)
from maintenance.units import known_unit


@extend_schema_field(str)
class ByUuid(serializers.SlugRelatedField[Any]):
    """A record of `model` that the person may see."""

    def __init__(self, model: Any, **options: Any) -> None:
        self.model = model
        super().__init__(slug_field="uuid", **options)

    def get_queryset(self) -> Any:
        return self.model.objects.visible_to(person_of(self.context["request"]))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(str(serializers.UUIDField().run_validation(data)))

    def to_representation(self, value: Any) -> str:
        return str(value.uuid)


def _uuid_of(name: str) -> serializers.UUIDField:
    return serializers.UUIDField(source=f"{name}.uuid", read_only=True, allow_null=True)


def _name() -> Any:
    return serializers.StringRelatedField()


def _number(places: int = 2, **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(MAX_DIGITS, places, allow_null=True, **options)


class StationText(serializers.CharField):
    """Such as `27+050`."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            return parse_station(super().to_internal_value(data))
        except ValidationError as error:
            raise serializers.ValidationError(error.messages) from error

    def run_validators(self, value: Any) -> None:
        """Those of a text field don't apply to the metres that it has become."""

    def to_representation(self, value: Any) -> str:
        return station_text(value)


class PictureFields(Serializer):
    file = serializers.CharField(source="file_url", read_only=True)
    preview = serializers.CharField(source="preview_url", read_only=True)
    thumbnail = serializers.CharField(source="thumbnail_url", read_only=True)


_PICTURE = ["uuid", "sha256", "caption", "file", "preview", "thumbnail"]


class WorkPhotoSerializer(PictureFields, ServiceSerializer[WorkPhoto]):
    order = _uuid_of("order")

    class Meta:
        model = WorkPhoto
        fields = [*_PICTURE, "order", "stage"]


class IncidentPhotoSerializer(PictureFields, ServiceSerializer[IncidentPhoto]):
    incident = _uuid_of("incident")

    class Meta:
        model = IncidentPhoto
        fields = [*_PICTURE, "incident"]


class UploadSerializer(Serializer):
    file = serializers.FileField()
    caption = serializers.CharField(max_length=300, required=False, allow_blank=True)


class WorkPhotoUploadSerializer(UploadSerializer):
    order = ByUuid(WorkOrder)
    stage = serializers.ChoiceField(Stage.choices)


class IncidentPhotoUploadSerializer(UploadSerializer):
    incident = ByUuid(Incident)


class WorkItemSerializer(ServiceSerializer[WorkItem]):
    order = ByUuid(WorkOrder)
    site = SiteField(required=False, allow_null=True)
    amount = _number(read_only=True)

    class Meta:
        model = WorkItem
        read_only_fields = ["id", "repair"]
        fields = [
            *read_only_fields,
            *["order", "site", "part", "work", "unit", "quantity", "unit_price", "amount"],
            "done_quantity",
        ]


class RegisterChangeSerializer(ServiceSerializer[RegisterChange]):
    order = ByUuid(WorkOrder)
    site = SiteField(required=False)
    countermeasure = ByUuid(Countermeasure, required=False, allow_null=True)

    class Meta:
        model = RegisterChange
        read_only_fields = ["id", "is_applied"]
        fields = [
            *read_only_fields,
            *["order", "site", "action", "countermeasure", "kind"],
            *["length_m", "height_m", "width_m"],
        ]


class WorkOrderSerializer(ServiceSerializer[WorkOrder]):
    code = serializers.CharField(read_only=True)
    road = RoadField(required=False)
    site = SiteField(required=False, allow_null=True)
    plan = _uuid_of("plan")
    incident = _uuid_of("incident")
    proposed_by = _name()
    ordered_by = _name()
    done_by = _name()
    verified_by = _name()
    items = WorkItemSerializer(many=True, read_only=True)
    changes = RegisterChangeSerializer(many=True, read_only=True)
    photos = WorkPhotoSerializer(many=True, read_only=True)

    class Meta:
        model = WorkOrder
        read_only_fields = [
            *["uuid", "status", "estimated_cost", "plan_share", "reason"],
            *["proposed_on", "ordered_on", "done_on", "verified_on"],
        ]
        fields = [
            *read_only_fields,
            *["code", "road", "site", "from_m", "until_m", "plan", "incident", "kind", "title"],
            *["notes", "crew", "due", "fiscal_year", "own_estimate", "actual_cost"],
            *["proposed_by", "ordered_by", "done_by", "verified_by", "items", "changes", "photos"],
        ]
        extra_kwargs = {name: {"required": False} for name in ("from_m", "until_m", "fiscal_year")}


class IssueSerializer(Serializer):
    crew = serializers.CharField(max_length=150, required=False)
    due = serializers.DateField(required=False)


class FinishSerializer(Serializer):
    done_on = serializers.DateField(required=False)
    actual_cost = _number(required=False)
    quantities = serializers.DictField(
        child=_number(4), required=False, help_text="The quantity done, by the line's id."
    )

    def validate_quantities(self, given: dict[str, Any]) -> dict[int, Any]:
        return {serializers.IntegerField().run_validation(key): given[key] for key in given}


class FromPlanSerializer(Serializer):
    plan = ByUuid(Plan)
    fiscal_year = serializers.IntegerField(required=False, min_value=1900, max_value=2200)
    amount = _number(required=False, min_value=0)


class FromFindingsSerializer(Serializer):
    findings = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**62), max_length=500
    )


class RepairSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    text = serializers.CharField()
    unit = serializers.CharField()
    section = serializers.CharField(help_text="Of the road guide; empty for our own advice.")


class DefectSerializer(serializers.Serializer[Any]):
    question = serializers.CharField()
    answer = serializers.CharField()


class FindingSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="rating.pk")
    site = serializers.CharField(source="rating.inspection.site.code")
    inspection = serializers.UUIDField(source="rating.inspection.uuid")
    date = serializers.DateField(source="rating.inspection.date")
    part = serializers.CharField(source="rating.part")
    condition = serializers.IntegerField(source="rating.condition")
    defects = DefectSerializer(many=True)
    repairs = RepairSerializer(many=True)


class DamSerializer(ServiceSerializer[Dam]):
    class Meta:
        model = Dam
        fields = ["capacity_m3", "distance_m"]


class DamStateSerializer(serializers.Serializer[Any]):
    countermeasure = serializers.UUIDField(source="countermeasure.uuid")
    site = serializers.CharField(source="countermeasure.site.code")
    capacity_m3 = _number(1, source="dam.capacity_m3")
    distance_m = _number(1)
    percent = serializers.IntegerField(source="latest.percent", allow_null=True)
    volume_m3 = _number(1)
    percent_a_year = serializers.FloatField(allow_null=True)
    full_on = serializers.DateField(allow_null=True)
    verdict = serializers.CharField()


class DamFillSerializer(ServiceSerializer[DamFill]):
    countermeasure = ByUuid(Countermeasure)

    class Meta:
        model = DamFill
        read_only_fields = ["uuid"]
        fields = ["uuid", "countermeasure", "date", "percent", "note"]


class IncidentSerializer(ServiceSerializer[Incident]):
    road = RoadField(required=False)
    site = SiteField(required=False, allow_null=True)
    station = StationText(source="station_m", required=False)
    road_now = serializers.ChoiceField(Blockage.choices, read_only=True)
    hours_closed = _number(read_only=True, help_text="So far, while the road is still closed.")
    merged_into = _uuid_of("merged_into")
    reported_by = _name()
    photos = IncidentPhotoSerializer(many=True, read_only=True)

    class Meta:
        model = Incident
        read_only_fields = ["uuid", "received_at", "is_imported"]
        fields = [
            *read_only_fields,
            *["road", "site", "station", "latitude", "longitude", "date", "time", "hazard"],
            *["description", "deaths", "injured", "blockage", "road_now", "closed_at"],
            *["lane_opened_at", "reopened_at", "closed_hours", "hours_closed", "volume_m3"],
            *["cost", "merged_into", "reported_by", "photos"],
        ]
        extra_kwargs = {"date": {"required": False, "help_text": "Left out, it is now."}}


class RoadStateSerializer(Serializer):
    state = serializers.ChoiceField(Blockage.choices)
    at = serializers.DateTimeField(required=False)


class MergeSerializer(Serializer):
    other = ByUuid(Incident)


class MeasuresSerializer(Serializer):
    measures = serializers.ListField(
        child=serializers.ChoiceField(list(emergency.ADVICE)), required=False
    )


class AdviceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    section = serializers.CharField()
    text = serializers.CharField()
    caution = serializers.CharField()


class RainDaySerializer(serializers.Serializer[Any]):
    date = serializers.DateField()
    rain_mm = _number(source="reading.rain_mm")
    gauge = serializers.CharField(source="reading.gauge", allow_null=True)


class TrialSerializer(serializers.Serializer[Any]):
    threshold_mm = _number(1)
    caught = serializers.IntegerField()
    alarms = serializers.IntegerField()
    alarms_with_incident = serializers.IntegerField()


class FitSerializer(serializers.Serializer[Any]):
    incidents = serializers.IntegerField()
    judged = serializers.IntegerField()
    is_too_few = serializers.BooleanField()
    first = serializers.DateField(allow_null=True)
    last = serializers.DateField(allow_null=True)
    days_read = serializers.IntegerField()
    trials = TrialSerializer(many=True)


class ReadingSerializer(ServiceSerializer[Reading]):
    point = ByUuid(Point)
    read_by = _name()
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
        """In the stored spelling, so that a resend is recognised."""
        return known_unit(text) or text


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


class TimelineEntrySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(source="source.key")
    date = serializers.DateField(source="entry.date")
    title = serializers.CharField(source="entry.title")
    detail = serializers.CharField(source="entry.detail")
    condition = serializers.IntegerField(source="entry.condition", allow_null=True)
    page = serializers.CharField(source="entry.link")


class MaintenanceRulesSerializer(ServiceSerializer[MaintenanceRules]):
    class Meta:
        model = MaintenanceRules
        fields = RulesForm.Meta.fields
