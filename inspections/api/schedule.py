"""API routes of tasks, events, rain, earthquakes, feeds and notices."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from common.api.base import filled, history_action, valid
from common.history import history_of
from inspections.api import schedule_serializers as serializers
from inspections.filters.schedule import (
    EarthquakeFilter,
    EventFilter,
    GaugeFilter,
    ReadingFilter,
    TaskFilter,
)
from inspections.models import (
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
from inspections.models.tasks import progress_by_event
from inspections.services import earthquakes, feeds, notices, rain, tasks
from inspections.services.coverage import Coverage
from inspections.views.events import find_office
from inventory.access import person_of, require_anywhere
from inventory.api import NO_PUT, VisibleViewSet
from inventory.choices import Role
from inventory.models import Site
from inventory.sites.views import find_site


class TaskViewSet(VisibleViewSet[Task]):
    """Visits that are owed, in station order."""

    queryset = Task.objects.with_details().in_station_order()
    serializer_class = serializers.TaskSerializer
    filterset_class = TaskFilter

    @extend_schema(responses=serializers.TaskSerializer(many=True))
    @action(detail=False)
    def mine(self, request: Request) -> Response:
        """Your open tasks, and those that nobody has been given."""
        page = self.paginate_queryset(self.filter_queryset(self.queryset.work_of(self.actor)))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def _chosen(self, request: Request) -> tuple[QuerySet[Task], dict[str, Any]]:
        require_anywhere(self.actor, Role.ENGINEER)
        given = valid(self.get_serializer(data=request.data))
        matching = self.filter_queryset(Task.objects.visible_to(self.actor, Role.ENGINEER))
        return matching if given["all"] else matching.filter(pk__in=given["tasks"]), given

    @extend_schema(responses=serializers.CountSerializer, filters=True)
    @action(["post"], detail=False, serializer_class=serializers.AssignSerializer)
    def assign(self, request: Request) -> Response:
        chosen, given = self._chosen(request)
        return Response({"count": tasks.assign(self.actor, chosen, given["assignee"])})

    @extend_schema(responses=serializers.CountSerializer, filters=True)
    @action(["post"], detail=False, serializer_class=serializers.CancelSerializer)
    def cancel(self, request: Request) -> Response:
        chosen, given = self._chosen(request)
        return Response({"count": tasks.cancel(self.actor, chosen, given["reason"])})

    @extend_schema(responses={201: serializers.EventSerializer})
    @action(["post"], detail=False, serializer_class=serializers.AskSerializer)
    def ask(self, request: Request) -> Response:
        """Ask for a visit to a site, or to each site of a stretch."""
        given = valid(self.get_serializer(data=request.data))
        if site := given.pop("site", None):
            office, ids = site.office, [site.pk]
        else:
            road = given.pop("road")
            ends = given.pop("from_m", None), given.pop("until_m", None)
            office, ids = road.office, tasks.sites_along(road, *ends)
        event = tasks.ask_for_visits(self.actor, office, ids, **given)
        return Response(serializers.EventSerializer(event).data, 201)


class EventViewSet(VisibleViewSet[Event]):
    """Rounds, storm days, earthquakes and requests, each with its progress."""

    queryset = Event.objects.with_tasks().select_related("earthquake")
    serializer_class = serializers.EventSerializer
    filterset_class = EventFilter

    def list(self, request: Request) -> Response:
        page = [*(self.paginate_queryset(self.filter_queryset(self.get_queryset())) or [])]
        context = {"progress": progress_by_event(page)}
        return self.get_paginated_response(
            self.serializer_class(page, many=True, context=context).data
        )


class EditableViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[Any]
):
    http_method_names = NO_PUT

    def save(self, record: Any, values: dict[str, Any]) -> Any:
        raise NotImplementedError

    def perform_update(self, serializer: Any) -> None:
        record = serializer.instance or serializer.Meta.model()
        serializer.instance = self.save(record, dict(serializer.validated_data))

    perform_create = perform_update


class StretchViewSet(EditableViewSet):
    """Who gets the tasks of a length of road."""

    queryset = Stretch.objects.select_related("road", "assignee").defer("road__centre_line")
    serializer_class = serializers.StretchSerializer

    def save(self, record: Stretch, values: dict[str, Any]) -> Stretch:
        return tasks.save_stretch(self.actor, filled(record, values))

    def perform_destroy(self, instance: Stretch) -> None:
        tasks.delete_stretch(self.actor, instance)


class GaugeViewSet(EditableViewSet):
    """Rain gauges. One that `is_modelled` holds weather data by Open-Meteo.com, CC BY 4.0."""

    queryset = Gauge.objects.with_latest().prefetch_related("tied_sites")
    serializer_class = serializers.GaugeSerializer
    filterset_class = GaugeFilter
    history = history_action(rain.history_of_gauge)

    def get_queryset(self) -> Any:
        gauges: Any = super().get_queryset()
        return gauges.annotate(is_silent=Exists(gauges.silent().filter(pk=OuterRef("pk"))))

    def save(self, record: Gauge, values: dict[str, Any]) -> Any:
        sites = values.pop("tied_sites", None)
        return self.get_queryset().get(
            pk=rain.save_gauge(self.actor, filled(record, values), sites).pk
        )

    def perform_destroy(self, instance: Gauge) -> None:
        rain.delete_gauge(self.actor, instance)

    @extend_schema(responses=serializers.AnnualMaximumSerializer(many=True))
    @action(detail=True, url_path="annual-maxima", filterset_class=None)
    def annual_maxima(self, request: Request, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().annual_maxima())
        return self.get_paginated_response(
            serializers.AnnualMaximumSerializer(page, many=True).data
        )


class RainReadingViewSet(
    mixins.CreateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[RainReading]
):
    """A day with no reading is missing. POST also corrects one, so a resend is harmless."""

    queryset = RainReading.objects.select_related("gauge__office")
    serializer_class = serializers.RainReadingSerializer
    filterset_class = ReadingFilter

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data
        gauge, day = given["gauge"], given["date"]
        amount = rain.Rain(rain.checked_mm(given["rain_mm"]), given.get("is_trace", False))
        rain.record_rain(self.actor, gauge.office, day, {gauge: amount})
        serializer.instance = gauge.readings.get(date=day)
        serializer.instance.warning = rain.doubt(
            ScheduleRules.of(gauge.office), serializer.instance
        )

    def perform_destroy(self, instance: RainReading) -> None:
        rain.record_rain(self.actor, instance.gauge.office, instance.date, {instance.gauge: None})

    @extend_schema(request=None, responses=serializers.EventSerializer)
    @action(["post"], detail=True)
    def inspect(self, request: Request, pk: str) -> Response:
        """Ask for a visit to each site that this reading's gauge covers."""
        event = tasks.inspect_stretch(self.actor, self.get_object())
        return Response(serializers.EventSerializer(event).data)


