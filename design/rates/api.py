"""API routes of rates and add-ons."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import filled, history_action, valid
from common.history import history_of
from design.models import Rate
from design.rates import serializers, services
from design.rates.filters import RateFilter
from design.rates.models import this_fiscal_year
from inventory.api import SettingsView, VisibleViewSet

NO_PUT = ["get", "post", "patch", "delete", "head", "options"]


class Adding(mixins.CreateModelMixin, mixins.DestroyModelMixin):
    pass


class RateViewSet(Adding, mixins.UpdateModelMixin, VisibleViewSet[Rate]):
    """A rate holds from its fiscal year until a later year has one with the same code."""

    queryset = Rate.objects.select_related("office")
    serializer_class = serializers.RateSerializer
    filterset_class = RateFilter
    http_method_names = NO_PUT
    history = history_action(lambda rate: history_of(rate.history))

    def perform_update(self, serializer: Any) -> None:
        rate = filled(serializer.instance or Rate(), serializer.validated_data)
        rate.fiscal_year = rate.fiscal_year or this_fiscal_year(rate.office)
        serializer.instance = services.save_rate(self.actor, rate)

    perform_create = perform_update

    def perform_destroy(self, instance: Rate) -> None:
        services.delete_rate(self.actor, instance)

    def _add_many(self, add: Any) -> Response:
        added = add(self.actor, **valid(self.get_serializer(data=self.request.data)))
        return Response({"added": len(added)})

    @extend_schema(responses=dict)
    @action(["post"], detail=False, serializer_class=serializers.StarterRatesSerializer)
    def starter(self, request: Request) -> Response:
        """Add a made-up price for each work of the designs that has no rate."""
        return self._add_many(services.add_starter_rates)

    @extend_schema(responses=dict)
    @action(["post"], detail=False, serializer_class=serializers.RevisionSerializer)
    def revise(self, request: Request) -> Response:
        """Copy the earlier rates into a fiscal year, changed by a percentage."""
        return self._add_many(services.revise_rates)


class CostSettingsView(SettingsView):
    """An office's add-ons, and the total above which a second manager approves."""

    serializer_class = serializers.CostSettingsSerializer
    save = services.save_cost_settings
