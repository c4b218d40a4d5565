"""API routes of gauges, rain, earthquakes and feeds."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import history_action
from inspections.models import Earthquake, Feed, Gauge, RainReading, ScheduleRules
from inspections.schedule.coverage import Coverage
from inspections.schedule.serializers import EventSerializer
from inspections.schedule.services import tasks
from inspections.weather import serializers
from inspections.weather.filters import EarthquakeFilter, GaugeFilter, ReadingFilter
from inspections.weather.services import earthquakes, feeds, rain
from inventory.access import find, person_of
from inventory.api import Deleting, SavingViewSet, VisibleViewSet
from inventory.choices import Role
from inventory.models import Office, Site


class GaugeViewSet(Deleting, SavingViewSet[Gauge]):
    """Rain gauges. One that `is_modelled` holds weather data by Open-Meteo.com, CC BY 4.0."""

    queryset = Gauge.objects.with_latest().prefetch_related("tied_sites")
    serializer_class = serializers.GaugeSerializer
    filterset_class = GaugeFilter
    history = history_action(rain.history_of_gauge)
    save = rain.save_gauge
    remove = rain.delete_gauge

    def get_queryset(self) -> Any:
        gauges: Any = super().get_queryset()
        return gauges.annotate(is_silent=Exists(gauges.silent().filter(pk=OuterRef("pk"))))

    def perform_update(self, serializer: Any) -> None:
        """Save, and read the gauge again with its latest reading."""
        super().perform_update(serializer)
        serializer.instance = self.get_queryset().get(pk=serializer.instance.pk)

    perform_create = perform_update

    @extend_schema(responses=serializers.AnnualMaximumSerializer(many=True))
    @action(detail=True, url_path="annual-maxima", filterset_class=None)
    def annual_maxima(self, request: Request, pk: str) -> Response:
        maxima: Any = self.get_object().annual_maxima()
        page = self.paginate_queryset(maxima)
        return self.get_paginated_response(
            serializers.AnnualMaximumSerializer(page, many=True).data
        )


class RainReadingViewSet(
    mixins.CreateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[RainReading]
):
    """Daily rain. A day with no reading is missing. POST also corrects, so resend freely."""

    queryset = RainReading.objects.select_related("gauge__office")
    serializer_class = serializers.RainReadingSerializer
    filterset_class = ReadingFilter

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data
        gauge, day = given["gauge"], given["date"]
        amount = rain.RainAmount(rain.checked_mm(given["rain_mm"]), given.get("is_trace", False))
        rain.record_rain(self.actor, gauge.office, day, {gauge: amount})
        serializer.instance = gauge.readings.get(date=day)
        serializer.instance.warning = rain.doubt(
            ScheduleRules.of(gauge.office), serializer.instance
        )

    def perform_destroy(self, instance: RainReading) -> None:
        rain.record_rain(self.actor, instance.gauge.office, instance.date, {instance.gauge: None})

    @extend_schema(request=None, responses=EventSerializer)
    @action(["post"], detail=True)
    def inspect(self, request: Request, pk: str) -> Response:
        """Ask for a visit to each site that this reading's gauge covers."""
        event = tasks.inspect_stretch(self.actor, self.get_object())
        return Response(EventSerializer(event).data)


class EarthquakeViewSet(Deleting, SavingViewSet[Earthquake]):
    """Earthquakes. Sites within the reach of one get a task at once."""

    queryset = Earthquake.objects.standing()
    serializer_class = serializers.EarthquakeSerializer
    filterset_class = EarthquakeFilter
    history = history_action()
    save = earthquakes.save_earthquake
    remove = earthquakes.delete_earthquake


class FeedViewSet(mixins.CreateModelMixin, mixins.ListModelMixin, viewsets.GenericViewSet[Feed]):
    """Outside feeds, which POST switches on or off. One that is not listed was never on."""

    queryset = Feed.objects.none()
    serializer_class = serializers.FeedSerializer

    def get_queryset(self) -> QuerySet[Feed]:
        return Feed.objects.visible_to(person_of(self.request))

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = feeds.switch(person_of(self.request), **serializer.validated_data)


class UncoveredView(generics.GenericAPIView[Site]):
    """The sites that no gauge covers, then those whose gauges are all silent."""

    queryset = Site.objects.none()
    filter_backends = []

    @extend_schema(responses=serializers.UncoveredSerializer(many=True))
    def get(self, request: Any, pk: int) -> Response:
        rules = ScheduleRules.of(find(request, Office.objects, Role.VIEWER, pk=pk))
        uncovered, unheard = Coverage(rules).blind_spots()
        page: Any = self.paginate_queryset(uncovered + unheard)  # type: ignore[arg-type]
        codes, silent = (
            dict(Site.objects.filter(pk__in=page).values_list("pk", "code")),
            set(unheard),
        )
        return self.get_paginated_response(
            [{"site": codes[pk], "has_silent_gauge": pk in silent} for pk in page]
        )
