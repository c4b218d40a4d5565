"""API routes of norms, prices and the rate book that follows from them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import Serializer, ServiceSerializer, history_action, valid
from common.money import plain_number
from design.models import Norm, Price
from design.rates.book import book_of
from design.rates.filters import OfOfficeFilter
from design.rates.norms import services
from design.rates.serializers import StarterRatesSerializer, money, year
from inventory.access import find
from inventory.api import Deleting, OfficeField, SavingViewSet
from inventory.models import Office


class PriceSerializer(ServiceSerializer[Price]):
    office = OfficeField()
    fiscal_year = year(required=False)

    class Meta:
        model = Price
        read_only_fields = ["id", "is_made_up"]
        fields = [*read_only_fields, "office", "fiscal_year", "resource", "kind", "unit"]
        fields += ["price", "haulage"]


class ResourceSerializer(Serializer):
    resource = serializers.CharField()
    quantity = serializers.DecimalField(None, None)
    unit = serializers.CharField(required=False, max_length=20)

    def validate_quantity(self, quantity: Any) -> str:
        return plain_number(serializers.DecimalField(19, 12).run_validation(quantity))


class NormSerializer(ServiceSerializer[Norm]):
    office = OfficeField()
    resources = ResourceSerializer(many=True)

    class Meta:
        model = Norm
        read_only_fields = ["id", "is_made_up"]
        fields = [*read_only_fields, "office", "code", "work", "unit", "clause", "per"]
        fields += ["resources", "tools_percent", "overhead_percent"]


class RateChangeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    before = money(source="before.unit_price", allow_null=True)
    after = money(source="after.unit_price", allow_null=True)


class DraftChangeSerializer(serializers.Serializer[Any]):
    plan = serializers.UUIDField(source="plan.uuid")
    difference = money(help_text="In its works, if it is repriced.")


class PriceEffectSerializer(serializers.Serializer[Any]):
    rates = RateChangeSerializer(many=True)
    drafts = DraftChangeSerializer(many=True)


class BookRateSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    work = serializers.CharField()
    unit = serializers.CharField()
    clause = serializers.CharField()
    unit_price = money()
    is_made_up = serializers.BooleanField()
    analysis = serializers.SerializerMethodField(help_text="Null for a typed rate.")

    def get_analysis(self, rate: Any) -> dict[str, Any] | None:
        return rate.analysis.model_dump(mode="json") if rate.analysis else None


class BookYearSerializer(Serializer):
    fiscal_year = year(required=False, source="year")


class PriceViewSet(Deleting, SavingViewSet[Price]):
    """Prices of labour, materials and equipment. Each holds until a later year has its own."""

    queryset = Price.objects.select_related("office")
    serializer_class = PriceSerializer
    filterset_class = OfOfficeFilter
    lookup_value_regex = r"\d+"
    save, remove = services.save_price, services.remove
    history = history_action()

    @extend_schema(responses=PriceEffectSerializer)
    @action(["post"], detail=False)
    def preview(self, request: Request) -> Response:
        """Show what this price would change, in place of any of its year. Nothing is saved."""
        effect = services.preview_price(self.actor, Price(), self.given(PriceSerializer))
        return Response(PriceEffectSerializer(effect).data)


class NormViewSet(Deleting, SavingViewSet[Norm]):
    """What each item of work takes. With the year's prices, a norm gives a rate."""

    queryset = Norm.objects.select_related("office")
    serializer_class = NormSerializer
    filterset_class = OfOfficeFilter
    lookup_value_regex = r"\d+"
    save, remove = services.save_norm, services.remove
    history = history_action()

    @extend_schema(request=StarterRatesSerializer, responses=dict)
    @action(["post"], detail=False)
    def starter(self, request: Request) -> Response:
        """Add a few made-up norms, with made-up prices."""
        added = services.add_starter_norms(self.actor, **self.given(StarterRatesSerializer))
        return Response({"added": len(added)})


class RateBookView(APIView):
    @extend_schema(parameters=[BookYearSerializer], responses=BookRateSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """List the rates in force in a fiscal year, typed or analysed."""
        office = find(request, Office.objects, pk=pk)
        book = book_of(office, **valid(BookYearSerializer(data=request.query_params)))
        return Response(BookRateSerializer(book.values(), many=True).data)
