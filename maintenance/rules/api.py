"""The API route of an office's maintenance rules."""

from common.api.base import ServiceSerializer
from inventory.api import SettingsView
from maintenance.models import MaintenanceRules
from maintenance.rules.forms import MaintenanceRulesForm


class MaintenanceRulesSerializer(ServiceSerializer[MaintenanceRules]):
    class Meta:
        model = MaintenanceRules
        fields = MaintenanceRulesForm.Meta.fields


class RulesView(SettingsView):
    """An office's distances, days and limits for repairs, emergencies and monitoring."""

    serializer_class = MaintenanceRulesSerializer
