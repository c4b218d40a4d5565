"""Roads and km posts as JSON."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from inventory.api import OfficeField, RoadField
from inventory.choices import Side
from inventory.models import KmPost, Road
from inventory.stations import MAX_STATION_M


class KmPostSerializer(ServiceSerializer[KmPost]):
    road = RoadField()

    class Meta:
        model = KmPost
        fields = ["id", "road", "station_m", "latitude", "longitude"]


class RoadSerializer(ServiceSerializer[Road]):
    office = OfficeField()

    class Meta:
        model = Road
        fields = ["code", "name", "office", "aadt", "start_m", "end_m"]


class PositionSerializer(Serializer):
    latitude = FiniteFloatField()
    longitude = FiniteFloatField()


class LocationSerializer(Serializer):
    station = serializers.CharField()
    station_m = serializers.IntegerField()
    side = serializers.ChoiceField(Side.choices)
    offset_m = serializers.FloatField()


class ProposedPostSerializer(ServiceSerializer[KmPost]):
    class Meta:
        model = KmPost
        fields = ["station_m", "latitude", "longitude"]


class ProposalSerializer(Serializer):
    start_m = serializers.IntegerField(required=False, min_value=0, max_value=MAX_STATION_M)
    add_posts = serializers.ListField(
        child=ProposedPostSerializer(), required=False, max_length=1000
    )
    remove_posts = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**31),
        required=False,
        max_length=1000,
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs or ("start_m" in attrs and len(attrs) > 1):
            raise serializers.ValidationError(_("Give either a first station or km posts."))
        return attrs


class PreviewSerializer(Serializer):
    summary = serializers.CharField()
    warnings = serializers.ListField(child=serializers.CharField())
    moves = serializers.ListField(child=serializers.CharField())
