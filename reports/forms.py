"""Forms of the assumptions, and of a plan's place in the programme."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.calendars import fiscal_year_text
from common.money import plain_number
from common.pages.forms import ServiceForm
from common.tables.values import parse_whole_number
from design.rates.models import this_fiscal_year
from inventory.models import Office
from reports.models import PlanRule, RiskSettings
from reports.programme.outcome import MOST_YEARS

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


def fiscal_year_choices(office: Office, *also: int | None) -> list[tuple[int, str]]:
    now = this_fiscal_year(office)
    years = sorted({*range(now, now + MOST_YEARS), *filter(None, also)})
    return [(year, fiscal_year_text(year, office.regional)) for year in years]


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


class RuleForm(ServiceForm[PlanRule]):
    fiscal_year = forms.TypedChoiceField(
        label=_("Pinned to start in"), coerce=int, empty_value=None, required=False
    )
    shares = forms.CharField(
        label=_("Shares of the cost by year (%)"),
        required=False,
        help_text=_("Such as 60, 40 for works that take two years. Empty means one year."),
    )

    class Meta:
        model = PlanRule
        fields = ["choice", "fiscal_year", "reason", "shares"]
        widgets = {"choice": forms.RadioSelect}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.initial["shares"] = ", ".join(map(str, self.instance.shares))
        years: Any = self.fields["fiscal_year"]
        years.choices = [
            ("", gettext("The programme’s first year")),
            *fiscal_year_choices(self.instance.plan.office, self.instance.fiscal_year),
        ]

    def clean_shares(self) -> list[int]:
        parts = re.split(r"[\s,;/%]+", self.cleaned_data["shares"])
        if len(parts) > 2 * MOST_YEARS:
            raise ValidationError(
                gettext("A programme has up to %(most)d years.") % {"most": MOST_YEARS}
            )
        return [parse_whole_number(part) for part in parts if part]
