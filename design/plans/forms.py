"""Forms of plans."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.calendars import fiscal_year_text, western_text
from common.money import money_text, plain_number
from common.pages.forms import DateInput, ServiceForm, lines, plain_numbers
from design.models import Calculation, Plan, PlanDesign, PlanLine, Sanction
from design.plans import effects
from design.plans.models import EFFECT_FIELDS, Layout
from design.plans.sheets import lines_of
from design.rates.book import book_of
from design.rates.dimensions import DIMENSIONS
from design.rates.names import unit_name
from inventory.choices import Condition
from inventory.fields import StationField
from inventory.models import Site
from inventory.stations import station_text


class PlanForm(ServiceForm[Plan]):
    class Meta:
        model = Plan
        fields = ["title", "includes_add_ons", "notes"]
        widgets = {"notes": lines(3)}


class EffectForm(ServiceForm[Plan]):
    """What a plan achieves. It opens on a suggestion, and never on a condition by default."""

    resulting_condition = forms.TypedChoiceField(
        label=_("Condition after the works"),
        choices=Condition.choices,
        coerce=int,
        empty_value=None,
        required=False,
    )

    class Meta:
        model = Plan
        fields = EFFECT_FIELDS
        widgets = plain_numbers("yearly_upkeep")

    def __init__(self, works: effects.Works | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        plan, field = self.instance, self.fields["resulting_condition"]
        conditions = [(number, f"{number} {label}") for number, label in Condition.choices]
        field.widget.choices = [("", gettext("Not stated")), *conditions]
        self.basis = gettext("The programme weighs the plan by these.")
        if plan.is_condition_assumed:
            self.initial["resulting_condition"] = None
        suggested = {}
        if works:
            suggested = works.values(plan)
        elif not plan.states_effect:
            designs = plan.designs.select_related("calculation")
            if works := effects.main_works(lines_of(plan, designs)):
                stated = {name: value for name, value in self.initial.items() if value is not None}
                suggested = works.values(plan) | stated
        if works:
            self.initial.update(suggested)
            suggestion = gettext("They are suggested for: %(works)s. Change what does not fit.")
            self.basis = f"{self.basis} {suggestion % {'works': works.label}}"

    def clean(self) -> None:
        given = self.cleaned_data
        if "resulting_condition" in given and given["resulting_condition"] is None:
            del given["resulting_condition"]
            if any(value is not None for value in given.values()):
                self.add_error("resulting_condition", gettext("Say which condition it leaves."))


class SketchForm(ServiceForm[Plan]):
    class Meta:
        model = Plan
        fields = ["plan_sketch", "section_sketch"]
        widgets = {"plan_sketch": forms.HiddenInput, "section_sketch": forms.HiddenInput}

    def clean(self) -> None:
        for name in self.fields:
            self.cleaned_data[name] = self.cleaned_data.get(name) or []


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
        fields = ["code", "work", "unit", "quantity", "unit_price", *DIMENSIONS]
        fields += ["working", "clause"]
        widgets = {"working": lines(1), **plain_numbers(*DIMENSIONS)}
        help_texts = {
            "quantity": _("If empty, the product of the dimensions below."),
            "unit_price": _("If empty, the rate book’s."),
            "working": _("Where or how it was measured."),
        }

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        line, plan = self.instance, self.instance.plan
        regional = plan.office.regional
        offers = {
            code: f"{rate.shown_work} · {money_text(rate.unit_price, regional)}/"
            + unit_name(rate.unit)
            for code, rate in book_of(plan.office, plan.fiscal_year).items()
        }
        code: Any = self.fields["code"]
        known = sorted(({line.code: line.code} | offers).items(), key=lambda pair: pair[1])
        code.choices = [("", _("Another work")), *(pair for pair in known if pair[0])]
        self.fields["work"].required = self.fields["quantity"].required = False
        if line.pk:
            self.initial["work"] = line.shown_work
            self.initial["quantity"] = Decimal(plain_number(line.quantity))
        if line.design_id:
            for name in ("code", "unit", "quantity", "working"):
                self.fields[name].disabled = True
            for name in DIMENSIONS:
                del self.fields[name]

    def brief_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("code", "work", "unit", "quantity", "unit_price")]


class SanctionForm(ServiceForm[Sanction]):
    class Meta:
        model = Sanction
        fields = ["number", "date", "authority"]
        widgets = {"date": DateInput()}


class DesignForm(forms.Form):
    calculation = forms.ModelChoiceField(Calculation.objects.none(), label=_("Saved calculation"))
    from_m = StationField(
        label=_("Starts at"), required=False, help_text=_("If empty, where it was designed for.")
    )

    def __init__(self, site: Site, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["calculation"]
        field.queryset, field.empty_label = site.calculations.filter(has_quantities=True), None
        field.label_from_instance = lambda each: (
            f"{each} · {each.result.length_m:g} m · {western_text(each.designed_on)} · "
            f"{each.get_verdict_display() or gettext('No verdict')}"
        )
        self.fields["from_m"].widget.attrs["placeholder"] = station_text(site.from_m)


class ApprovalForm(forms.Form):
    reason = forms.CharField(
        label=_("Why is it approved all the same?"), max_length=500, required=False, widget=lines(2)
    )

    as_alternative = forms.TypedChoiceField(
        label=_("Its place among the site’s plans"),
        coerce=lambda text: text == "yes",
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(
        self, plan: Plan, current: Plan | None, *, needs_reason: bool, **kwargs: Any
    ) -> None:
        """`current` is the plan that this signature would replace."""
        super().__init__(**kwargs)
        place: Any = self.fields["as_alternative"]
        if current:
            beside = gettext(
                "It is an alternative to “%(title)s”: a programme chooses between them"
            )
            place.choices = [
                ("no", gettext("It replaces “%(title)s” as the current plan") % {"title": current}),
                ("yes", beside % {"title": current}),
            ]
            place.initial = "yes" if effects.differ(plan, current) else "no"
        else:
            del self.fields["as_alternative"]
        if not needs_reason:
            del self.fields["reason"]


class RepricingForm(forms.Form):
    fiscal_year = forms.TypedChoiceField(label=_("Rates of fiscal year"), coerce=int)

    def __init__(self, plan: Plan, years: list[int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["fiscal_year"]
        field.choices = [(year, fiscal_year_text(year, plan.office.regional)) for year in years]


class SaveDesignForm(forms.Form):
    """Saves a calculation. `plan` cleans to a new plan, a draft, a design to replace, or None."""

    prefix = "save"
    use_required_attribute = False

    name = forms.CharField(label=_("Name"), max_length=120, required=False)
    site = forms.CharField(label=_("Site"), help_text=_("Its code, such as NM-7."))
    plan = forms.ChoiceField(label=_("Add it to"), required=False)
    from_m = StationField(label=_("Starts at"), required=False)
    may_overlap = forms.BooleanField(label=_("Build both"), required=False)

    def __init__(self, site: Site | None, *, has_quantities: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [("new", gettext("A new plan")), ("", gettext("No plan yet"))]
        self.places: dict[str, Plan | PlanDesign] = {"new": Plan()}
        if site:
            del self.fields["site"]
            self.fields["from_m"].widget.attrs["placeholder"] = station_text(site.from_m)
            replacing = gettext("%(plan)s, in place of %(design)s")
            for plan in site.plans.drafts().prefetch_related("designs__calculation").order_by("pk"):
                designs = {str(each.pk): each for each in plan.designs.all()}
                self.places |= {str(plan.uuid): plan, **designs}
                choices[:0] = [(str(plan.uuid), plan.title)] + [
                    (key, replacing % {"plan": plan, "design": each})
                    for key, each in designs.items()
                ]
        field: Any = self.fields["plan"]
        field.choices = choices
        self.initial.setdefault("plan", choices[0][0])
        if not has_quantities:
            del self.fields["plan"]

    @property
    def place(self) -> Plan | PlanDesign | None:
        """What is chosen, though the form may not have been sent yet."""
        return self.places.get(self["plan"].value()) if "plan" in self.fields else None

    def clean_plan(self) -> Plan | PlanDesign | None:
        return self.places.get(self.cleaned_data["plan"])
