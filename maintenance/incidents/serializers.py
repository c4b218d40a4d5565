"""Incidents as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from inventory.api import RoadField, SiteField
from inventory.photos.api import PHOTO_FIELDS, PhotoLinks, UploadSerializer
from maintenance.choices import Blockage
from maintenance.incidents import emergency
from maintenance.models import (
    Incident,
    IncidentPhoto,
)
from maintenance.serializers import (
    ByUuid,
    StationText,
    name_field,
    number_field,
    uuid_of,
)


class IncidentPhotoSerializer(PhotoLinks, ServiceSerializer[IncidentPhoto]):
    incident = uuid_of("incident")

    class Meta:
        model = IncidentPhoto
        fields = [*PHOTO_FIELDS, "incident"]


class IncidentPhotoUploadSerializer(UploadSerializer):
    incident = ByUuid(Incident)


class IncidentSerializer(ServiceSerializer[Incident]):
    road = RoadField(required=False)
    site = SiteField(required=False, allow_null=True)
    station = StationText(source="station_m", required=False)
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
    rain_mm = number_field(source="reading.rain_mm")
    gauge = serializers.CharField(source="reading.gauge", allow_null=True)


class TrialSerializer(serializers.Serializer[Any]):
    threshold_mm = number_field(1)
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
