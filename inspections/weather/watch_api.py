"""API routes of the rain watch: timed readings, loggers, levels, limits and BIPAD's stations."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import Serializer, ServiceSerializer, history_action, valid
from inspections.models import BipadStation, Gauge, RainLimits, TimedRain
from inspections.rain_sums import records
from inspections.rain_sums.scale import Level
from inspections.rain_sums.spans import seconds
from inspections.weather.files.levels import SUM_NAMES
from inspections.weather.models.timed import LONGEST_MINUTES
from inspections.weather.serializers import GaugeField
from inspections.weather.services import feeds, timed
from inspections.weather.watch import RainWatch, StretchLevel
from inventory.access import find, person_of
from inventory.api import Deleting, DeviceViewSet, SettingsView
from inventory.choices import Role
from inventory.models import Office

MOST_LOGGED = 5000
LONGEST_LOG = timedelta(days=31)


class MomentField(serializers.DateTimeField):
    """Refuses a time with no zone, which would be misread by hours without a word."""

    def enforce_timezone(self, value: Any) -> Any:
        if timezone.is_naive(value) or not 1900 <= value.year <= 2200:
            raise serializers.ValidationError("Give a time with its zone: 2021-09-02T19:00+05:45.")
        return super().enforce_timezone(value)


class TimedRainSerializer(ServiceSerializer[TimedRain]):
    gauge = GaugeField()
    ended_at = MomentField()

    class Meta:
        model = TimedRain
        fields = ["uuid", "gauge", "ended_at", "minutes", "rain_mm"]


class TimedRainFilter(filters.FilterSet):
    gauge = filters.NumberFilter("gauge_id", min_value=0, max_value=2**53)


class TimedRainViewSet(Deleting, DeviceViewSet[TimedRain]):
    """Readings that people gave: the rain in the `minutes` up to `ended_at`. They may overlap."""

    queryset = TimedRain.objects.select_related("gauge__office")
    serializer_class = TimedRainSerializer
    filterset_class = TimedRainFilter
    history = history_action()
    save, remove = timed.save_reading, timed.delete_reading


class LoggedSerializer(Serializer):
    ended_at = MomentField()
    minutes = serializers.IntegerField(min_value=1, max_value=LONGEST_MINUTES)
    rain_mm = serializers.DecimalField(
        None, None, min_value=Decimal(0), allow_null=True, help_text="Null takes a reading away."
    )

    def validate(self, attrs: Any) -> Any:
        timed.check_reading(**attrs)
        return attrs


class LogSerializer(Serializer):
    readings = serializers.ListField(child=LoggedSerializer(), max_length=MOST_LOGGED)


class LogQuerySerializer(Serializer):
    until = MomentField(required=False, help_text="By default now.")
    days = serializers.IntegerField(min_value=1, max_value=LONGEST_LOG.days, default=1)


class LogView(generics.GenericAPIView[Gauge]):
    queryset = Gauge.objects.none()
    serializer_class = LogSerializer
    filter_backends = []

    @extend_schema(parameters=[LogQuerySerializer])
    def get(self, request: Request, pk: int) -> Response:
        """List a gauge's readings from files, its logger and the feed."""
        find(request, Gauge.objects, pk=pk)
        given = valid(LogQuerySerializer(data=request.query_params))
        end = given.get("until") or timezone.now()
        start = end - timedelta(days=given["days"])
        spans = records.logged([pk], seconds(start), seconds(end))[pk].spans
        found = (timed.Logged.of(*each) for each in sorted(spans.items()))
        readings = [each for each in found if start < each.ended_at <= end]
        return Response(LogSerializer({"readings": readings}).data)

    def post(self, request: Request, pk: int) -> Response:
        """Store a logger's readings, all or none. One for the same period is replaced."""
        gauge = find(request, Gauge.objects, Role.INSPECTOR, pk=pk)
        given = valid(LogSerializer(data=request.data))
        readings = [timed.Logged(**each) for each in given["readings"]]
        timed.log_readings(person_of(request), gauge, readings)
        return Response(LogSerializer(given).data)


class LimitsSerializer(ServiceSerializer[RainLimits]):
    class Meta:
        model = RainLimits
        exclude = ["id", "office"]


