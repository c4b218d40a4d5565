"""The API route of a site's timeline."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inventory.sites.finding import find_site
from maintenance.timeline import entries


class TimelineEntrySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(source="source.key")
    date = serializers.DateField(source="entry.date")
    title = serializers.CharField(source="entry.title")
    detail = serializers.CharField(source="entry.detail")
    condition = serializers.IntegerField(source="entry.condition", allow_null=True)
    page = serializers.CharField(source="entry.link")


class TimelineView(generics.GenericAPIView[Any]):
    serializer_class = TimelineEntrySerializer
    filter_backends = ()

    @extend_schema(
        parameters=[
            OpenApiParameter("code", str, OpenApiParameter.PATH),
            OpenApiParameter("kind", enum=[source.key for source in entries.SOURCES]),
        ],
        responses=TimelineEntrySerializer(many=True),
    )
    def get(self, request: Request, code: str) -> Response:
        """List all that has happened at a site, newest first."""
        rows = entries.timeline_of(find_site(request, code), request.GET.get("kind", ""))
        named: Any = [{"source": source, "entry": entry} for source, entry in rows]
        page = self.paginate_queryset(named)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
