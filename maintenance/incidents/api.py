"""API routes of incidents."""

from typing import Any

from django.core.exceptions import PermissionDenied
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.base import history_action
from inspections.field.late_senders import LateRecordsViewSet, LateSenderViewSet
from inventory.access import find, person_of
from inventory.api import Deleting, DeviceViewSet
from inventory.models import Office
from inventory.photos.api import BasePhotoViewSet
from inventory.sites.serializers import SiteSerializer
from maintenance.incidents import blockage_report, emergency, filters, rainfall, serializers
from maintenance.incidents.cases import Cases
from maintenance.incidents.replay import replay_limits
from maintenance.incidents.services import emergency_works, incidents, merging, road_states
from maintenance.models import Incident, IncidentPhoto, RoadState
from maintenance.works.api import ORDER_CREATED, order_reply


class IncidentViewSet(LateRecordsViewSet, Deleting, DeviceViewSet[Incident]):
    """Incidents. A report needs a site, a road and station, or a position.

    `?show=blocking` is the board. A `kind` of `precaution` with only a road closes all of it.
    """

    queryset = (
        Incident.objects.with_place()
        .select_related("merged_into", "reported_by")
        .prefetch_related("photos")
    )
    serializer_class = serializers.IncidentSerializer
    filterset_class = filters.IncidentFilter
    history = history_action()
    save, remove = incidents.save_incident, incidents.delete_incident

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Report an incident under a UUID that the device picks. A resend is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        uuid, values = self.free_or_visible(kwargs["uuid"]), self.given(self.serializer_class)
        incident, is_new = incidents.report_once(self.actor, uuid, values)
        return self.reply(incident, 201 if is_new else 200)

    @extend_schema(request=serializers.RoadStateSerializer)
    @action(["post"], detail=True)
    def road(self, request: Request, uuid: str) -> Response:
        """Record that the road is open, down to one lane, or closed, from now or from `at`."""
        incident = self.get_object()
        given = self.given(serializers.RoadStateSerializer)
        return self.reply(road_states.set_road(self.actor, incident, **given))

    @extend_schema(request=None, responses={201: SiteSerializer})
    @action(["post"], detail=True)
    def site(self, request: Request, uuid: str) -> Response:
        """Register its place as a site."""
        return Response(
            SiteSerializer(incidents.make_site(self.actor, self.get_object())).data, 201
        )

    @extend_schema(request=serializers.MergeSerializer)
    @action(["post"], detail=True)
    def merge(self, request: Request, uuid: str) -> Response:
        """Make `other` a further report of this incident."""
        incident = self.get_object()
        given = self.given(serializers.MergeSerializer)
        return self.reply(merging.merge(self.actor, incident, **given))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def separate(self, request: Request, uuid: str) -> Response:
        """Undo the merge of this report into another."""
        return self.reply(merging.separate(self.actor, self.get_object()))

    @extend_schema(responses=serializers.AdviceSerializer(many=True))
    @action(detail=True, filterset_class=None, pagination_class=None)
    def measures(self, request: Request, uuid: str) -> Response:
        """List the emergency measures for its kind of failure."""
        advice = emergency.advice_for(self.get_object().hazard)
        return Response([{"key": key, **each._asdict()} for key, each in advice.items()])

    @extend_schema(responses=serializers.BlockageFieldSerializer(many=True))
    @action(detail=True, url_path="blockage-report", filterset_class=None, pagination_class=None)
    def blockage_report(self, request: Request, uuid: str) -> Response:
        """Give the fields of the Department of Roads' blockage report. Unknown ones are empty."""
        fields = blockage_report.fields_of(self.get_object())
        return Response([{"name": name, "value": value} for name, value in fields.items()])

    @extend_schema(responses=serializers.RainDaySerializer(many=True))
    @action(detail=True, filterset_class=None, pagination_class=None)
    def rain(self, request: Request, uuid: str) -> Response:
        """List the rain of the days before. A day with no reading is null."""
        rain = rainfall.rain_before(self.get_object())
        days = [{"date": day, "reading": reading} for day, reading in rain.items()]
        return Response(serializers.RainDaySerializer(days, many=True).data)

    @extend_schema(request=serializers.MeasuresSerializer, responses=ORDER_CREATED)
    @action(["post"], detail=True)
    def order(self, request: Request, uuid: str) -> Response:
        """Propose emergency works."""
        incident = self.get_object()
        given = self.given(serializers.MeasuresSerializer)
        return order_reply(
            self, emergency_works.order_emergency_works(self.actor, incident, **given)
        )


class RoadStateViewSet(LateRecordsViewSet, Deleting, DeviceViewSet[RoadState]):
    """What the road at an incident was like, since when, and who said so.

    Each state holds until the next in time, in whatever order they arrive.
    """

    queryset = RoadState.objects.select_related("incident", "said_by")
    serializer_class = serializers.StateSerializer
    filterset_class = filters.RoadStateFilter
    history = history_action()
    save, remove = road_states.save_state, road_states.delete_state
    shown_on = "incident"

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Record a state under a UUID that the device picks. A resend is harmless."""
        if kwargs.get("partial"):
            return super().update(request, *args, **kwargs)
        uuid, values = self.free_or_visible(kwargs["uuid"]), self.given(self.serializer_class)
        state, is_new = road_states.record_once(self.actor, uuid, values)
        return self.reply(state, 201 if is_new else 200)


@extend_schema_view(
    update=extend_schema(request={"multipart/form-data": serializers.IncidentPhotoUploadSerializer})
)
class IncidentPhotoViewSet(LateSenderViewSet, BasePhotoViewSet):
    """The photos of incidents."""

    queryset = IncidentPhoto.objects.select_related("incident")
    serializer_class = serializers.IncidentPhotoSerializer
    filterset_class = filters.OfIncidentFilter
    service = incidents.photos
    upload = serializers.IncidentPhotoUploadSerializer

    def given(self, serializer: Any, **options: Any) -> dict[str, Any]:
        """Read an upload. Someone who has left adds photos only to their own reports."""
        values = super().given(serializer, **options)
        incident = values["incident"]
        if incident.office.pk in self.former_offices and incident.reported_by != self.actor:
            raise PermissionDenied
        return values


class ThresholdView(generics.GenericAPIView[Incident]):
    queryset = Incident.objects.all()
    serializer_class = serializers.FitSerializer
    filterset_class = filters.IncidentChartFilter

    @extend_schema(filters=True)
    def get(self, request: Request, pk: int) -> Response:
        """Count the office's incidents that each rain threshold catches, and its alarms."""
        office = find(request, Office.objects, pk=pk)
        rows = self.filter_queryset(Incident.objects.visible_to(person_of(request)))
        asked = filters.IncidentChartFilter(request.query_params, rows, request=request).form
        asked.full_clean()
        cases, dates = Cases(office, rows), [asked.cleaned_data[key] for key in ("since", "until")]
        fit = rainfall.fit_thresholds(cases)
        found = vars(fit) | {"is_too_few": fit.is_too_few, "watch": replay_limits(cases, *dates)}
        return Response(self.get_serializer(found).data)
