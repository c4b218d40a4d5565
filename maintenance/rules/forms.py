"""The form of an office's maintenance rules."""

from common.pages.forms import ServiceForm
from maintenance.models import MaintenanceRules


class MaintenanceRulesForm(ServiceForm[MaintenanceRules]):
    class Meta:
        model = MaintenanceRules
        fields = [
            *["duty_phone", "finding_condition", "repair_days", "emergency_days", "dam_reach_m"],
            *["dam_full_percent", "road_reach_m", "site_reach_m", "same_slide_m"],
            *["same_slide_days", "rain_days", "fewest_incidents", "slip_factor"],
        ]
