"""API routes of sites and countermeasures."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import ReasonSerializer, history_action, valid
from inventory.api import Deleting, DeviceViewSet
from inventory.models import Countermeasure, Site
from inventory.sites import serializers, services
from inventory.sites.filters import CountermeasureFilter, SiteFilter


class SiteViewSet(Deleting, DeviceViewSet[Site]):
    """A site is named by its code or its UUID."""

    queryset = Site.objects.with_road().prefetch_related("countermeasures")
    serializer_class = serializers.SiteSerializer
    filterset_class = SiteFilter
    lookup_field = "code"
    lookup_value_regex = "[^/.]+"
    save = services.save_site
    remove = services.delete_site
    history = history_action()

    def get_object(self) -> Site:
        visible: Any = self.get_queryset()
        site: Site = get_object_or_404(visible.named(self.kwargs["code"]))
        return site

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, code: str) -> Response:
        site = self.get_object()
        services.retire_site(self.actor, site, **valid(ReasonSerializer(data=request.data)))
        return Response(self.get_serializer(site).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reinstate(self, request: Request, code: str) -> Response:
        site = services.reinstate_site(self.actor, self.get_object())
        return Response(self.get_serializer(site).data)


class CountermeasureViewSet(Deleting, DeviceViewSet[Countermeasure]):
    queryset = Countermeasure.objects.select_related("site")
    serializer_class = serializers.CountermeasureSerializer
    filterset_class = CountermeasureFilter
    save = services.save_countermeasure
    remove = services.delete_countermeasure
