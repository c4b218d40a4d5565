"""API routes of contracts, measurements, bills, payments and the hand-over."""

from functools import partial

from django.http import Http404, HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common import lanes
from common.api.base import UUID_PATTERN
from inspections.field.late_senders import LateRecordsViewSet
from inventory.access import find, require
from inventory.api import (
    Acting,
    Deleting,
    DeviceViewSet,
    SettingsView,
    VisibleViewSet,
    put_once,
)
from inventory.choices import Role
from maintenance.contracts import serializers, sheets
from maintenance.contracts.services import bills, contracts, hand_over, measurements, payments
from maintenance.models import HandOver, Measurement, Payment, RunningBill, WorkOrder
from maintenance.works.filters import OfOrderFilter

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class ContractSettingsView(SettingsView):
    """The terms that an office's new contracts start with, and the overrun that needs a reason."""

    serializer_class = serializers.ContractSettingsSerializer


class OfOrderViewSet(Acting[WorkOrder], viewsets.GenericViewSet[WorkOrder]):
    """A work order's contract and hand-over."""

    queryset = WorkOrder.objects.none()
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def order(self, role: Role = Role.VIEWER) -> WorkOrder:
        return find(self.request, WorkOrder.objects.with_place(), role, uuid=self.kwargs["uuid"])

    @extend_schema(responses=serializers.ContractSerializer)
    @action(detail=True)
    def contract(self, request: Request, uuid: str) -> Response:
        if not (order := self.order()).has_contract:
            raise Http404
        return Response(serializers.ContractSerializer(order.contract).data)

    @extend_schema(
        request=serializers.ContractEntrySerializer, responses=serializers.ContractSerializer
    )
    @contract.mapping.post
    def save_contract(self, request: Request, uuid: str) -> Response:
        """Enter or correct the contract. A proposed order is then ordered."""
        order, changes = self.order(Role.ENGINEER), self.given(serializers.ContractEntrySerializer)
        rest = {
            key: changes.pop(key) for key in ("rates", "crew", "due", "reason") if key in changes
        }
        saved = contracts.save_contract(self.actor, order, changes, **rest)
        return Response(serializers.ContractSerializer(saved).data)

    @extend_schema(responses=serializers.HandOverSerializer)
    @action(detail=True, url_path="hand-over")
    def hand_over(self, request: Request, uuid: str) -> Response:
        return Response(serializers.HandOverSerializer(HandOver.of(self.order())).data)

    @extend_schema(request=serializers.ChecksSerializer, responses=serializers.HandOverSerializer)
    @action(["post"], detail=True)
    def checks(self, request: Request, uuid: str) -> Response:
        """Set which of the guide's points on foundation and backfill are ticked."""
        order = self.order(Role.ENGINEER)
        saved = hand_over.tick_checks(self.actor, order, **self.given(serializers.ChecksSerializer))
        return Response(serializers.HandOverSerializer(saved).data)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def certificate(self, request: Request, uuid: str) -> HttpResponse:
        lanes.enter(lanes.PRINTING)
        return sheets.certificate_document(self.order()).response()

    @extend_schema(
        request=serializers.CertifyingSerializer, responses=serializers.HandOverSerializer
    )
    @certificate.mapping.post
    def certify(self, request: Request, uuid: str) -> Response:
        """Sign a verified order's completion certificate, which sets its defects date."""
        order = self.order(Role.ENGINEER)
        saved = hand_over.certify(self.actor, order, **self.given(serializers.CertifyingSerializer))
        return Response(serializers.HandOverSerializer(saved).data)

    @extend_schema(responses=PDF)
    @action(detail=True, url_path="measurement-book")
    def measurement_book(self, request: Request, uuid: str) -> HttpResponse:
        lanes.enter(lanes.PRINTING)
        return sheets.book_document(self.order()).response()


class MeasurementFilter(filters.FilterSet):
    order = filters.UUIDFilter("item__order__uuid")


class MeasurementViewSet(LateRecordsViewSet, VisibleViewSet[Measurement]):
    """Entries of measurement books. None changes: a later one `corrects` it."""

    queryset = Measurement.objects.select_related("measured_by", "correction", "corrects")
    queryset = queryset.prefetch_related("photos__order")
    serializer_class = serializers.MeasurementSerializer
    filterset_class = MeasurementFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def update(self, request: Request, uuid: str) -> Response:
        """Add an entry, under a UUID that the device picks. A resend is harmless."""
        return put_once(self, uuid, partial(measurements.measure, self.actor))


class RunningBillViewSet(VisibleViewSet[RunningBill]):
    """Signed running bills, which never change."""

    queryset = RunningBill.objects.select_related("order")
    serializer_class = serializers.RunningBillSerializer
    filterset_class = OfOrderFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    @extend_schema(
        request=serializers.SigningSerializer, responses={201: serializers.RunningBillSerializer}
    )
    def create(self, request: Request) -> Response:
        """Sign an order's next bill. With nothing new since the last, it is a 409."""
        given = self.given(serializers.SigningSerializer)
        return self.reply(bills.sign_bill(self.actor, **given), 201)

    @extend_schema(
        request=serializers.NextBillSerializer, responses=serializers.BillContentSerializer
    )
    @action(["post"], detail=False)
    def preview(self, request: Request) -> Response:
        """Work out an order's next bill. Nothing is saved."""
        given = self.given(serializers.NextBillSerializer)
        require(self.actor, Role.ENGINEER, given["order"].office)
        return Response(serializers.BillContentSerializer(bills.next_bill(**given)).data)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def sheet(self, request: Request, uuid: str) -> HttpResponse:
        lanes.enter(lanes.PRINTING)
        return sheets.bill_document(self.get_object()).response()


class PaymentViewSet(Deleting, DeviceViewSet[Payment]):
    """Payments under contracts. They add up to their orders' actual costs."""

    queryset = Payment.objects.select_related("order")
    serializer_class = serializers.PaymentSerializer
    filterset_class = OfOrderFilter
    save, remove = payments.save_payment, payments.delete_payment
