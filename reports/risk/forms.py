"""The form of an office's assumptions."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import ServiceForm
from reports.models import RiskSettings

SETTING_GROUPS = [
    (_("Chance of failure in a year, from 0 to 1"), [f"chance_{each}" for each in range(1, 6)]),
    (
        _("Loss from one failure"),
        [
            *("restoration_low", "restoration_medium", "restoration_high"),
            *("days_closed_low", "days_closed_medium", "days_closed_high"),
            *("vehicle_day", "unknown_aadt"),
        ],
    ),
    (_("Median stay before a site worsens"), [f"median_stay_{each}" for each in range(1, 5)]),
    (_("Programme"), ["discount_percent", "horizon_years", "clearing_years", "allowance"]),
    (_("Dashboard and reports"), ["stale_days", "recent_days", "top_places", "storm_days"]),
]
SETTINGS = [name for _title, names in SETTING_GROUPS for name in names]


class SettingsForm(ServiceForm[RiskSettings]):
    class Meta:
        model = RiskSettings
        fields = SETTINGS

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.initial = {
            name: value if value is None else plain_number(value)
            for name, value in self.initial.items()
        }

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in SETTING_GROUPS]
