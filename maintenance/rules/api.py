"""The API route of an office's maintenance rules."""

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.base import ServiceSerializer, filled, valid
from inventory.access import person_of
from inventory.people.views.offices import find_office
from maintenance.models import MaintenanceRules
from maintenance.rules.forms import RulesForm
from maintenance.rules.services import save_rules


class MaintenanceRulesSerializer(ServiceSerializer[MaintenanceRules]):
    class Meta:
        model = MaintenanceRules
        fields = RulesForm.Meta.fields


class RulesView(APIView):
    serializer_class = MaintenanceRulesSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(self.serializer_class(MaintenanceRules.of(find_office(request, pk))).data)

    def patch(self, request: Request, pk: int) -> Response:
        rules = MaintenanceRules.of(find_office(request, pk))
        given = valid(self.serializer_class(data=request.data, partial=True))
        saved = save_rules(person_of(request), filled(rules, given))
        return Response(self.serializer_class(saved).data)
