"""The `estimates` table. A site's rows are one approved plan, which loads whole or not at all."""

from collections import defaultdict
from dataclasses import replace
from functools import cache

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.columns import Column, Number, Words
from common.tables.reading import Row
from common.tables.values import parse_number
from common.tables.writing import Export
from design.models import CostSettings, PlanLine
from design.plans.bills import PLAIN, SCALED, Bill
from design.plans.services.imports import PlanImport, imported_line
from design.rates.files import prices
from inventory.loading import columns
from inventory.loading.kinds import Kind, Load, Scope
from inventory.loading.options import RoadOption
from inventory.loading.site_numbers import find_sites
from inventory.loading.tables import TableLoader
from inventory.models import Site

_LUMP = dict.fromkeys(["ls", "l.s", "l.s.", "l/s", "ps", "p.s.", "lump sum"], "")
COLUMNS = [
    columns.ROAD,
    columns.SITE,
    prices.WORK,
    prices.UNIT,
    Column(
        "quantity",
        is_required=True,
        also=["total quantity", "total qty", "qty", "qnty", "परिमाण", "मात्रा"],
        type=Number(_LUMP, keeps_percent=True),
    ),
    replace(prices.UNIT_PRICE, type=Number(_LUMP, keeps_percent=True)),
    Column(
        "includes_add_ons",
        type=Words([("yes", "true"), ("no", "false")], {"yes": ["y", "1"], "no": ["n", "0"]}),
    ),
    Column(
        "amount",
        also=[
            "total amount",
            "total cost",
            "total price",
            "cost",
            "total",
            "रकम",
            "जम्मा रकम",
            "जम्मा",
        ],
        type=Number(),
        unit="money",
        is_extra=True,
    ),
    Column("nos", also=["times", "संख्या"], type=Number(_LUMP), is_extra=True),
    prices.PER,
    columns.LOCATION,
]


class EstimateOptions(RoadOption):
    includes_add_ons = forms.BooleanField(
        label=gettext_lazy("The prices already include the add-ons"),
        required=False,
        help_text=gettext_lazy("Otherwise the office’s contingency and taxes are added."),
    )


class EstimateLoader(TableLoader):
    columns = COLUMNS
    is_of_one_site = True

    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.plans = PlanImport(self.actor, self.scope.roads.values())
        self.report.overwritten = self.plans.replaced
        self.lines: dict[Site, list[tuple[Row, PlanLine]]] = defaultdict(list)
        self.includes_add_ons: dict[Site, bool] = {}
        self.spoilt: set[Site] = set()
        self.included = prices.ALL if self.scope.options.get("includes_add_ons") else ""
        self.add_ons = cache(lambda office: CostSettings.of(office).add_ons)

    def ask(self) -> None:
        if not self.included and "includes_add_ons" not in self.table.headings:
            self.included = prices.ask_what_prices_include(self)
        prices.set_sections_aside(self)
        if self.included:
            prices.settle_add_ons(self, self.included)
        find_sites(self)
        Bill(self.table, self.load.answers).read()

    def check(self, row: Row) -> None:
        site = self.site_of(row)
        price = row.required("unit_price", parse_number)
        if self.included == prices.VAT:
            price = prices.bare_price(price, prices.VAT, self.add_ons(site.office))
        line = imported_line(
            row.required("work", str),
            row.optional("unit", str) or "",
            row.required("quantity", parse_number),
            price,
        )
        is_included = self.included == prices.ALL
        is_included |= row.optional("includes_add_ons", str) == "yes"
        if self.includes_add_ons.setdefault(site, is_included) != is_included:
            raise ValidationError({"includes_add_ons": _("The site’s rows must all say the same.")})
        self.lines[site].append((row, line))

    def refuse(self, row: Row, error: ValidationError) -> None:
        super().refuse(row, error)
        try:
            self.spoilt.add(self.site_of(row))
        except ValidationError:
            if not row.cells.get("s_no"):  # It may be a line of the site above it.
                self.spoilt.update(list(self.lines)[-1:])

    def finish(self) -> None:
        for site, rows in self.lines.items():
            if site in self.spoilt:
                note = _("The whole estimate of %(site)s is left out, because a line of it is bad.")
                self.report.notes.append(note % {"site": site})
                continue
            lines = [line for _row, line in rows]
            try:
                outcome = self.plans.add(site, lines, includes_add_ons=self.includes_add_ons[site])
            except ValidationError as error:
                self.refuse(rows[0][0], error)
            else:
                self.report.counts[outcome] += 1
        note = _("%(site)s keeps its signed plan as the current one. The estimate is beside it.")
        self.report.notes += [note % {"site": site} for site in self.plans.kept_aside]

    def save(self) -> None:
        self.plans.save(self.reason)


def export_estimates(scope: Scope) -> Export:
    lines = PlanLine.objects.filter(plan__is_current=True, plan__site__in=scope.sites())
    site = ["plan__site__road__code", "plan__site__s_no"]
    values = lines.order_by(*site, "pk").values_list(
        *site, "work", "unit", "quantity", "unit_price", "plan__includes_add_ons"
    )
    rows = (
        [road, s_no, work, unit, float(quantity), price, "yes" if is_included else "no"]
        for road, s_no, work, unit, quantity, price, is_included in values.iterator(2000)
    )
    return Export("estimates", [column.name for column in COLUMNS if not column.is_extra], rows)


KIND = Kind(
    name="estimates",
    label=gettext_lazy("Estimates (sheet 3)"),
    columns=COLUMNS,
    load=EstimateLoader.run,
    load_options=EstimateOptions,
    questions=prices.QUESTIONS | {"amounts": [PLAIN, SCALED]},
    export=export_estimates,
    export_options=RoadOption,
)
