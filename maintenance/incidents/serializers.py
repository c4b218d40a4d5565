"""Incidents as JSON."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from common.api.fields import name_field, number_field, uuid_of
from inventory.api import RoadField, SiteField, VisibleField
from inventory.photos.api import PHOTO_FIELDS, PhotoLinks, UploadSerializer
from inventory.stations import parse_station, station_text
from maintenance.incidents import emergency
from maintenance.incidents.choices import Blockage
from maintenance.incidents.models import NIGHT_FIGURES
from maintenance.models import Incident, IncidentPhoto, RoadState


class StationText(serializers.CharField):
    """A station as text, such as `27+050`."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            return parse_station(super().to_internal_value(data))
        except ValidationError as error:
            raise serializers.ValidationError(error.messages) from error

    def run_validators(self, value: Any) -> None:
        """Skip a text field's validators, since the text has become metres."""

    def to_representation(self, value: Any) -> str:
        return station_text(value)


class IncidentPhotoSerializer(PhotoLinks, ServiceSerializer[IncidentPhoto]):
    incident = uuid_of("incident")

    class Meta:
        model = IncidentPhoto
        fields = [*PHOTO_FIELDS, "incident"]


class IncidentPhotoUploadSerializer(UploadSerializer):
    incident = VisibleField(Incident)


class IncidentSerializer(ServiceSerializer[Incident]):
    road = RoadField(required=False)
    site = SiteField(required=False, allow_null=True)
    station = StationText(source="station_m", required=False)
    until = StationText(source="until_m", required=False, allow_null=True)
    road_now = serializers.ChoiceField(Blockage.choices, read_only=True)
    hours_closed = number_field(read_only=True, help_text="So far, while the road is still closed.")
    merged_into = uuid_of("merged_into")
    reported_by = name_field()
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
            *["kind", "until", "authority", "reopen_when", *NIGHT_FIGURES],
        ]
        extra_kwargs = {"date": {"required": False, "help_text": "Left out, it is now."}}


class StateSerializer(ServiceSerializer[RoadState]):
    incident = VisibleField(Incident)
    said_by = name_field()

    class Meta:
        model = RoadState
        read_only_fields = ["uuid", "hours", "received_at"]
        fields = [*read_only_fields, "incident", "state", "at", "said_by"]
        extra_kwargs = {"at": {"help_text": "Left out, it is now. A past record may have none."}}


class RoadStateSerializer(Serializer):
    state = serializers.ChoiceField(Blockage.choices)
    at = serializers.DateTimeField(required=False)


class MergeSerializer(Serializer):
    other = VisibleField(Incident)


class MeasuresSerializer(Serializer):
    measures = serializers.ListField(
        child=serializers.ChoiceField(list(emergency.ADVICE)), required=False
    )


class AdviceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    section = serializers.CharField()
    text = serializers.CharField()
    caution = serializers.CharField()


class BlockageFieldSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    value = serializers.CharField(allow_blank=True)


class RainDaySerializer(serializers.Serializer[Any]):
    date = serializers.DateField()
    rain_mm = number_field(source="reading.rain_mm")
    gauge = serializers.CharField(source="reading.gauge", allow_null=True)


class TrialSerializer(serializers.Serializer[Any]):
    threshold_mm = number_field(1)
    caught = serializers.IntegerField()
    alarms = serializers.IntegerField()
    alarms_with_incident = serializers.IntegerField()


class LevelTrialSerializer(serializers.Serializer[Any]):
    level = serializers.CharField(help_text="`watch` or above, or `danger`.")
    alarms = serializers.IntegerField()
    alarms_with_closure = serializers.IntegerField()
    caught = serializers.IntegerField()
    median_warning_hours = serializers.FloatField(allow_null=True)
    least_warning_hours = serializers.FloatField(allow_null=True)


class WatchReplaySerializer(serializers.Serializer[Any]):
    is_ready = serializers.BooleanField()
    is_behind = serializers.BooleanField(help_text="The last hour's readings may be left out.")
    closures = serializers.IntegerField()
    judged = serializers.IntegerField()
    is_too_few = serializers.BooleanField()
    trials = LevelTrialSerializer(many=True)


class FitSerializer(serializers.Serializer[Any]):
    incidents = serializers.IntegerField()
    judged = serializers.IntegerField()
    is_too_few = serializers.BooleanField()
    first = serializers.DateField(allow_null=True)
    last = serializers.DateField(allow_null=True)
    days_read = serializers.IntegerField()
    trials = TrialSerializer(many=True)
    watch = WatchReplaySerializer()
