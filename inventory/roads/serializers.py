"""Roads and km posts as JSON."""

from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from inventory.api import OfficeField, RoadField
from inventory.choices import Side
from inventory.models import KmPost, Road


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