class EarthquakeViewSet(EditableViewSet):
    queryset = Earthquake.objects.standing()
    serializer_class = serializers.EarthquakeSerializer
    filterset_class = EarthquakeFilter
    history = history_action(lambda earthquake: history_of(earthquake.history))

    def save(self, record: Earthquake, values: dict[str, Any]) -> Earthquake:
        return earthquakes.save_earthquake(self.actor, filled(record, values))

    def perform_destroy(self, instance: Earthquake) -> None:
        earthquakes.delete_earthquake(self.actor, instance)


class FeedViewSet(mixins.CreateModelMixin, mixins.ListModelMixin, viewsets.GenericViewSet[Feed]):
    """POST switches a feed on or off. One that is not listed was never on."""

    queryset = Feed.objects.none()
    serializer_class = serializers.FeedSerializer

    def get_queryset(self) -> QuerySet[Feed]:
        return Feed.objects.visible_to(person_of(self.request))

    def perform_create(self, serializer: Any) -> None:
        given = serializer.validated_data
        feed = feeds.feed_of(given["office"], given["kind"])
        serializer.instance = feeds.switch(person_of(self.request), feed, is_on=given["is_on"])


class NoticeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Notice]):
    """Your own notices."""

    queryset = Notice.objects.none()
    serializer_class = serializers.NoticeSerializer
    filterset_fields = {"read_at": ["isnull"]}

    def get_queryset(self) -> QuerySet[Notice]:
        is_schema = getattr(self, "swagger_fake_view", False)
        return Notice.objects.none() if is_schema else Notice.objects.to(person_of(self.request))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def read(self, request: Request, pk: str) -> Response:
        notices.mark_read(person_of(request), Notice.objects.filter(pk=self.get_object().pk))
        return Response(self.get_serializer(self.get_object()).data)


class RulesView(generics.GenericAPIView[ScheduleRules]):
    """An office's dates (`04-15`), thresholds and distances."""

    serializer_class = serializers.RulesSerializer

    def get(self, request: Any, pk: int) -> Response:
        return Response(
            self.get_serializer(ScheduleRules.of(find_office(request, pk, Role.VIEWER))).data
        )

    def patch(self, request: Any, pk: int) -> Response:
        rules = ScheduleRules.of(find_office(request, pk, Role.MANAGER))
        given = valid(self.get_serializer(data=request.data, partial=True))
        return Response(
            self.get_serializer(tasks.save_rules(person_of(request), filled(rules, given))).data
        )


class UncoveredView(generics.GenericAPIView[Site]):
    """The sites that no gauge covers, then those whose gauges are all silent."""

    queryset = Site.objects.none()
    filter_backends = []

    @extend_schema(responses=serializers.UncoveredSerializer(many=True))
    def get(self, request: Any, pk: int) -> Response:
        rules = ScheduleRules.of(find_office(request, pk, Role.VIEWER))
        uncovered, unheard = Coverage(rules).blind_spots()
        page: Any = self.paginate_queryset(uncovered + unheard)  # type: ignore[arg-type]
        codes, silent = (
            dict(Site.objects.filter(pk__in=page).values_list("pk", "code")),
            set(unheard),
        )
        return self.get_paginated_response(
            [{"site": codes[pk], "has_silent_gauge": pk in silent} for pk in page]
        )


class IntervalView(generics.GenericAPIView[Site]):
    """A watched site's days between visits. Null ends the watch."""

    serializer_class = serializers.IntervalSerializer

    def get(self, request: Any, code: str) -> Response:
        site = find_site(request, code)
        return Response({"every_days": site.watch.every_days if hasattr(site, "watch") else None})

    def put(self, request: Any, code: str) -> Response:
        site = find_site(request, code, Role.ENGINEER)
        given = valid(self.get_serializer(data=request.data))
        tasks.set_interval(person_of(request), site, given["every_days"])
        return Response(given)


router = SimpleRouter()
router.register("tasks", TaskViewSet)
router.register("events", EventViewSet)
router.register("stretches", StretchViewSet)
router.register("gauges", GaugeViewSet)
router.register("rainfall", RainReadingViewSet, basename="rainfall")
router.register("earthquakes", EarthquakeViewSet)
router.register("feeds", FeedViewSet)
router.register("notices", NoticeViewSet)

urlpatterns = [
    *router.urls,
    path("offices/<int:pk>/schedule/", RulesView.as_view(), name="schedule-rules"),
    path("offices/<int:pk>/uncovered-sites/", UncoveredView.as_view(), name="uncovered-sites"),
    path("sites/<str:code>/interval/", IntervalView.as_view(), name="site-interval"),
]
