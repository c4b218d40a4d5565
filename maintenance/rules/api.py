"""The API route of an office's maintenance rules."""

from common.api.base import ServiceSerializer
from inventory.api import SettingsView
from maintenance.models import MaintenanceRules
from maintenance.rules.forms import RulesForm


class MaintenanceRulesSerializer(ServiceSerializer[MaintenanceRules]):
    class Meta:
        model = MaintenanceRules
        fields = RulesForm.Meta.fields


class RulesView(SettingsView):
    serializer_class = MaintenanceRulesSerializer
