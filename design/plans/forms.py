"""Forms of plans."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.calendars import fiscal_year_text
from common.money import money_text, plain_number
from common.pages.forms import ServiceForm, lines
from design.models import Calculation, Plan, PlanLine, Rate
from design.plans.models import Layout
from inventory.fields import StationField
from inventory.models import Site


class PlanForm(ServiceForm[Plan]):
    class Meta:
        model = Plan
        fields = ["title", "resulting_condition", "includes_add_ons", "notes"]
        widgets = {"notes": lines(3)}


class SketchForm(ServiceForm[Plan]):
    class Meta:
        model = Plan
        fields = ["plan_sketch", "section_sketch"]
        widgets = {"plan_sketch": forms.HiddenInput, "section_sketch": forms.HiddenInput}

    def clean(self) -> None:
        for name in self.fields:
            self.cleaned_data[name] = self.cleaned_data.get(name) or []
            setattr(self.instance, name, self.cleaned_data[name])


class PictureForm(forms.Form):
    layout = forms.ChoiceField(label=_("It shows"), choices=Layout.choices)
    file = forms.FileField(
        label=_("Picture"),
        help_text=_("A photo of paper or a picture from CAD: JPEG, PNG or HEIC."),
        widget=forms.FileInput(attrs={"accept": "image/*,.heic"}),
    )


class LineForm(ServiceForm[PlanLine]):
    code = forms.ChoiceField(label=_("From the rate book"), required=False)

    class Meta:
        model = PlanLine
        fields = ["code", "work", "unit", "quantity", "unit_price", "working"]
        widgets = {"working": lines(1)}
        help_texts = {
            "unit_price": _("If empty, the rate book’s."),
            "working": _("How the quantity was measured, such as “60 × 2 × 1.5”."),
        }

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        line, plan = self.instance, self.instance.plan
        regional = plan.office.regional
        offers = {
            code: f"{rate.work} · {money_text(rate.unit_price, regional)}/{rate.unit}"
            for code, rate in Rate.objects.book(plan.office, plan.fiscal_year).items()
        }
        code: Any = self.fields["code"]
        known = sorted(({line.code: line.code} | offers).items(), key=lambda pair: pair[1])
        code.choices = [("", _("Another work")), *(pair for pair in known if pair[0])]
        self.fields["work"].required = False
        if line.pk:
            self.initial["quantity"] = Decimal(plain_number(line.quantity))
        if line.design_id:
            for name in ("code", "unit", "quantity", "working"):
                self.fields[name].disabled = True


class DesignForm(forms.Form):
    calculation = forms.ModelChoiceField(Calculation.objects.none(), label=_("Saved calculation"))
    from_m = StationField(label=_("Starts at"))

    def __init__(self, site: Site, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["calculation"]
        field.queryset, field.empty_label = site.calculations.filter(has_quantities=True), None
        field.label_from_instance = lambda each: f"{each} · {each.result.length_m:g} m"
        self.initial["from_m"] = site.from_m


class ApprovalForm(forms.Form):
    seen_total = forms.DecimalField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Why is it approved all the same?"), max_length=500, widget=lines(2)
    )

    def __init__(self, *, needs_reason: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not needs_reason:
            del self.fields["reason"]


class RepricingForm(forms.Form):
    fiscal_year = forms.TypedChoiceField(label=_("Rates of fiscal year"), coerce=int)

    def __init__(self, plan: Plan, years: list[int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["fiscal_year"]
        field.choices = [(year, fiscal_year_text(year, plan.office.regional)) for year in years]
