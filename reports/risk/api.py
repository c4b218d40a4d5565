"""The API route of an office's assumptions."""

from common.api.base import ServiceSerializer
from inventory.api import SettingsView
from reports.models import RiskSettings
from reports.risk.forms import SETTINGS


class AssumptionsSerializer(ServiceSerializer[RiskSettings]):
    class Meta:
        model = RiskSettings
        fields = SETTINGS


class AssumptionsView(SettingsView):
    """An office's assumptions of risk and budget."""

    serializer_class = AssumptionsSerializer
