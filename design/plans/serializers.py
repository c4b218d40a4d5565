"""Plans as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from design.calculations.presenting import check_text, words
from design.methods.frame.result import Check
from design.models import Calculation, Plan, PlanDesign, PlanLine, PlanPicture, Sanction
from design.plans.models import EFFECT_FIELDS
from design.plans.review import Review
from design.rates.dimensions import DIMENSIONS
from design.rates.serializers import VisibleField, money, year
from inventory.api import SiteField


class LineSerializer(ServiceSerializer[PlanLine]):
    plan = VisibleField(Plan)
    amount = money(read_only=True, allow_null=True)

    class Meta:
        model = PlanLine
        read_only_fields = ["design", "has_own_price", "has_made_up_price"]
        fields = ["id", "plan", "code", "work", "unit", "quantity", "working", "unit_price"]
        fields += ["amount", *DIMENSIONS, "clause", *read_only_fields]
        extra_kwargs = {"work": {"required": False}, "quantity": {"required": False}}


class SanctionSerializer(ServiceSerializer[Sanction]):
    class Meta:
        model = Sanction
        fields = ["number", "date", "authority"]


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
    is_alternative = serializers.BooleanField(read_only=True)
    sanction = SanctionSerializer(read_only=True, allow_null=True)
    verdict = serializers.SerializerMethodField(help_text="Of the whole plan, as things stand now.")

    def get_verdict(self, plan: Plan) -> str | None:
        return Review.in_list(plan).verdict

    class Meta:
        model = Plan
        read_only_fields = ["uuid", "status", "is_current", "is_imported", "planned_on"]
        read_only_fields += ["approved_on", "failing_reason", "fiscal_year", "unpriced_lines"]
        read_only_fields += ["works_total", "total", "sent_back_reason"]
        fields = ["site", "title", "notes", *EFFECT_FIELDS, "includes_add_ons", "planner"]
        fields += [*read_only_fields, "stages", "lines", "designs", "pictures"]
        fields += ["plan_sketch", "section_sketch", "verdict", "is_alternative", "sanction"]


class WordsField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return check_text(value) if isinstance(value, Check) else words(value)


class GapSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    message = WordsField()
    reason = serializers.CharField(help_text="Why it was waived. Empty if it was not.")


class PlanFindingSerializer(serializers.Serializer[Any]):
    calculation = serializers.UUIDField()
    name = serializers.CharField()
    is_design = serializers.BooleanField(help_text="False for the site's slope analysis.")
    verdict = serializers.CharField(allow_null=True)
    governing = WordsField(allow_null=True)
    out_of_date = WordsField(allow_null=True)
    missing = GapSerializer(source="gaps", many=True)
    remarks = serializers.ListField(child=WordsField())
    warnings = serializers.ListField(child=WordsField())


class ReviewSerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField(allow_null=True)
    findings = PlanFindingSerializer(source="in_full", many=True)
    new_failures = PlanFindingSerializer(
        many=True, help_text="What would now fail in a signed plan."
    )


class ApprovalSerializer(Serializer):
    reason = serializers.CharField(
        max_length=500, required=False, help_text="Needed if the verdict is fails or incomplete."
    )
    seen_total = money(required=False, help_text="A 409 if the total is no longer this.")
    as_alternative = serializers.BooleanField(
        required=False, help_text="Set it beside the current plan, for a programme to choose."
    )


class AlternativeSerializer(Serializer):
    is_alternative = serializers.BooleanField()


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
