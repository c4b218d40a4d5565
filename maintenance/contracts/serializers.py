"""Contracts, measurements, bills, payments and the hand-over as JSON."""

from typing import Any

from rest_framework import serializers

from common.api.base import Serializer, ServiceSerializer
from common.api.fields import name_field, number_field, uuid_of
from common.money import MAX_DIGITS
from design.rates.dimensions import DIMENSIONS
from inventory.access import person_of
from inventory.api import VisibleField
from maintenance.contracts.checks import CHECKS
from maintenance.contracts.models import TERMS
from maintenance.contracts.services import payments
from maintenance.models import (
    Contract,
    ContractSettings,
    HandOver,
    Measurement,
    Payment,
    RunningBill,
    WorkItem,
    WorkOrder,
)
from maintenance.works.serializers import WorkPhotoSerializer, reason_field


class ByLineField(serializers.DictField):
    """A figure for each of some lines, by the line's id."""

    def __init__(self, places: int, **options: Any) -> None:
        figure = serializers.DecimalField(MAX_DIGITS - 2, places, min_value=0)
        super().__init__(child=figure, required=False, **options)

    def to_internal_value(self, data: Any) -> Any:
        given = super().to_internal_value(data)
        return {serializers.IntegerField().run_validation(key): given[key] for key in given}


class LineField(serializers.PrimaryKeyRelatedField[WorkItem]):
    def get_queryset(self) -> Any:
        return WorkItem.objects.visible_to(person_of(self.context["request"]))


class ContractSettingsSerializer(ServiceSerializer[ContractSettings]):
    class Meta:
        model = ContractSettings
        fields = [*TERMS, "overrun_percent"]


class ContractSerializer(ServiceSerializer[Contract]):
    contractor = serializers.CharField(source="order.crew", read_only=True)
    contract_sum = number_field(source="order.contract_sum", read_only=True)
    owed = serializers.SerializerMethodField(help_text="What the signed bills leave to pay.")

    def get_owed(self, contract: Contract) -> dict[str, str]:
        return {str(kind): str(amount) for kind, amount in payments.owed(contract.order).items()}

    class Meta:
        model = Contract
        fields = ["contractor", "number", "signed_on", *TERMS, "contract_sum", "owed"]


class ContractEntrySerializer(ServiceSerializer[Contract]):
    contractor = serializers.CharField(source="crew", max_length=150, required=False)
    due = serializers.DateField(required=False)
    rates = ByLineField(2, help_text="By the line's id. One that is left out takes its bid.")
    reason = reason_field()

    class Meta:
        model = Contract
        fields = ["contractor", "number", "signed_on", "due", *TERMS, "rates", "reason"]
        extra_kwargs = {"signed_on": {"required": False}}


class MeasurementSerializer(ServiceSerializer[Measurement]):
    item = LineField(pk_field=serializers.IntegerField(max_value=2**62))
    corrects = VisibleField(Measurement, required=False, allow_null=True)
    is_replaced = serializers.BooleanField(read_only=True)
    measured_by = name_field()
    photos = WorkPhotoSerializer(many=True, read_only=True)

    class Meta:
        model = Measurement
        read_only_fields = ["uuid"]
        fields = ["uuid", "item", "date", *DIMENSIONS, "quantity", "unit", "note", "corrects"]
        fields += ["is_replaced", "measured_by", "photos"]
        extra_kwargs = {"quantity": {"required": False, "allow_null": True}}


class SumsSerializer(serializers.Serializer[Any]):
    works, vat, gross, retention, advance, tax, net = (number_field() for _name in range(7))


class BillLineSerializer(serializers.Serializer[Any]):
    item = serializers.IntegerField()
    work = serializers.CharField()
    unit = serializers.CharField()
    rate, previous_amount, this_amount, amount = (number_field() for _name in range(4))
    previous_quantity, this_quantity, quantity = (number_field(4) for _name in range(3))


class BillContentSerializer(serializers.Serializer[Any]):
    is_final = serializers.BooleanField()
    lines = BillLineSerializer(many=True)
    previous, this, to_date = (SumsSerializer() for _name in range(3))


class RunningBillSerializer(ServiceSerializer[RunningBill]):
    order = uuid_of("order")
    signed_by = serializers.CharField(source="content.signer.name")
    content = BillContentSerializer()

    class Meta:
        model = RunningBill
        fields = ["uuid", "order", "number", "signed_on", "signed_by", "content"]


class NextBillSerializer(Serializer):
    order = VisibleField(WorkOrder)
    quantities = ByLineField(4, help_text="To date, by the line's id, to bill less than measured.")


class SigningSerializer(NextBillSerializer):
    reason = reason_field()
    seen_payable = number_field(required=False, help_text="A 409 if the bill's `net` is another.")


class PaymentSerializer(ServiceSerializer[Payment]):
    order = VisibleField(WorkOrder)

    class Meta:
        model = Payment
        read_only_fields = ["uuid", "fiscal_year"]
        fields = [*read_only_fields, "order", "kind", "date", "amount", "reference"]


class HandOverSerializer(ServiceSerializer[HandOver]):
    class Meta:
        model = HandOver
        fields = read_only_fields = ["checks", "certified_on", "defects_until"]


class ChecksSerializer(Serializer):
    ticked = serializers.ListField(child=serializers.ChoiceField(list(CHECKS.items())))


class CertifyingSerializer(Serializer):
    defects_until = serializers.DateField(required=False)
