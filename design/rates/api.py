"""API routes of rates and add-ons."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import history_action
from design.models import Rate
from design.rates import serializers, services
from design.rates.filters import RateFilter
from inventory.api import Deleting, SavingViewSet, SettingsView


class RateViewSet(Deleting, SavingViewSet[Rate]):
    """Typed unit prices. Each holds from its fiscal year until a later year has the same code.

    `offices/{id}/rate-book/` gives the rates in force, with those that come from norms.
    """

    queryset = Rate.objects.select_related("office")
    serializer_class = serializers.RateSerializer
    filterset_class = RateFilter
    save = services.save_rate
    remove = services.delete_rate
    history = history_action()

    def _add_many(self, add: Any) -> Response:
        added = add(self.actor, **self.given(self.get_serializer_class()))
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
