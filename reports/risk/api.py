"""The API route of an office's assumptions."""

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import (
    ServiceSerializer,
    filled,
    valid,
)
from inventory.access import person_of
from inventory.people.views.offices import find_office
from reports.models import RiskSettings
from reports.risk import services
from reports.risk.forms import SETTINGS


class AssumptionsSerializer(ServiceSerializer[RiskSettings]):
    class Meta:
        model = RiskSettings
        fields = SETTINGS


class AssumptionsView(APIView):
    """An office's assumptions of risk and budget."""

    serializer_class = AssumptionsSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(AssumptionsSerializer(RiskSettings.of(find_office(request, pk))).data)

    def patch(self, request: Request, pk: int) -> Response:
        own = RiskSettings.of(find_office(request, pk))
        filled(own, valid(AssumptionsSerializer(data=request.data, partial=True)))
        return Response(AssumptionsSerializer(services.save_settings(person_of(request), own)).data)
