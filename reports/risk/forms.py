"""The forms of an office's assumptions, and of a site's own."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import ServiceForm, plain_numbers
from reports.models import RiskSettings, SiteAssumptions
from reports.risk.models import OWN_FIELDS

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
    (_("Risk to life"), ["speed_kmh", "vehicle_length_m", "occupants", "vulnerability"]),
    (_("Seasons and hot spots"), ["season_month", "hot_spot_gap_m", "hot_spot_incidents"]),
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


class SiteAssumptionsForm(ServiceForm[SiteAssumptions]):
    class Meta:
        model = SiteAssumptions
        fields = [*OWN_FIELDS, "reason"]
        widgets = plain_numbers("chance", "days_closed", "restoration")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        site = self.instance.site
        assumed = RiskSettings.of(site.office).assumptions
        usual = {
            "chance": assumed.chance.get(site.condition or 0),
            "days_closed": assumed.days_closed[site.consequence],
            "restoration": assumed.restoration[site.consequence],
        }
        for name, value in usual.items():
            if value is not None:
                said = _("If empty, the office’s: %(value)s.")
                self.fields[name].help_text = said % {"value": plain_number(value)}
