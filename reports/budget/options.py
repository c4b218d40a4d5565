"""What a programme can be asked for, by flag, by address or over the API."""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.money import MAX_DIGITS, round_money
from common.tables.units import MONEY, factor, split_unit
from common.tables.values import POINT, parse_number, readings
from inventory.loading.options import RoadOption
from inventory.models import Office
from reports.budget.outcome import MOST_YEARS, ZERO, Terms
from reports.rendering.options import FiscalYearField, checked_fiscal_year


class AmountField(forms.CharField):
    """Money as it is typed: `5000000`, `50,00,000`, `Rs 50 lakh`, `1.5 crore`."""

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def clean(self, value: Any) -> Any:
        if not (text := super().clean(value)):
            return None
        number, unit = split_unit(text)
        size = factor(unit or MONEY, MONEY)
        if size is None:
            raise ValidationError(_("“%(text)s” is not an amount of money.") % {"text": text})
        amount = parse_number(number, "" if unit else POINT) * size
        if size == 1 and POINT not in readings(number):
            message = _("The commas of “%(text)s” are misplaced. Write 5,000 or 50,000, or 50.5.")
            raise ValidationError(message % {"text": text})
        if not 0 <= amount < 10 ** (MAX_DIGITS - 2) or amount != round_money(amount):
            message = _("“%(text)s” is below zero, too large, or has more than two decimals.")
            raise ValidationError(message % {"text": text})
        return round_money(amount)


class Repeated(forms.TextInput):
    """The same name, given several times, such as once for each year."""

    allow_multiple_selected = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Any]:
        given = data.getlist(name) if isinstance(data, QueryDict) else data.get(name)
        return given if isinstance(given, list) else [given]


class YearlyAmountsField(AmountField):
    """An empty year is None, and those at the end are dropped."""

    widget = Repeated

    def clean(self, value: Any) -> list[Decimal | None]:
        amounts = [AmountField.clean(self, each) for each in value]
        while amounts and amounts[-1] is None:
            amounts.pop()
        if len(amounts) > MOST_YEARS:
            raise ValidationError(_("A programme has up to %(most)d years.") % {"most": MOST_YEARS})
        return amounts


def _percent(label: Any) -> forms.DecimalField:
    return forms.DecimalField(
        label=label, required=False, min_value=0, max_value=90, decimal_places=2
    )


class ProgrammeOptions(RoadOption):
    fiscal_year = FiscalYearField(label=gettext_lazy("First fiscal year"))
    budget = YearlyAmountsField(
        label=gettext_lazy("Budget"), help_text=gettext_lazy("Once for each year.")
    )
    commitment = YearlyAmountsField(
        label=gettext_lazy("Commitments"),
        help_text=gettext_lazy("Once for each year: what is owed beyond the work orders."),
    )
    reserve = _percent(gettext_lazy("Emergency reserve (% of each budget)"))
    escalation = _percent(gettext_lazy("Price escalation (% a year)"))
    routine_budget = AmountField(label=gettext_lazy("Budget for routine maintenance"))
    saved = forms.UUIDField(label=gettext_lazy("The UUID of a saved programme"), required=False)

    def clean(self) -> None:
        given = self.cleaned_data
        if None in (budgets := given.get("budget", [])):
            self.add_error("budget", _("A year is empty. Write 0 for a year with no money."))
        elif budgets and given.get("saved"):
            self.add_error("budget", _("A saved programme has its own budget."))
        elif "budget" in given and len(given.get("commitment", [])) > len(budgets):
            self.add_error("commitment", _("There is a commitment in a year with no budget."))


def terms_of(office: Office, options: dict[str, Any]) -> Terms:
    """Build a programme's terms. From clean `ProgrammeOptions`."""
    return Terms(
        first_year=checked_fiscal_year(office, options["fiscal_year"]),
        budgets=options["budget"],
        commitments=[amount or ZERO for amount in options["commitment"]],
        reserve_percent=options["reserve"] or 0,
        escalation_percent=options["escalation"] or 0,
        routine_budget=options["routine_budget"],
    )