class LimitsView(SettingsView):
    """The limits of an office's rain watch."""

    serializer_class = LimitsSerializer


class RainLevelSerializer(serializers.Serializer[Any]):
    office = serializers.IntegerField()
    name = serializers.CharField()
    level = serializers.ChoiceField(Level.choices)
    reason = serializers.CharField()
    gauge = serializers.IntegerField(allow_null=True)
    read_at = serializers.DateTimeField(allow_null=True)


class StretchLevelSerializer(RainLevelSerializer):
    road = serializers.CharField(allow_null=True)
    from_m = serializers.IntegerField(allow_null=True, help_text="Null for a whole road.")
    until_m = serializers.IntegerField(allow_null=True)


class GaugeLevelSerializer(RainLevelSerializer):
    sums = serializers.DictField(child=serializers.FloatField(allow_null=True))
    at_least = serializers.ListField(child=serializers.CharField(), help_text="Sums with a gap.")


class RainWatchSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    stretches = StretchLevelSerializer(many=True)
    gauges = GaugeLevelSerializer(many=True)


class WatchQuerySerializer(Serializer):
    at = MomentField(required=False, help_text="By default now.")
    gauges = serializers.ChoiceField(["all", "none"], default="all")


def _stretch(office: Office, each: StretchLevel) -> dict[str, Any]:
    length = each.length
    return {
        **{name: getattr(each, name) for name in ("name", "level", "reason", "read_at")},
        **{name: length and getattr(length, name) for name in ("from_m", "until_m")},
        "office": office.pk,
        "gauge": each.gauge and each.gauge.pk,
        "road": length and length.road.code,
    }


def _gauge(watch: RainWatch, gauge: Gauge) -> dict[str, Any]:
    status = watch.statuses[gauge.pk]
    sums = {SUM_NAMES[hours]: rain for hours, rain in status.sums.items()}
    return {
        **{name: getattr(status, name) for name in ("level", "reason", "read_at")},
        "office": watch.office.pk,
        "gauge": gauge.pk,
        "name": str(gauge),
        "sums": {name: rain and rain.mm for name, rain in sums.items()},
        "at_least": [name for name, rain in sums.items() if rain and not rain.is_whole],
    }


class WatchView(generics.GenericAPIView[Any]):
    serializer_class = RainWatchSerializer
    filter_backends = []

    @extend_schema(parameters=[WatchQuerySerializer])
    def get(self, request: Request) -> Response:
        """Give the level of each stretch, the worst first, and each gauge's rolling sums."""
        given = valid(WatchQuerySerializer(data=request.query_params))
        at = given.get("at") or timezone.now()
        watches = [RainWatch(each, at) for each in Office.objects.visible_to(person_of(request))]
        stretches = [_stretch(watch.office, each) for watch in watches for each in watch.levels]
        listed = watches if given["gauges"] == "all" else []
        found = {
            "at": at,
            "stretches": sorted(stretches, key=lambda each: -each["level"].rank),
            "gauges": [_gauge(watch, gauge) for watch in listed for gauge in watch.gauges],
        }
        return Response(RainWatchSerializer(found).data)


class StationSerializer(ServiceSerializer[BipadStation]):
    class Meta:
        model = BipadStation
        fields = ["number", "name", "index", "latitude", "longitude", "measured_at"]


class PickSerializer(Serializer):
    stations = serializers.ListField(child=serializers.IntegerField(min_value=1), max_length=1000)


class StationsView(generics.ListAPIView[BipadStation]):
    """The stations that BIPAD last listed. A picked one is a gauge's `bipad_station`."""

    queryset = BipadStation.objects.all()
    serializer_class = StationSerializer
    filter_backends = []

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        find(request, Office.objects, pk=kwargs["pk"])
        return super().list(request)

    @extend_schema(request=PickSerializer, responses=PickSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Say which stations the office takes its rain from."""
        office = find(request, Office.objects, Role.MANAGER, pk=pk)
        given = valid(PickSerializer(data=request.data))
        feeds.pick_stations(person_of(request), office, given["stations"])
        return Response(given)
