"""Forms of rates and add-ons."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import ServiceForm, plain_numbers
from design.models import CostSettings, Rate
from design.rates.add_ons import MAX_ADD_ONS, MAX_NAME_LENGTH
from design.rates.fields import FiscalYearField
from design.rates.headings import HEADINGS, LONGEST


class RateForm(ServiceForm[Rate]):
    fiscal_year = FiscalYearField(
        label=_("From fiscal year"), help_text=_("It holds until a later year has its own rate.")
    )

    class Meta:
        model = Rate
        fields = ["code", "work", "unit", "unit_price", "clause", "fiscal_year"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["fiscal_year"] = self.instance.get_fiscal_year_display()


class RevisionForm(forms.Form):
    fiscal_year = FiscalYearField(label=_("Fiscal year"))
    percent = forms.DecimalField(
        label=_("Change in prices (%)"), min_value=-90, max_value=1000, decimal_places=2, initial=0
    )


class CostSettingsForm(ServiceForm[CostSettings]):
    """An office's cost settings, with the add-ons as rows of fields and a few spare ones."""

    class Meta:
        model = CostSettings
        fields = ["overhead_percent", "second_approval_above"]
        widgets = plain_numbers("overhead_percent")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["overhead_percent"].required = False
        add_ons = self.instance.add_ons
        self.count = MAX_ADD_ONS if self.is_bound else min(len(add_ons) + 3, MAX_ADD_ONS)
        for i in range(self.count):
            self.fields[f"stage_{i}"] = forms.IntegerField(
                label=_("Stage"), min_value=1, max_value=MAX_ADD_ONS, required=False
            )
            self.fields[f"name_{i}"] = forms.CharField(
                label=_("Name"), max_length=MAX_NAME_LENGTH, required=False
            )
            self.fields[f"percent_{i}"] = forms.DecimalField(
                label=_("Percent"), min_value=0, max_value=100, decimal_places=3, required=False
            )
        for i, add_on in enumerate(add_ons):
            self.initial.update({f"{key}_{i}": value for key, value in add_on.items()})

    def rows(self) -> list[list[forms.BoundField]]:
        keys = ("stage", "name", "percent")
        return [[self[f"{key}_{i}"] for key in keys] for i in range(self.count)]

    def clean_overhead_percent(self) -> Any:
        """Keep the present share where none is given."""
        given = self.cleaned_data["overhead_percent"]
        return self.instance.overhead_percent if given is None else given

    def clean(self) -> None:
        add_ons = []
        for row in self.rows():
            stage, name, percent = values = [self.cleaned_data.get(each.name) for each in row]
            if not name and percent is None:
                continue
            for each, value in zip(row, values, strict=True):
                if value in (None, "") and each.name not in self.errors:
                    self.add_error(each.name, gettext("Fill this in, or empty the row."))
            add_ons.append({"stage": stage, "name": name, "percent": plain_number(percent or 0)})
        if not self.errors:
            self.add_ons = sorted(add_ons, key=lambda add_on: add_on["stage"] or 0)

    @property
    def changes(self) -> dict[str, Any]:
        return super().changes | {"add_ons": self.add_ons}


class HeadingsForm(forms.Form):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for key, usual in HEADINGS.items():
            label = usual or _("Letterhead, such as the ministry and the department")
            self.fields[key] = forms.CharField(label=label, max_length=LONGEST, required=False)

    @property
    def changes(self) -> dict[str, Any]:
        return {"headings": {key: text for key, text in self.cleaned_data.items() if text}}
