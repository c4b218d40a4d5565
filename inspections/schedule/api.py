"""API routes of tasks, events, stretches and the schedule's rules."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.models import Event, Stretch, Task
from inspections.schedule import serializers
from inspections.schedule.filters import EventFilter, TaskFilter
from inspections.schedule.models.tasks import progress_by_event
from inspections.schedule.services import tasks
from inventory.access import require_anywhere
from inventory.api import Deleting, SavingViewSet, SettingsView, Versioned, VisibleViewSet
from inventory.choices import Role
from inventory.models import Site
from inventory.sites.finding import find_site


class TaskViewSet(VisibleViewSet[Task]):
    """Visits that are owed, in station order."""

    queryset = Task.objects.with_details().in_station_order()
    serializer_class = serializers.TaskSerializer
    filterset_class = TaskFilter

    @extend_schema(responses=serializers.TaskSerializer(many=True))
    @action(detail=False)
    def mine(self, request: Request) -> Response:
        """List your open tasks, and those that nobody has been given."""
        page = self.paginate_queryset(self.filter_queryset(self.queryset.work_of(self.actor)))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def _chosen(self) -> tuple[QuerySet[Task], dict[str, Any]]:
        require_anywhere(self.actor, Role.ENGINEER)
        given = self.given(self.get_serializer_class())
        matching = self.filter_queryset(Task.objects.visible_to(self.actor, Role.ENGINEER))
        return matching if given["all"] else matching.filter(pk__in=given["tasks"]), given

    @extend_schema(responses=serializers.CountSerializer, filters=True)
    @action(["post"], detail=False, serializer_class=serializers.AssignSerializer)
    def assign(self, request: Request) -> Response:
        chosen, given = self._chosen()
        return Response({"count": tasks.assign(self.actor, chosen, given["assignee"])})

    @extend_schema(responses=serializers.CountSerializer, filters=True)
    @action(["post"], detail=False, serializer_class=serializers.CancelSerializer)
    def cancel(self, request: Request) -> Response:
        chosen, given = self._chosen()
        return Response({"count": tasks.cancel(self.actor, chosen, given["reason"])})

    @extend_schema(responses={201: serializers.EventSerializer})
    @action(["post"], detail=False, serializer_class=serializers.AskSerializer)
    def ask(self, request: Request) -> Response:
        """Ask for a visit to a site, or to each site of a stretch."""
        given = self.given(self.get_serializer_class())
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


class StretchViewSet(Deleting, SavingViewSet[Stretch]):
    """Who gets the tasks of a length of road."""

    queryset = Stretch.objects.select_related("road", "assignee").defer("road__centre_line")
    serializer_class = serializers.StretchSerializer
    save = tasks.save_stretch
    remove = tasks.delete_stretch


class RulesView(SettingsView):
    """An office's dates (`04-15`), thresholds and distances."""

    serializer_class = serializers.RulesSerializer


class IntervalView(Versioned[Site]):
    """A watched site's days between visits. Null ends the watch."""

    serializer_class = serializers.IntervalSerializer

    def get(self, request: Any, code: str) -> Response:
        site = find_site(request, code)
        return Response({"every_days": site.watch.every_days if hasattr(site, "watch") else None})

    def put(self, request: Any, code: str) -> Response:
        site = find_site(request, code, Role.ENGINEER)
        given = self.given(self.get_serializer_class())
        tasks.set_interval(self.actor, site, given["every_days"])
        return Response(given)
