"""The `rates` table: one fiscal year of one office's rate book."""

from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext_lazy

from common.history import save_many_as
from common.tables.columns import Column
from common.tables.reading import Row
from common.tables.serials import check_namesake
from common.tables.units import is_same_unit
from common.tables.values import parse_number
from common.tables.writing import Export
from design.models import CostSettings, Rate
from design.rates.book import book_of
from design.rates.files import prices
from design.rates.files.years import YearLoader, YearOption
from design.rates.services import prepare_rate
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Scope

CODE = Column(
    "code",
    is_required=True,
    also=[
        *["item code", "rate code", "item no", "ref", "कोड", "संकेत"],
        *["s no", "sn", "सि नं", "क्र सं"],
    ],
)
COLUMNS = [
    CODE,
    prices.WORK,
    columns.required(prices.UNIT),
    prices.UNIT_PRICE,
    prices.PER,
    replace(prices.CLAUSE, is_extra=True),
]
FIELDS = ["work", "unit", "unit_price", "clause"]


class RateLoader(YearLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.changed: list[Rate] = []
        self.report.overwritten = self.changed
        self.add_ons = CostSettings.of(self.office).add_ons
        self.included = prices.NOTHING

    def ask(self) -> None:
        self.included = prices.ask_what_prices_include(self)
        prices.set_sections_aside(self)
        super().ask()

    @cached_property
    def book(self) -> dict[str, Rate]:
        return book_of(self.office, self.year)

    @cached_property
    def typed(self) -> dict[str, Rate]:
        return Rate.objects.typed(self.office, self.year)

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
        saved = self.book.get(rate.code.strip().lower())
        rate.clause = row.optional("clause", str) or (saved.clause if saved else "")
        prepare_rate(rate)
        self.once(rate.code, row, rate.code)
        check_namesake(self.table, row, saved.work if saved else "", rate.work)
        if saved and all(getattr(saved, field) == getattr(rate, field) for field in FIELDS):
            return Outcome.UNCHANGED
        if (typed := self.typed.get(rate.code)) and typed.fiscal_year == self.year:
            rate.pk = typed.pk
        self.report.pin(self.year, rate.unit_price)
        if saved:
            self.change = f"{saved.unit_price} → {rate.unit_price}"
        self.changed.append(rate)
        return Outcome.CHANGED if saved else Outcome.NEW

    def save(self) -> None:
        save_many_as(self.changed, self.actor, self.reason, fields=[*FIELDS, "is_made_up"])


def export_rates(scope: Scope) -> Export:
    book = book_of(scope.office, scope.options.get("fiscal_year"))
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
