"""The `prices` table: what labour, materials and equipment cost in one fiscal year."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.history import save_many_as
from common.tables.columns import Column, Number, Words
from common.tables.reading import Row
from common.tables.units import is_same_unit
from common.tables.values import parse_number
from common.tables.writing import Export
from design.models import CostSettings, Price
from design.rates.analyses import ResourceKind, resource_key
from design.rates.book import prices_in
from design.rates.files import prices
from design.rates.files.years import YearLoader, YearOption
from design.rates.models import this_fiscal_year
from design.rates.norms.services import RateChange, prepare_price, rate_changes
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Outcome, Report, Scope

MOST_NOTED = 30
RESOURCE = Column(
    "resource",
    is_required=True,
    also=["resources", "resource name", "input", "inputs", "स्रोत", "साधन", "स्रोत साधन"],
)
KINDS = {
    "labour": ["labor", "manpower", "wage", "wages", "ज्याला", "कामदार", "श्रमिक", "जनशक्ति"],
    "material": ["materials", "सामग्री", "निर्माण सामग्री"],
    "equipment": ["equipments", "plant", "machine", "machinery", "उपकरण", "मेसिन", "यन्त्र"],
}
COLUMNS = [
    replace(RESOURCE, also=[*RESOURCE.also, "name", "description", "particulars", "विवरण"]),
    columns.required(prices.UNIT),
    Column(
        "kind",
        is_required=True,
        also=["type", "category", "किसिम", "प्रकार"],
        type=Words(ResourceKind.choices, KINDS),
    ),
    Column(
        "price",
        is_required=True,
        also=["rate", "unit price", "unit rate", "district rate", "wage", "दर", "दर रेट", "मूल्य"],
        type=Number(),
        unit="money",
        takes_per=True,
    ),
    Column(
        "haulage",
        also=["transport", "transportation", "carriage", "ढुवानी"],
        type=Number(),
        unit="money",
    ),
]
FIELDS = ["resource", "unit", "kind", "price", "haulage"]


def note_changes(report: Report, changes: list[RateChange]) -> None:
    """Say in a load's preview which rates it changes."""
    lines = [
        f"{each.code}: {each.before.unit_price if each.before else '–'} → "
        f"{each.after.unit_price if each.after else '–'}"
        for each in changes
    ]
    report.pin(lines)
    if lines:
        listed = "; ".join([*lines[:MOST_NOTED], *["…"] * (len(lines) > MOST_NOTED)])
        message = _("Rates that change (%(count)d): %(rates)s.")
        report.notes.append(message % {"count": len(lines), "rates": listed})


class PriceLoader(YearLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.changed: list[Price] = []
        self.report.overwritten = self.changed
        self.in_force = prices_in(self.office, self.year)
        self.every_year: dict[str, list[Price]] = defaultdict(list)
        for price in self.office.prices.all():
            self.every_year[price.key].append(price)
        self.add_ons = CostSettings.of(self.office).add_ons
        self.included = prices.NOTHING

    def ask(self) -> None:
        if prices.speaks_of_vat(self.table, "price", unless_without=True):
            self.included = prices.ask_what_prices_include(self, "price")
        prices.set_sections_aside(self, figures=["price"])
        super().ask()

    def check(self, row: Row) -> Outcome:
        unit, per = row.required("unit", str), self.table.match(row, "price").per
        if per and not is_same_unit(per, unit):
            message = _("The unit is “%(unit)s” here, but “%(other)s” in the heading.")
            raise ValidationError({"unit": message % {"unit": unit, "other": per}})
        price = Price(office=self.office, fiscal_year=self.year, unit=unit)
        price.resource, price.kind = row.required("resource", str), row.required("kind", str)
        price.price = prices.bare_price(
            row.required("price", parse_number), self.included, self.add_ons
        )
        saved = self.in_force.get(key := resource_key(price.resource))
        if "haulage" in self.table.headings:
            price.haulage = row.optional("haulage", parse_number) or Decimal(0)
        elif saved and not saved.is_made_up:
            price.haulage = saved.haulage
        prepare_price(price, self.every_year[key])
        self.once(key, row, price.resource)
        is_same = saved and all(getattr(saved, name) == getattr(price, name) for name in FIELDS)
        if saved and is_same and not saved.is_made_up:
            return Outcome.UNCHANGED
        if saved:
            price.pk = saved.pk if saved.fiscal_year == self.year else None
            self.change = f"{saved.price} → {price.price}"
        self.report.pin(self.year, price.price, price.haulage)
        self.changed.append(price)
        return Outcome.CHANGED if saved else Outcome.NEW

    def finish(self) -> None:
        note_changes(self.report, rate_changes(self.office, self.year, prices=self.changed))

    def save(self) -> None:
        save_many_as(self.changed, self.actor, self.reason, fields=[*FIELDS, "is_made_up"])


def export_prices(scope: Scope) -> Export:
    year = scope.options.get("fiscal_year") or this_fiscal_year(scope.office)
    in_force = prices_in(scope.office, year).values()
    return Export("prices", FIELDS, ([getattr(e, name) for name in FIELDS] for e in in_force))


KIND = Kind(
    name="prices",
    label=gettext_lazy("Prices of labour, materials and equipment"),
    columns=COLUMNS,
    load=PriceLoader.run,
    load_options=YearOption,
    questions=prices.QUESTIONS,
    export=export_prices,
    export_options=YearOption,
)
