"""API routes of programmes, and of the rules about plans."""

from typing import Any

from django.http import QueryDict
from django_filters import FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import UUID_PATTERN, Serializer, ServiceSerializer, history_action, valid
from common.jobs.api import JobSerializer, accepted
from common.jobs.models import Job
from common.money import MAX_DIGITS
from design.models import Plan
from inventory.access import find
from inventory.api import Deleting, Versioned, VisibleViewSet
from inventory.sites.finding import find_site
from reports.budget import services
from reports.budget.funding import Funding, Stage
from reports.models import PlanRule, Programme


def _money(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(MAX_DIGITS, 2, **options)


class ScenarioSerializer(Serializer):
    """The options of `report programme`, and a name."""

    name = serializers.CharField()
    office = serializers.CharField(required=False)
    road = serializers.CharField(required=False)
    fiscal_year = serializers.CharField(required=False)
    budget = serializers.ListField(child=_money())
    commitment = serializers.ListField(child=_money(), required=False)
    reserve = serializers.DecimalField(4, 2, required=False)
    escalation = serializers.DecimalField(4, 2, required=False)
    routine_budget = _money(required=False)


class ProgrammeApprovalSerializer(Serializer):
    version = serializers.IntegerField()


class ProgrammeSerializer(serializers.ModelSerializer[Programme]):
    road = serializers.CharField(source="road.code", allow_null=True)
    as_of = serializers.DateField(source="summary.as_of")
    budget = serializers.ListField(source="summary.terms.budgets", child=_money())
    funded = serializers.ListField(source="summary.chosen.spent", child=_money())
    plans = serializers.IntegerField(source="summary.chosen.plans")
    benefit = serializers.DecimalField(None, 2, source="summary.chosen.benefit")
    gap = serializers.FloatField(source="summary.gap")

    class Meta:
        model = Programme
        fields = [
            *("uuid", "name", "office", "road", "status", "version", "first_year", "as_of"),
            *("budget", "funded", "plans", "benefit", "gap", "approved_by", "approved_on"),
        ]


class ProgrammeFilter(FilterSet):
    class Meta:
        model = Programme
        fields = ["status"]


class ProgrammeViewSet(Deleting, VisibleViewSet[Programme]):
    """Saved programmes. Their tables are at `/reports/programme/?saved=UUID`."""

    queryset = Programme.objects.in_brief()
    serializer_class = ProgrammeSerializer
    filterset_class = ProgrammeFilter
    lookup_field = "uuid"
    lookup_value_regex = UUID_PATTERN
    remove = services.delete_scenario
    history = history_action()

    def answer(self, programme: Programme, made: object, status: int = 200) -> Response:
        if isinstance(made, Job):
            return accepted(made)
        return Response(ProgrammeSerializer(programme).data, status=status)

    @extend_schema(
        request=ScenarioSerializer, responses={201: ProgrammeSerializer, 202: JobSerializer}
    )
    def create(self, request: Request) -> Response:
        """Work out a scenario and save it. For a very large register this is a job."""
        given = QueryDict(mutable=True)
        for key, value in valid(ScenarioSerializer(data=request.data)).items():
            given.setlist(key, list(map(str, value if isinstance(value, list) else [value])))
        made = services.save_or_queue(self.actor, given)
        return accepted(made) if isinstance(made, Job) else self.answer(made, None, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="work-out")
    def work_out(self, request: Request, uuid: str) -> Response:
        """Work it out again, from the register as it stands."""
        return self.answer(services.work_out_again(self.actor, self.get_object()), None)

    @extend_schema(
        request=ProgrammeApprovalSerializer,
        responses={200: ProgrammeSerializer, 202: JobSerializer},
    )
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, uuid: str) -> Response:
        """Freeze it, and propose this fiscal year's work orders: in a job, if they are many."""
        programme = self.get_object()
        services.approve(
            self.actor, programme, **valid(ProgrammeApprovalSerializer(data=request.data))
        )
        return self.answer(programme, services.order_or_queue(self.actor, programme))

    @extend_schema(request=None, responses={200: ProgrammeSerializer, 202: JobSerializer})
    @action(detail=True, methods=["post"])
    def order(self, request: Request, uuid: str) -> Response:
        """Propose the work orders that this fiscal year still lacks."""
        programme = self.get_object()
        return self.answer(programme, services.order_or_queue(self.actor, programme))


class RuleSerializer(ServiceSerializer[PlanRule]):
    class Meta:
        model = PlanRule
        fields = ["choice", "fiscal_year", "reason", "shares"]


class RuleView(Versioned[PlanRule]):
    """Whether a plan is pinned or excluded, and its shares over years."""

    serializer_class = RuleSerializer

    def get_object(self) -> PlanRule:
        return PlanRule.of(find(self.request, Plan.objects, uuid=self.kwargs["uuid"]))

    def get(self, request: Request, uuid: str) -> Response:
        return self.retrieve(request)

    def patch(self, request: Request, uuid: str) -> Response:
        changes = self.given(RuleSerializer, partial=True)
        rule = services.save_rule(self.actor, self.get_object().plan, changes)
        return Response(RuleSerializer(rule).data)


class AllocationSerializer(Serializer):
    programme = serializers.UUIDField(source="programme.uuid")
    fiscal_year = serializers.IntegerField()
    share = serializers.DecimalField(5, 4)
    amount = _money()


class FundingSerializer(Serializer):
    stage = serializers.CharField(help_text=f"One of {', '.join(Stage.values)}.")
    ordered_share = serializers.DecimalField(None, 4, help_text="Of the works under way, 0 to 1.")
    waiting = AllocationSerializer(many=True, help_text="Money that has no work order yet.")
    spent = _money(help_text="On the site's rehabilitation, in all years.")


class FundingView(APIView):
    @extend_schema(responses=FundingSerializer)
    def get(self, request: Request, code: str) -> Response:
        """Get how far a site's works are funded, ordered and built."""
        return Response(FundingSerializer(Funding.of(find_site(request, code))).data)
