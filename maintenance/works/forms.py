"""Forms of work orders and dams."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import escape
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.calendars import fiscal_year_text
from common.money import MAX_DIGITS, money_text, plain_number
from common.pages.forms import DateInput, PlainNumber, ServiceForm, lines, plain_numbers
from common.tables.units import is_same_unit
from design.rates.book import book_of
from design.rates.fields import FiscalYearField
from design.rates.names import unit_name
from inventory.choices import Ground, Role
from inventory.fields import StationField
from inventory.models import Countermeasure, Person, Road
from inventory.parts import Part
from inventory.photos.forms import PhotoForm
from maintenance.models import Dam, DamFill, RegisterChange, WorkItem, WorkOrder
from maintenance.works.choices import PhotoStage


class OrderForm(ServiceForm[WorkOrder]):
    from_m = StationField(label=_("From station"))
    until_m = StationField(label=_("Until station"), required=False)
    fiscal_year = FiscalYearField(
        label=_("Fiscal year"), required=False, help_text=_("Leave it empty for the present one.")
    )

    class Meta:
        model = WorkOrder
        fields = [
            *["title", "road", "from_m", "until_m", "kind", "notes", "crew", "due"],
            *["fiscal_year", "own_estimate", "actual_cost"],
        ]
        widgets = {
            "notes": lines(3),
            "due": DateInput(),
            **plain_numbers("own_estimate", "actual_cost"),
        }

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        order = self.instance
        self.offer("road", Road.objects.visible_to(person, Role.ENGINEER).defer("centre_line"))
        if order.site:
            del self.fields["from_m"], self.fields["until_m"]
        if order.site or order.pk:
            del self.fields["road"]
        if order.pk:
            self.initial["fiscal_year"] = fiscal_year_text(order.fiscal_year, order.office.regional)
        if not order.pk or order.has_contract:
            del self.fields["actual_cost"]


def reason_field() -> forms.CharField:
    return forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=500,
        widget=lines(2),
        help_text=_("Needed past the estimate or the programme’s money, and for a new item."),
    )


class IssueForm(forms.Form):
    crew = forms.CharField(label=_("Crew or contractor"), max_length=150)
    due = forms.DateField(label=_("Due"), widget=DateInput())
    reason = reason_field()


class FinishForm(forms.Form):
    ordered_on = forms.DateField(
        label=_("Ordered on"),
        required=False,
        widget=DateInput(),
        help_text=_("Correct it if the order was entered late."),
    )
    done_on = forms.DateField(label=_("Done on"), widget=DateInput())
    actual_cost = forms.DecimalField(
        label=_("Actual cost"),
        required=False,
        min_value=0,
        max_digits=MAX_DIGITS,
        decimal_places=2,
        widget=PlainNumber,
        help_text=_("It can be entered later, up to the verification."),
    )

    def __init__(self, order: WorkOrder, **kwargs: Any) -> None:
        initial = {"done_on": order.office.regional.today(), "actual_cost": order.actual_cost}
        super().__init__(initial=initial | {"ordered_on": order.ordered_on}, **kwargs)
        typed = order.items.exclude(quantity=None).filter(measurements=None)
        self.items = [] if order.has_contract else list(typed.select_related("site"))
        if order.has_contract:
            del self.fields["actual_cost"]
        for item in self.items:
            facts = {"quantity": plain_number(item.quantity or 0), "unit": unit_name(item.unit)}
            self.fields[f"line_{item.pk}"] = forms.DecimalField(
                label=str(item) if order.site or not item.site else f"{item.site}: {item}",
                help_text=gettext("Quantity done, of %(quantity)s %(unit)s ordered.") % facts,
                initial=item.quantity if item.done_quantity is None else item.done_quantity,
                required=False,
                min_value=0,
                max_digits=13,
                decimal_places=4,
                widget=PlainNumber,
            )
            # Help text is shown as HTML, and a unit is whatever someone typed.
            field = self.fields[f"line_{item.pk}"]
            field.help_text = escape(field.help_text)

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        quantities = {item.pk: given[f"line_{item.pk}"] for item in self.items}
        keys = ("ordered_on", "done_on", "actual_cost")
        return {key: given.get(key) for key in keys} | {"quantities": quantities}


def _offer_sites(form: ServiceForm[Any], order: WorkOrder) -> None:
    if order.site:
        del form.fields["site"]
        return
    along = order.road.sites.filter(until_m__gte=order.from_m, from_m__lte=order.until_m)
    field: Any = form.fields["site"]
    field.queryset, field.required = along, False
    field.label_from_instance = lambda site: f"{site.label} ({site.stations})"


class ItemForm(ServiceForm[WorkItem]):
    part = forms.ChoiceField(
        label=_("Part"),
        required=False,
        help_text=_("Naming the part takes its finding off the list of those with no work order."),
    )
    rate = forms.ChoiceField(
        label=_("Or take the price from the rate book"),
        required=False,
    )
    reason = reason_field()
    field_order = ["work", "site", "part", "quantity", "unit", "unit_price", "rate"]

    class Meta:
        model = WorkItem
        fields = ["work", "site", "part", "quantity", "unit", "unit_price", "contract_rate"]
        widgets = {"work": lines(2), **plain_numbers("quantity", "unit_price", "contract_rate")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        order = self.instance.order
        _offer_sites(self, order)
        sites = [order.site] if order.site else self.fields["site"].queryset  # type: ignore[attr-defined]
        built = Countermeasure.objects.filter(site__in=sites).values_list("kind", "number")
        parts = [*sorted({Part(*each) for each in built}), *map(Part, Ground.values)]
        self.book = book_of(order.office, order.fiscal_year)
        regional = order.office.regional
        choices = {
            "part": [(part.key, part.label) for part in parts],
            "rate": [
                (
                    code,
                    f"{rate.shown_work}: {money_text(rate.unit_price, regional)} / "
                    + unit_name(rate.unit),
                )
                for code, rate in self.book.items()
            ],
        }
        for name, offered in choices.items():
            self.fields[name].choices = [("", "–"), *offered]  # type: ignore[attr-defined]
        if not self.book:
            del self.fields["rate"]
        if self.instance.pk or not order.has_contract:
            del self.fields["contract_rate"]
        if not order.has_contract:
            del self.fields["reason"]

    @property
    def changes(self) -> dict[str, Any]:
        return super().changes | {"reason": self.cleaned_data.get("reason", "")}

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if rate := self.book.get(given.get("rate", "")):
            if given.get("unit") and not is_same_unit(given["unit"], rate.unit):
                message = gettext("That price is per %(unit)s, and this line has another unit.")
                raise ValidationError({"rate": message % {"unit": rate.unit}})
            given |= {"unit": rate.unit, "unit_price": rate.unit_price}
        return given


class ChangeForm(ServiceForm[RegisterChange]):
    class Meta:
        model = RegisterChange
        fields = ["action", "countermeasure", "kind", "site", "length_m", "height_m", "width_m"]
        fields += ["details"]
        labels = {
            "countermeasure": _("Which, if extended or removed"),
            "kind": _("What, if newly built"),
        }

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        order = self.instance.order
        _offer_sites(self, order)
        sites = [order.site] if order.site else self.fields["site"].queryset  # type: ignore[attr-defined]
        field: Any = self.fields["countermeasure"]
        standing = Countermeasure.objects.filter(site__in=sites, removed_on=None)
        field.queryset = standing.select_related("site")
        field.label_from_instance = lambda each: f"{each.site}: {each} {each.dimensions}"


class WorkPhotoForm(PhotoForm):
    stage = forms.ChoiceField(label=_("Before or after the work"), choices=PhotoStage.choices)


class DamForm(ServiceForm[Dam]):
    class Meta:
        model = Dam
        fields = ["capacity_m3", "distance_m"]
        widgets = plain_numbers(*fields)


class FillForm(ServiceForm[DamFill]):
    class Meta:
        model = DamFill
        fields = ["date", "percent", "note"]
        widgets = {"date": DateInput()}
