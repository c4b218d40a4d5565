"""Rates, plans and calculations as JSON. Services do the checking that the pages share."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from common.api.base import FiniteFloatField, Serializer, ServiceSerializer
from common.money import MAX_DIGITS, plain_number
from design.estimates import MAX_ADD_ONS, MAX_NAME_LENGTH
from design.exchange import answer
from design.models import Calculation, CostSettings, Plan, PlanDesign, PlanLine, PlanPicture, Rate
from inventory.access import person_of
from inventory.api import OfficeField, SiteField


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
        read_only_fields = ["is_made_up"]


class StarterRatesSerializer(Serializer):
    office = OfficeField()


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

    class Meta:
        model = CostSettings
        fields = ["add_ons", "second_approval_above"]


class LineSerializer(ServiceSerializer[PlanLine]):
    plan = VisibleField(Plan)
    amount = money(read_only=True, allow_null=True)

    class Meta:
        model = PlanLine
        read_only_fields = ["design", "has_own_price", "has_made_up_price"]
        fields = ["id", "plan", "code", "work", "unit", "quantity", "working", "unit_price"]
        fields += ["amount", *read_only_fields]
        extra_kwargs = {"work": {"required": False}}


class DesignSerializer(ServiceSerializer[PlanDesign]):
    plan = VisibleField(Plan)
    calculation = VisibleField(Calculation)

    class Meta:
        model = PlanDesign
        fields = ["id", "plan", "calculation", "from_m"]
        extra_kwargs = {"from_m": {"required": False}}


class PlanPictureSerializer(ServiceSerializer[PlanPicture]):
    plan = VisibleField(Plan)
    file = serializers.FileField(write_only=True)
    file_url = serializers.CharField(read_only=True)
    preview_url = serializers.CharField(read_only=True)

    class Meta:
        model = PlanPicture
        fields = ["uuid", "plan", "layout", "file", "file_url", "preview_url"]
        read_only_fields = ["uuid"]


class ChargeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    percent = serializers.DecimalField(6, 3)
    amount = money()


class StageSerializer(serializers.Serializer[Any]):
    charges = ChargeSerializer(many=True)
    subtotal = money()


class PlanSerializer(ServiceSerializer[Plan]):
    site = SiteField()
    planner = serializers.StringRelatedField[Any]()
    lines = LineSerializer(many=True, read_only=True)
    designs = DesignSerializer(many=True, read_only=True)
    pictures = PlanPictureSerializer(many=True, read_only=True)
    stages = StageSerializer(source="estimate.stages", many=True, read_only=True)

    class Meta:
        model = Plan
        read_only_fields = ["uuid", "status", "is_current", "is_imported", "planned_on"]
        read_only_fields += ["approved_on", "failing_reason", "fiscal_year", "unpriced_lines"]
        read_only_fields += ["works_total", "total"]
        fields = ["site", "title", "notes", "resulting_condition", "includes_add_ons", "planner"]
        fields += [*read_only_fields, "stages", "lines", "designs", "pictures"]
        fields += ["plan_sketch", "section_sketch"]


class ApprovalSerializer(Serializer):
    reason = serializers.CharField(
        max_length=500, required=False, help_text="Needed if a design fails."
    )
    seen_total = money(required=False, help_text="A 409 if the total is no longer this.")


class YearSerializer(Serializer):
    fiscal_year = year(required=False, source="year")


class PriceChangeSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField(source="before.pk")
    work = serializers.CharField(source="before.work")
    old_unit_price = money(source="before.unit_price", allow_null=True)
    new_unit_price = money(source="after.unit_price", allow_null=True)


class RepricingSerializer(serializers.Serializer[Any]):
    fiscal_year = serializers.IntegerField()
    changes = PriceChangeSerializer(many=True)
    old_total = serializers.DecimalField(None, 2)
    new_total = serializers.DecimalField(None, 2)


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
