"""API routes of monitoring, a site's timeline and an office's rules."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, mixins
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import filled, history_action, valid
from inventory.access import person_of
from inventory.api import put_once
from inventory.people.views.offices import find_office
from inventory.sites.views import find_site
from maintenance import filters, histories, timeline
from maintenance.api import serializers
from maintenance.api.base import NO_PUT, ServiceViewSet
from maintenance.models import MaintenanceRules, Point, Reading
from maintenance.services import monitoring
from maintenance.services.rules import save_rules


class PointViewSet(mixins.DestroyModelMixin, ServiceViewSet):
    queryset = Point.objects.with_site().select_related("latest__point", "latest__read_by")
    serializer_class = serializers.PointSerializer
    filterset_class = filters.PointFilter
    http_method_names = NO_PUT
    history = history_action(histories.of_point)

    def save(self, record: Point) -> Point:
        return monitoring.save_point(self.actor, record)

    def perform_destroy(self, instance: Point) -> None:
        monitoring.delete_point(self.actor, instance)


class ReadingViewSet(mixins.DestroyModelMixin, ServiceViewSet):
    """A reading that is far from the last one is a 400 until it comes with `is_confirmed`."""

    queryset = Reading.objects.select_related("point", "read_by")
    serializer_class = serializers.ReadingSerializer
    filterset_class = filters.ReadingFilter

    def save(self, record: Reading) -> Reading:
        return monitoring.save_reading(self.actor, record)

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Store a reading under a UUID that the device picks. A resend is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(self, kwargs["uuid"], self.save)

    def perform_destroy(self, instance: Reading) -> None:
        monitoring.delete_reading(self.actor, instance)


class TimelineView(generics.GenericAPIView[Any]):
    serializer_class = serializers.TimelineEntrySerializer
    filter_backends = ()

    @extend_schema(
        parameters=[
            OpenApiParameter("code", str, OpenApiParameter.PATH),
            OpenApiParameter("kind", enum=[source.key for source in timeline.sources]),
        ],
        responses=serializers.TimelineEntrySerializer(many=True),
    )
    def get(self, request: Request, code: str) -> Response:
        """All that has happened at a site, newest first."""
        rows = timeline.timeline_of(find_site(request, code), request.GET.get("kind", ""))
        named: Any = [{"source": source, "entry": entry} for source, entry in rows]
        page = self.paginate_queryset(named)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class RulesView(APIView):
    serializer_class = serializers.MaintenanceRulesSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(self.serializer_class(MaintenanceRules.of(find_office(request, pk))).data)

    def patch(self, request: Request, pk: int) -> Response:
        rules = MaintenanceRules.of(find_office(request, pk))
        given = valid(self.serializer_class(data=request.data, partial=True))
        saved = save_rules(person_of(request), filled(rules, given))
        return Response(self.serializer_class(saved).data)
