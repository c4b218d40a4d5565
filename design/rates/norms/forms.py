"""Forms of norms and prices."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import PlainNumber, ServiceForm, plain_numbers
from design.models import Norm, Price
from design.rates.analyses import resource_key
from design.rates.fields import FiscalYearField
from design.rates.norms.models import LONGEST_NAME, MOST_OF_A_RESOURCE, MOST_RESOURCES

SPARE_ROWS = 4


class PriceForm(ServiceForm[Price]):
    fiscal_year = FiscalYearField(
        label=_("From fiscal year"), help_text=_("It holds until a later year has its own price.")
    )

    class Meta:
        model = Price
        fields = ["resource", "kind", "unit", "price", "haulage", "fiscal_year"]
        widgets = plain_numbers("price", "haulage")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.initial["fiscal_year"] = self.instance.get_fiscal_year_display()
        if self.instance.pk:  # Norms find it by its name, and each year keeps its own.
            self.fields["resource"].disabled = self.fields["fiscal_year"].disabled = True


class NormForm(ServiceForm[Norm]):
    """A norm, with its resources as rows of fields and a few spare ones."""

    class Meta:
        model = Norm
        fields = ["code", "work", "unit", "per", "tools_percent", "overhead_percent", "clause"]
        widgets = plain_numbers("per", "tools_percent", "overhead_percent")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.resources = self.instance.resources or []
        sent = sum(name.startswith("resource_") for name in self.data)
        self.count = min(max(len(self.resources), sent) + SPARE_ROWS, MOST_RESOURCES)
        for i in range(self.count):
            self.fields[f"resource_{i}"] = forms.CharField(
                label=_("Resource"),
                max_length=LONGEST_NAME,
                required=False,
                widget=forms.TextInput({"list": "resources"}),
            )
            self.fields[f"quantity_{i}"] = forms.DecimalField(
                label=_("Quantity"),
                max_value=MOST_OF_A_RESOURCE,
                decimal_places=12,
                required=False,
                widget=PlainNumber,
            )
        for i, each in enumerate(self.resources):
            self.initial.update({f"{key}_{i}": value for key, value in each.items()})

    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.Meta.fields]

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"resource_{i}"], self[f"quantity_{i}"]] for i in range(self.count)]

    def clean(self) -> None:
        former = {resource_key(each["resource"]): each for each in self.resources}
        self.resources = []
        for row in self.rows():
            name, quantity = (self.cleaned_data.get(each.name) for each in row)
            if name and quantity is not None:
                typed = {"resource": name, "quantity": plain_number(quantity)}
                self.resources.append(former.get(resource_key(name), {}) | typed)
            elif (name or quantity is not None) and not any(each.errors for each in row):
                self.add_error(row[bool(name)].name, gettext("Fill this in, or empty the row."))

    @property
    def changes(self) -> dict[str, Any]:
        return super().changes | {"resources": self.resources}
