"""Calculations as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from design.calculations.json_io import answer
from design.models import Calculation
from inventory.api import OfficeField, SiteField


class CalculationSerializer(ServiceSerializer[Calculation]):
    site = SiteField()
    inputs = serializers.DictField(source="result.inputs")
    length_m = FiniteFloatField(source="result.length_m", required=False)
    take = serializers.ListField(
        child=serializers.CharField(),
        write_only=True,
        required=False,
        max_length=10,
        help_text="What fills inputs that are left out: a calculation's UUID, or `gauge-ID`.",
    )
    outputs = serializers.SerializerMethodField()
    designer = serializers.CharField(source="designer.name", read_only=True)

    class Meta:
        model = Calculation
        read_only_fields = ["uuid", "version", "passes", "designed_on", "origins"]
        fields = ["site", "name", "method", *read_only_fields, "designer"]
        fields += ["inputs", "length_m", "take", "outputs"]
        extra_kwargs = {"name": {"required": False}}

    def get_outputs(self, calculation: Calculation) -> dict[str, Any]:
        return answer(calculation.result, with_quantities=True)


class SizingSerializer(Serializer):
    inputs = serializers.DictField()
    length_m = FiniteFloatField(default=1.0)
    office = OfficeField(required=False, help_text="Whose rates. If left out, your first office.")
