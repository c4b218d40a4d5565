"""API routes of sites and countermeasures."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, ReasonSerializer, filled, history_action, valid
from inventory import histories
from inventory.api import VisibleViewSet, put_once
from inventory.models import Countermeasure, Site
from inventory.sites import serializers, services
from inventory.sites.filters import CountermeasureFilter, SiteFilter


class SiteViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, VisibleViewSet[Site]
):
    """A site is named by its code or its UUID."""

    queryset = Site.objects.with_road().prefetch_related("countermeasures")
    serializer_class = serializers.SiteSerializer
    filterset_class = SiteFilter
    lookup_field = "code"
    history = history_action(histories.of_site)

    def get_object(self) -> Site:
        visible: Any = self.get_queryset()
        site: Site = get_object_or_404(visible.named(self.kwargs["code"]))
        return site

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Add a site under a UUID that the device picks. Sending it again is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(self, kwargs["code"], lambda site: services.save_site(self.actor, site))

    def perform_update(self, serializer: Any) -> None:
        site = filled(serializer.instance or Site(), serializer.validated_data)
        serializer.instance = services.save_site(self.actor, site)

    perform_create = perform_update

    def perform_destroy(self, instance: Site) -> None:
        services.delete_site(self.actor, instance)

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


class CountermeasureViewSet(
    mixins.CreateModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
    VisibleViewSet[Countermeasure],
):
    queryset = Countermeasure.objects.select_related("site")
    serializer_class = serializers.CountermeasureSerializer
    filterset_class = CountermeasureFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Add a countermeasure under a UUID that the device picks. Sending it again is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        return put_once(
            self, kwargs["uuid"], lambda new: services.save_countermeasure(self.actor, new)
        )

    def perform_update(self, serializer: Any) -> None:
        record = filled(serializer.instance or Countermeasure(), serializer.validated_data)
        serializer.instance = services.save_countermeasure(self.actor, record)

    perform_create = perform_update

    def perform_destroy(self, instance: Countermeasure) -> None:
        services.delete_countermeasure(self.actor, instance)
