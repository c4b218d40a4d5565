"""The `bid` file: work orders' bill of quantities, blank for a bidder and loaded with the rates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.flags import with_flag
from common.history import save_many_as
from common.money import plain_number
from common.tables.columns import Column
from common.tables.reading import Row
from common.tables.spelling import squash
from common.tables.units import is_same_unit
from common.tables.values import parse_number
from common.tables.workbook_writer import Workbook
from common.tables.writing import Export
from design.models import CostSettings
from design.plans import files as estimates
from design.plans.abstract import Item, merged
from design.plans.bills import Bill
from design.plans.workbooks.bidders import add_bill_of_quantities
from design.rates.add_ons import AddOn
from design.rates.files import prices
from design.rates.headings import with_defaults
from design.rates.names import unit_name
from inventory.choices import Role
from inventory.loading.kinds import Kind, Load, Outcome, Scope
from inventory.loading.tables import TableLoader
from inventory.models import Office
from maintenance.models import ContractSettings, WorkItem, WorkOrder
from maintenance.works.choices import WorkStatus

BILL_COLUMNS = ("work", "unit", "quantity", "unit_price", "amount", "nos", "per")
COLUMNS = [
    Column("code", also=["item code", "कोड"]),
    *(column for column in estimates.COLUMNS if column.name in BILL_COLUMNS),
    replace(prices.CLAUSE, is_extra=True),
    Column("rate_in_words", also=["in words", "दर अक्षरमा"], is_extra=True),
]
HEADING_OF = {"unit_price": "rate"}  # Where a column's name is not its heading's key.


class OrdersOption(forms.Form):
    orders = forms.CharField(
        label=gettext_lazy("Work orders"),
        required=False,
        help_text=gettext_lazy("Such as WO-3, WO-4. If empty, all that are only proposed."),
    )


class BidOptions(forms.Form):
    orders = forms.CharField(
        label=gettext_lazy("Work orders"),
        required=False,
        help_text=gettext_lazy("Those that the bid is for, such as WO-3, WO-4."),
    )
    contractor = forms.CharField(label=gettext_lazy("Contractor"), required=False, max_length=150)


def orders_named(scope: Scope) -> list[WorkOrder]:
    orders = scope.office.work_orders.with_place().order_by("number")
    names = re.findall(r"[^\s,;]+", scope.options.get("orders") or "")
    if not names:
        return list(orders.filter(status=WorkStatus.PROPOSED))
    found = []
    for name in names:
        number = re.fullmatch(r"(?i)(?:WO-?)?(\d{1,9})", name)
        if not (order := number and orders.filter(number=int(number[1])).first()):
            raise ValidationError(_("There is no work order “%(name)s”.") % {"name": name})
        found.append(order)
    return list(dict.fromkeys(found))


def _items_of(orders: Sequence[WorkOrder]) -> list[Item]:
    lines = WorkItem.objects.filter(order__in=orders).exclude(quantity=None)
    return merged(lines.order_by("order__number", "pk"))


@dataclass(frozen=True)
class BlankBill:
    office: Office
    orders: list[WorkOrder]

    def _table(self) -> Export:
        rows = (
            [item.first.code, item.work, item.first.unit, float(item.quantity), None]
            for item in _items_of(self.orders)
        )
        return Export("bid", [column.name for column in COLUMNS if not column.is_extra], rows)

    def text(self) -> str:
        return self._table().text()

    def file(self, extension: str) -> bytes:
        if extension != "xlsx":
            return self._table().file(extension)
        headings, workbook = with_defaults(CostSettings.of(self.office).headings), Workbook()
        places = [
            f"{each.code} {each.site or each.road.code} {each.stations}" for each in self.orders
        ]
        with workbook.book:
            items, place = _items_of(self.orders), f"{self.office}: {'; '.join(places)}"
            add_bill_of_quantities(workbook, items, headings, self.office.regional, place)
        return workbook.content()


class BidLoader(TableLoader):
    columns = COLUMNS

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        if not self.scope.options.get("orders"):
            raise ValidationError(with_flag(_("Say which work orders the bid is for."), "--orders"))
        self.orders = orders_named(self.scope)
        for order in self.orders:
            if order.has_contract or not order.is_open:
                message = _("%(order)s has a contract already, or is closed.")
                raise ValidationError(message % {"order": order.code})
        self.items = _items_of(self.orders)
        self.priced: set[int] = set()  # Indexes of `items`.
        self.changed: list[WorkItem] = []
        self.renamed: list[WorkOrder] = []
        self.included = prices.NOTHING
        vat = plain_number(ContractSettings.of(self.scope.office).vat_percent)
        self.add_ons: list[AddOn] = [{"stage": 1, "name": "VAT", "percent": vat}]

    def needed_columns(self) -> list[Column]:
        own = CostSettings.of(self.scope.office).headings
        return [
            replace(column, also=[own[key], *column.also]) if key in own else column
            for column in super().needed_columns()
            for key in [HEADING_OF.get(column.name, column.name)]
        ]

    def ask(self) -> None:
        if prices.speaks_of_vat(self.table, "unit_price", unless_without=True):
            self.included = prices.ask_what_prices_include(self)
        prices.set_sections_aside(self)
        prices.settle_add_ons(self, self.included)
        Bill(self.table, self.load.answers).read()

    def _find(self, row: Row) -> int:
        code, work = row.cells.get("code", "").lower(), squash(row.required("work", str))
        unit = row.optional("unit", str) or ""
        alike = [i for i, item in enumerate(self.items) if code and item.first.code == code] or [
            i
            for i, item in enumerate(self.items)
            if work in map(squash, [item.work, *(line.work for line in item.lines)])
        ]
        if not alike:
            raise ValidationError({"work": _("These work orders have no such line.")})
        for index in alike:
            if is_same_unit(self.items[index].first.unit, unit):
                return index
        message = _("This is in %(given)s, but the line is measured in %(unit)s.")
        units = {"given": unit or "–", "unit": unit_name(self.items[alike[0]].first.unit)}
        raise ValidationError({"unit": message % units})

    def check(self, row: Row) -> Outcome:
        item = self.items[index := self._find(row)]
        self.once(index, row, item.work)
        rate = prices.bare_price(
            row.required("unit_price", parse_number), self.included, self.add_ons
        )
        quantity = row.required("quantity", parse_number)
        if abs(quantity - item.quantity) > Decimal("0.01"):
            message = _("“%(work)s”: the bid is for %(bid)s, and the work orders have %(ours)s.")
            facts = {"bid": plain_number(quantity), "ours": plain_number(item.quantity)}
            self.report.warn([message % (facts | {"work": item.work})])
        former, changed = item.first.bid_rate, [e for e in item.lines if e.bid_rate != rate]
        for line in changed:
            line.bid_rate = rate
            line.clean_fields(exclude=["order", "site"])
        self.priced.add(index)
        self.changed += changed
        self.report.pin(rate, [line.pk for line in item.lines])
        if not changed:
            return Outcome.UNCHANGED
        self.change = f"{former} → {rate}" if former is not None else ""
        return Outcome.NEW if former is None else Outcome.CHANGED

    def finish(self) -> None:
        """A line that this bid leaves out loses the rate of any earlier bid."""
        lacking = [item for index, item in enumerate(self.items) if index not in self.priced]
        if lacking:
            names = "; ".join(item.work for item in lacking)
            self.report.warn([_("The bid has no rate for: %(works)s.") % {"works": names}])
        for line in (line for item in lacking for line in item.lines if line.bid_rate is not None):
            line.bid_rate = None
            self.changed.append(line)
        if contractor := self.scope.options.get("contractor"):
            self.renamed = [order for order in self.orders if order.crew != contractor]
        for order in self.renamed:
            order.crew = contractor or ""
        self.report.overwritten = [*self.changed, *self.renamed]

    def save(self) -> None:
        save_many_as(self.changed, self.actor, self.reason, fields=["bid_rate"])
        save_many_as(self.renamed, self.actor, self.reason, fields=["crew"])


KIND = Kind(
    name="bid",
    label=gettext_lazy("Bill of quantities, for a bid"),
    columns=COLUMNS,
    load=BidLoader.run,
    load_role=Role.ENGINEER,
    load_options=BidOptions,
    questions=estimates.KIND.questions,
    export=lambda scope: BlankBill(scope.office, orders_named(scope)),
    export_options=OrdersOption,
)
