"""Plans as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from design.models import Calculation, Plan, PlanDesign, PlanLine, PlanPicture
from design.rates.serializers import VisibleField, money, year
from inventory.api import SiteField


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
