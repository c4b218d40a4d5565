"""The `rates` table: one fiscal year of one office's rate book."""

import re
from contextlib import suppress
from functools import cached_property

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import save_many_as
from common.tables.body import TITLE
from common.tables.columns import Column
from common.tables.reading import Row
from common.tables.serials import check_namesake
from common.tables.spelling import plain
from common.tables.units import is_same_unit
from common.tables.values import parse_number
from common.tables.writing import Export
from design.models import CostSettings, Rate
from design.rates.fields import FiscalYearField
from design.rates.files import prices
from design.rates.models import this_fiscal_year
from design.rates.services import parse_fiscal_year, prepare_rate
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.tables import TableLoader

COLUMNS = [
    Column(
        "code",
        is_required=True,
        also=[
            "item code",
            "rate code",
            "item no",
            "ref",
            "कोड",
            "संकेत",
            "s no",
            "sn",
            "सि नं",
            "क्र सं",
        ],
    ),
    prices.WORK,
    columns.required(prices.UNIT),
    prices.UNIT_PRICE,
    prices.PER,
]
FIELDS = ["work", "unit", "unit_price"]


class YearOption(forms.Form):
    fiscal_year = FiscalYearField(
        label=gettext_lazy("Fiscal year"),
        required=False,
        help_text=gettext_lazy("The year in which it starts. If empty, the present one."),
    )


class RateLoader(TableLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.office = self.scope.office
        self.year = self.scope.options.get("fiscal_year") or this_fiscal_year(self.office)
        self.changed: list[Rate] = []
        self.report.overwritten = self.changed
        self.add_ons = CostSettings.of(self.office).add_ons
        self.included = prices.NOTHING

    def ask(self) -> None:
        self.included = prices.ask_what_prices_include(self)
        prices.set_sections_aside(self)
        if not self.scope.options.get("fiscal_year"):
            self._ask_the_year()

    def _ask_the_year(self) -> None:
        """An old rate book that says its year in a title must not become this year's."""
        titles = " ".join(plain(aside.text) for aside in self.table.asides if aside.kind == TITLE)
        for text in re.findall(r"(?<![\d/-])\d{4} ?[/-] ?\d{2,4}(?![\d/-])", titles):
            with suppress(ValidationError):
                if (year := parse_fiscal_year(text)) != self.year:
                    question = _("The file says %(text)s. Which fiscal year are its rates for?")
                    choices = {str(n): f"{n}/{(n + 1) % 100:02d}" for n in (year, self.year)}
                    self.load.answers.ask(
                        "fiscal_year", question % {"text": text}, choices, is_of_layout=False
                    )

    @cached_property
    def book(self) -> dict[str, Rate]:
        return Rate.objects.book(self.office, self.year)

    def check(self, row: Row) -> Outcome:
        price = row.required("unit_price", parse_number)
        unit, per = row.required("unit", str), prices.priced_per(self.table, row)
        rate = Rate(
            office=self.office,
            fiscal_year=self.year,
            code=row.required("code", str),
            work=row.required("work", str),
            unit=unit if not per or is_same_unit(per, unit) else per,
            unit_price=prices.bare_price(price, self.included, self.add_ons),
        )
        prepare_rate(rate)
        self.once(rate.code, row, rate.code)
        saved = self.book.get(rate.code)
        check_namesake(self.table, row, saved.work if saved else "", rate.work)
        if saved and all(getattr(saved, field) == getattr(rate, field) for field in FIELDS):
            return Outcome.UNCHANGED
        if saved and saved.fiscal_year == self.year:
            rate.pk = saved.pk
        self.report.pin(self.year, rate.unit_price)
        if saved:
            self.change = f"{saved.unit_price} → {rate.unit_price}"
        self.changed.append(rate)
        return Outcome.CHANGED if saved else Outcome.NEW

    def save(self) -> None:
        save_many_as(self.changed, self.actor, self.reason, fields=[*FIELDS, "is_made_up"])


def export_rates(scope: Scope) -> Export:
    book = Rate.objects.book(scope.office, scope.options.get("fiscal_year"))
    rows = ((rate.code, rate.work, rate.unit, rate.unit_price) for rate in book.values())
    return Export("rates", [column.name for column in COLUMNS if not column.is_extra], rows)


KIND = Kind(
    name="rates",
    label=gettext_lazy("Rate book"),
    columns=COLUMNS,
    load=RateLoader.run,
    load_options=YearOption,
    questions=prices.QUESTIONS,
    export=export_rates,
    export_options=YearOption,
)
