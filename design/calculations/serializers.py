"""Calculations as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from design.calculations.freshness import Freshness
from design.calculations.json_io import answer
from design.calculations.presenting import words
from design.models import Calculation, DesignSettings, Waiver
from design.rates.serializers import VisibleField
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
    out_of_date = serializers.SerializerMethodField(help_text="Why it is, or null.")
    designer = serializers.CharField(source="designer.name", read_only=True)

    class Meta:
        model = Calculation
        read_only_fields = ["uuid", "version", "passes", "verdict", "designed_on", "origins"]
        fields = ["site", "name", "method", *read_only_fields, "designer"]
        fields += ["inputs", "length_m", "from_m", "take", "outputs", "out_of_date"]
        extra_kwargs = {"name": {"required": False}}

    def get_outputs(self, calculation: Calculation) -> dict[str, Any]:
        return answer(calculation.result, with_quantities=True)

    def get_out_of_date(self, calculation: Calculation) -> str | None:
        siblings: Any = calculation.site.calculations.all()
        placed = {each.pk for each in siblings if each.is_placed}
        reason = Freshness(siblings, placed).out_of_date(calculation)
        return words(reason) if reason else None


class WaiverSerializer(ServiceSerializer[Waiver]):
    calculation = VisibleField(Calculation)
    waived_by = serializers.CharField(source="signer.name", read_only=True)

    class Meta:
        model = Waiver
        fields = ["id", "calculation", "key", "reason", "waived_by", "waived_on"]
        read_only_fields = ["waived_on"]
        extra_kwargs = {"key": {"help_text": "One of the calculation's `missing_keys`."}}


class DesignSettingsSerializer(ServiceSerializer[DesignSettings]):
    class Meta:
        model = DesignSettings
        fields = ["seismic_kh"]


class SizingSerializer(Serializer):
    inputs = serializers.DictField()
    length_m = FiniteFloatField(default=1.0)
    office = OfficeField(required=False, help_text="Whose rates. If left out, your first office.")
