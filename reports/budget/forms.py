"""The form of a plan's place in the programme."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.calendars import fiscal_year_text
from common.pages.forms import ServiceForm
from common.tables.values import parse_whole_number
from design.rates.models import this_fiscal_year
from inventory.models import Office
from reports.budget.outcome import MOST_YEARS
from reports.models import PlanRule


def fiscal_year_choices(office: Office, *also: int | None) -> list[tuple[int, str]]:
    now = this_fiscal_year(office)
    years = sorted({*range(now, now + MOST_YEARS), *filter(None, also)})
    return [(year, fiscal_year_text(year, office.regional)) for year in years]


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
