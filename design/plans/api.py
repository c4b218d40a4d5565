"""API routes of plans."""

from typing import Any

from django.db.models import Prefetch
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from common import lanes
from common.api.base import UUID_PATTERN, ReasonSerializer, history_action, valid
from design.calculations.api import CalculationViewSet, refusals
from design.calculations.serializers import CalculationSerializer
from design.models import Calculation, Plan, PlanDesign, PlanLine, PlanPicture
from design.plans import downloads, serializers, sheets
from design.plans.filters import LineFilter, PlanFilter
from design.plans.review import Review
from design.plans.services import approvals, designs, plans
from inventory.api import NO_PUT, Deleting, SavingViewSet, VisibleViewSet
from inventory.photos.api import BasePhotoViewSet

_DESIGNS = PlanDesign.objects.select_related("calculation").defer("calculation__result_data")


class PlanViewSet(Deleting, SavingViewSet[Plan]):
    """Rehabilitation plans. Only a draft can change: for any other, a change is a 409."""

    queryset = (
        Plan.objects.with_site()
        .select_related("planner", "alternative_to", "sanction")
        .with_calculations()
        .prefetch_related("lines", "pictures", Prefetch("designs", _DESIGNS))
    )
    serializer_class = serializers.PlanSerializer
    filterset_class = PlanFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    save = plans.save_plan
    remove = plans.delete_plan
    history = history_action()

    def _do(self, service: Any, reader: Any = None, status: int = 200) -> Response:
        plan = self.get_object()
        values = self.given(reader) if reader else {}
        return self.reply(service(self.actor, plan, **values), status)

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

    @extend_schema(request=serializers.AlternativeSerializer)
    @action(["post"], detail=True)
    def alternative(self, request: Request, uuid: str) -> Response:
        """Let programmes choose this approved plan in place of the current one, or stop that."""
        return self._do(approvals.set_alternative, serializers.AlternativeSerializer)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, url_path="set-aside")
    def set_aside(self, request: Request, uuid: str) -> Response:
        return self._do(approvals.set_aside, ReasonSerializer)

    @extend_schema(request=serializers.SanctionSerializer)
    @action(["post"], detail=True)
    def sanction(self, request: Request, uuid: str) -> Response:
        """Record or correct the sanction of an approved plan."""
        plan, given = self.get_object(), self.given(serializers.SanctionSerializer)
        return self.reply(approvals.record_sanction(self.actor, plan, given).plan)

    @extend_schema(request=None, responses={201: serializers.PlanSerializer})
    @action(["post"], detail=True)
    def copy(self, request: Request, uuid: str) -> Response:
        return self._do(plans.copy_plan, status=201)

    @extend_schema(request=serializers.YearSerializer, responses=serializers.RepricingSerializer)
    @extend_schema(methods=["GET"], parameters=[serializers.YearSerializer])
    @action(["get", "post"], detail=True)
    def repricing(self, request: Request, uuid: str) -> Response:
        """Show (GET) or make (POST) the changes that a fiscal year's rates would bring."""
        plan = self.get_object()
        if request.method == "POST":
            found = plans.reprice(self.actor, plan, **self.given(serializers.YearSerializer))
        else:
            asked = valid(serializers.YearSerializer(data=request.query_params))
            found = plans.preview_repricing(plan, **asked)
        return Response(serializers.RepricingSerializer(found).data)

    @extend_schema(responses=serializers.ReviewSerializer)
    @action(detail=True)
    def review(self, request: Request, uuid: str) -> Response:
        """Judge the plan as a whole, with each design's verdict and the site's slope analysis."""
        return Response(serializers.ReviewSerializer(Review.of(self.get_object())).data)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def sheet(self, request: Request, uuid: str) -> HttpResponse:
        lanes.enter(lanes.PRINTING)
        return sheets.plan_document(self.get_object()).response()

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def workbook(self, request: Request, uuid: str) -> HttpResponse:
        return downloads.workbook(self.get_object())


class LineViewSet(Deleting, SavingViewSet[PlanLine]):
    """Lines of estimates. One with a `code` takes from the rate book whatever it leaves out."""

    queryset = PlanLine.objects.select_related("plan")
    serializer_class = serializers.LineSerializer
    filterset_class = LineFilter
    save = plans.save_line
    remove = plans.delete_line


class DesignViewSet(mixins.CreateModelMixin, Deleting, VisibleViewSet[PlanDesign]):
    """Calculations placed in plans. Adding one brings in its quantities as priced lines."""

    queryset = PlanDesign.objects.select_related("plan", "calculation")
    serializer_class = serializers.DesignSerializer
    remove = designs.remove_design

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = designs.add_design(self.actor, **serializer.validated_data)


class PictureViewSet(BasePhotoViewSet):
    """A draft's layouts that were drawn on paper or in CAD."""

    queryset = PlanPicture.objects.select_related("plan")
    serializer_class = upload = serializers.PlanPictureSerializer
    service = plans.pictures
    parser_classes = [MultiPartParser]
    http_method_names = NO_PUT

    def create(self, request: Request) -> Response:
        """Add a JPEG, PNG or HEIC picture to a draft."""
        return self.store()


class RunAgainViewSet(VisibleViewSet[Calculation]):
    queryset = CalculationViewSet.queryset
    serializer_class = CalculationSerializer
    lookup_field = "uuid"

    @extend_schema(request=None, responses={201: CalculationSerializer})
    def run_again(self, request: Request, uuid: str) -> Response:
        """Save a new run of a calculation, which takes its place in every draft."""
        with refusals():
            new, _placings = designs.run_again(self.actor, self.get_object())
        return self.reply(new, 201)
