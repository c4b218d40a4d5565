"""Rates and add-ons as JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from common.money import MAX_DIGITS, plain_number
from design.models import CostSettings, Rate
from design.rates.add_ons import MAX_ADD_ONS, MAX_NAME_LENGTH
from inventory.access import person_of
from inventory.api import OfficeField


def money(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(MAX_DIGITS, 2, **options)


def year(**options: Any) -> serializers.IntegerField:
    text = "The year in which it starts. If left out, the present one."
    return serializers.IntegerField(min_value=1900, max_value=2200, help_text=text, **options)


@extend_schema_field({"type": "string", "format": "uuid"})
class VisibleField(serializers.SlugRelatedField[Any]):
    """The UUID of a record that the person may see."""

    def __init__(self, model: Any, **options: Any) -> None:
        super().__init__(slug_field="uuid", queryset=model.objects.all(), **options)

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.visible_to(person_of(self.context["request"]))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.UUIDField().run_validation(data))


class RateSerializer(ServiceSerializer[Rate]):
    office = OfficeField()
    fiscal_year = year(required=False)

    class Meta:
        model = Rate
        fields = ["id", "office", "fiscal_year", "code", "work", "unit", "unit_price", "is_made_up"]
        fields += ["clause"]
        read_only_fields = ["is_made_up"]


class StarterRatesSerializer(Serializer):
    office = OfficeField()
    fiscal_year = year(required=False, source="year")


class RevisionSerializer(StarterRatesSerializer):
    fiscal_year = serializers.IntegerField(min_value=1900, max_value=2200, source="year")
    percent = serializers.DecimalField(6, 2, min_value=-90, max_value=1000)


class AddOnSerializer(Serializer):
    stage = serializers.IntegerField(min_value=1, max_value=MAX_ADD_ONS)
    name = serializers.CharField(max_length=MAX_NAME_LENGTH)
    percent = serializers.DecimalField(6, 3, min_value=0, max_value=100)

    def validate_percent(self, percent: Any) -> str:
        return plain_number(percent)


class CostSettingsSerializer(ServiceSerializer[CostSettings]):
    add_ons = AddOnSerializer(many=True, required=False)
    headings = serializers.DictField(child=serializers.CharField(), required=False)

    class Meta:
        model = CostSettings
        fields = ["add_ons", "second_approval_above", "overhead_percent", "headings"]
