"""API routes of plans."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import UUID_PATTERN, ReasonSerializer, filled, history_action, valid
from common.pages.forms import read_upload
from common.pictures.models import PICTURE_SIZES
from design.models import Plan, PlanDesign, PlanLine, PlanPicture
from design.plans import downloads, histories, serializers, sheets
from design.plans.filters import LineFilter, PlanFilter
from design.plans.services import approvals, plans
from design.rates.api import NO_PUT, Adding
from inventory.api import VisibleViewSet


class PlanViewSet(Adding, mixins.UpdateModelMixin, VisibleViewSet[Plan]):
    """Only a draft can change: for any other, a change is a 409."""

    queryset = (
        Plan.objects.with_site()
        .select_related("planner")
        .prefetch_related("lines", "designs__calculation", "pictures")
    )
    serializer_class = serializers.PlanSerializer
    filterset_class = PlanFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    http_method_names = NO_PUT
    history = history_action(histories.of_plan)

    def perform_update(self, serializer: Any) -> None:
        plan, values = serializer.instance or Plan(), serializer.validated_data
        if plan.pk and values.get("site", plan.site) != plan.site:
            raise ValidationError({"site": _("A plan stays with its site.")})
        serializer.instance = plans.save_plan(self.actor, filled(plan, values))

    perform_create = perform_update

    def perform_destroy(self, instance: Plan) -> None:
        plans.delete_plan(self.actor, instance)

    def _do(self, service: Any, reader: Any = None, status: int = 200) -> Response:
        plan = self.get_object()
        values = valid(reader(data=self.request.data)) if reader else {}
        return Response(self.get_serializer(service(self.actor, plan, **values)).data, status)

    @extend_schema(request=serializers.ApprovalSerializer)
    @action(["post"], detail=True)
    def approve(self, request: Request, uuid: str) -> Response:
        return self._do(approvals.approve_plan, serializers.ApprovalSerializer)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, url_path="send-back")
    def send_back(self, request: Request, uuid: str) -> Response:
        return self._do(approvals.send_back, ReasonSerializer)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="make-current")
    def make_current(self, request: Request, uuid: str) -> Response:
        return self._do(approvals.make_current)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, url_path="set-aside")
    def set_aside(self, request: Request, uuid: str) -> Response:
        return self._do(approvals.set_aside, ReasonSerializer)

    @extend_schema(request=None, responses={201: serializers.PlanSerializer})
    @action(["post"], detail=True)
    def copy(self, request: Request, uuid: str) -> Response:
        return self._do(plans.copy_plan, status=201)

    @extend_schema(request=serializers.YearSerializer, responses=serializers.RepricingSerializer)
    @extend_schema(methods=["GET"], parameters=[serializers.YearSerializer])
    @action(["get", "post"], detail=True)
    def repricing(self, request: Request, uuid: str) -> Response:
        """GET shows what a fiscal year's rates would change. POST changes it."""
        plan = self.get_object()
        if request.method == "POST":
            found = plans.reprice(
                self.actor, plan, **valid(serializers.YearSerializer(data=request.data))
            )
        else:
            asked = valid(serializers.YearSerializer(data=request.query_params))
            found = plans.preview_repricing(plan, **asked)
        return Response(serializers.RepricingSerializer(found).data)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def sheet(self, request: Request, uuid: str) -> HttpResponse:
        return sheets.plan_document(self.get_object()).response()

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def workbook(self, request: Request, uuid: str) -> HttpResponse:
        return downloads.workbook(self.get_object())


class LineViewSet(Adding, mixins.UpdateModelMixin, VisibleViewSet[PlanLine]):
    """A line with a `code` takes from the rate book whatever it leaves out."""

    queryset = PlanLine.objects.select_related("plan")
    serializer_class = serializers.LineSerializer
    filterset_class = LineFilter
    http_method_names = NO_PUT

    def perform_update(self, serializer: Any) -> None:
        line = filled(serializer.instance or PlanLine(), serializer.validated_data)
        serializer.instance = plans.save_line(self.actor, line)

    perform_create = perform_update

    def perform_destroy(self, instance: PlanLine) -> None:
        plans.delete_line(self.actor, instance)


class DesignViewSet(Adding, VisibleViewSet[PlanDesign]):
    """Adding a calculation to a plan brings in its quantities as priced lines."""

    queryset = PlanDesign.objects.select_related("plan", "calculation")
    serializer_class = serializers.DesignSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = plans.add_design(self.actor, **serializer.validated_data)

    def perform_destroy(self, instance: PlanDesign) -> None:
        plans.remove_design(self.actor, instance)


class PictureViewSet(Adding, VisibleViewSet[PlanPicture]):
    queryset = PlanPicture.objects.select_related("plan")
    serializer_class = serializers.PlanPictureSerializer
    parser_classes = [MultiPartParser]
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN

    def perform_create(self, serializer: Any) -> None:
        plan, layout, file = (serializer.validated_data[key] for key in ("plan", "layout", "file"))
        content = read_upload(file)
        serializer.instance = plans.add_picture(self.actor, plan, layout, content, file.name)

    def perform_destroy(self, instance: PlanPicture) -> None:
        plans.delete_picture(self.actor, instance)

    @extend_schema(responses={(200, "image/*"): bytes})
    @action(detail=True, url_path=f"(?P<size>{PICTURE_SIZES})")
    def file(self, request: Request, uuid: str, size: str) -> HttpResponseBase:
        return self.get_object().response(size)
