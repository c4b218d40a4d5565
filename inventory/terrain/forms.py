"""The form of an office's assumptions about terrain."""

from common.pages.forms import ServiceForm
from inventory.models import TerrainSettings

SETTINGS = ["least_melton", "least_height_m", "least_angle_deg"]


class TerrainSettingsForm(ServiceForm[TerrainSettings]):
    class Meta:
        model = TerrainSettings
        fields = SETTINGS
