"""The dashboard's numbers, and their lists, over the API."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from reports.dashboard.alerts import alerts_for
from reports.dashboard.concerns import CONCERNS
from reports.dashboard.counts import find_concern, reader_of, tallies


class TallySerializer(serializers.Serializer[Any]):
    key = serializers.CharField(source="concern.key")
    name = serializers.CharField(source="concern.label")
    total = serializers.IntegerField()
    by_office = serializers.SerializerMethodField()

    def get_by_office(self, tally: Any) -> dict[str, int]:
        return {str(office.pk): count for office, count in tally.by_office}


class DashboardSerializer(serializers.Serializer[Any]):
    alerts = serializers.ListField(child=serializers.CharField())
    counts = TallySerializer(many=True)


class ItemSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    detail = serializers.CharField()
    date = serializers.DateField(allow_null=True)
    office = serializers.IntegerField(source="office.pk")
    page = serializers.CharField(source="address")


class DashboardView(APIView):
    @extend_schema(responses=DashboardSerializer)
    def get(self, request: Request) -> Response:
        """Get what needs someone today, by office and in all."""
        reader = reader_of(request)
        alerts = [alert.text for alert in alerts_for(reader.person)]
        return Response(DashboardSerializer({"alerts": alerts, "counts": tallies(reader)}).data)


class ConcernView(GenericAPIView[Any]):
    serializer_class = ItemSerializer
    filter_backends = []

    @extend_schema(
        operation_id="dashboard_items",
        parameters=[
            OpenApiParameter("key", location="path", enum=list(CONCERNS)),
            OpenApiParameter("office", int),
        ],
        responses=ItemSerializer(many=True),
    )
    def get(self, request: Request, key: str) -> Response:
        """Get the records behind one of the dashboard's numbers."""
        concern = find_concern(key)
        rows = concern.listing.prepare(concern.rows(reader_of(request, is_narrowed=True)))
        items = map(concern.listing.item, self.paginate_queryset(rows) or [])
        return self.get_paginated_response(ItemSerializer(items, many=True).data)
