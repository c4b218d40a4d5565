"""An estimate as one workbook, whose formulas run from prices and dimensions to the total."""

from decimal import Decimal

from django.utils.translation import gettext as _

from common.money_words import money_in_words
from common.tables.workbook_writer import Workbook
from design.calculations.models import Verdict
from design.models import CostSettings, Plan, PlanLine
from design.plans.abstract import Item, abstract_of, item_key, merged
from design.plans.review import printed_findings
from design.plans.sheets import lines_of
from design.plans.workbooks.bidders import add_bill_of_quantities
from design.plans.workbooks.forms import HEADING_ROW, Figure, FormSheet, money, quoted
from design.rates.analyses import Analysis, Input, ResourceKind
from design.rates.headings import with_defaults
from design.rates.names import unit_name
from inventory.stations import stretch_text


def estimate_workbook(plan: Plan) -> bytes:
    writer = _Writer(plan)
    with writer.book:
        writer.write(lines_of(plan, plan.designs.select_related("calculation")))
    return writer.content()


def _cautions(plan: Plan) -> list[str]:
    cautions = [plan.get_status_display()]
    if plan.unpriced_lines:
        cautions.append(_("incomplete: a rate is missing"))
    if plan.lines.filter(has_made_up_price=True).exists():
        cautions.append(_("Some unit prices are made-up starter prices."))
    findings = printed_findings(plan)
    if findings is None and plan.designs.exists():
        cautions.append(_("This plan was approved before the present checks."))
        if plan.designs.filter(calculation__passes=False).exists():
            cautions.append(_("A design fails its checks"))
    for each in findings or []:
        cautions.append(
            f"{each.name}: {Verdict(each.verdict).label if each.verdict else _('No verdict')}"
        )
    return cautions


class _Writer(Workbook):
    def __init__(self, plan: Plan) -> None:
        super().__init__(in_memory=True)
        heading = plan.signed.heading
        self.plan, self.regional = plan, heading.regional
        self.headings = with_defaults(CostSettings.of(plan.office).headings)
        self.place = f"{heading.code}: {plan.title}. {heading.road}, "
        self.place += stretch_text(heading.from_m, heading.until_m)
        self.price_rows: dict[object, int] = {}

    def _sheet(
        self, name: str, title: str, columns: list[tuple[str, int]], figures: str, note: str = ""
    ) -> FormSheet:
        title = " · ".join(filter(None, [self.headings["letterhead"], title]))
        return FormSheet(self, name, self.regional, [title, self.place, note], columns, figures)

    def _columns(self, **widths: int) -> list[tuple[str, int]]:
        currency = f" ({self.regional.currency})"
        return [
            (self.headings[key] + currency * (key in ("rate", "amount")), width)
            for key, width in widths.items()
        ]

    def write(self, lines: list[PlanLine]) -> None:
        items, headings = abstract_of(lines), self.headings
        columns = self._columns(item=6, work=52, unit=9, quantity=12, rate=16, amount=20, clause=14)
        cautions = "; ".join(_cautions(self.plan))
        self.abstract = self._sheet("Estimate", headings["abstract"], columns, "DEF", cautions)
        columns = self._columns(item=6, work=46, number=8, length=10, breadth=10, height=10)
        columns += self._columns(quantity=12, unit=9, remarks=50)
        self.quantities = self._sheet(_("Quantities"), headings["quantities"], columns, "CDEFG")
        if any(item.analysis for item in items):
            self._add_analysis_sheets()
        rows: dict[object, list[str]] = {}
        for number, item in enumerate(items, 1):
            cell = self.abstract.at(f"D{self._add_item(number, item)}")
            rows.setdefault(item_key(item.first), []).append(cell)
        self._add_totals()
        sums = ["=" + "+".join(cells) for cells in rows.values()]
        add_bill_of_quantities(self, merged(lines), headings, self.regional, self.place, sums)

    def _add_analysis_sheets(self) -> None:
        columns = self._columns(item=6, work=46, unit=9, quantity=12, rate=16, amount=20)
        note = _("Only the rate is rounded, so the lines may seem a paisa out.")
        self.analyses = self._sheet(
            _("Rate analysis"), self.headings["analyses"], columns, "DEF", note
        )
        columns = [(_("Resource"), 40), (_("Kind"), 14), *self._columns(unit=9)]
        columns += [(_("Price"), 16), (_("Haulage"), 16)]
        note = _("Change a price here, and the rates and the total follow.")
        self.prices = self._sheet(_("Prices"), _("Prices"), columns, "DE", note)

    def _add_item(self, number: int, item: Item) -> int:
        first, last = self._add_details(number, item)
        at, price = self.abstract.row + 1, item.first.unit_price
        formula = self._add_analysis(number, item, item.analysis) if item.analysis else ""
        each = self.quantities.at(f"G{first}:G{last}")
        amount = f"=IF(ISNUMBER(E{at}),SUMPRODUCT(ROUND({each}*E{at},2)),E{at})"
        return self.abstract.add(
            *(number, item.work, unit_name(item.first.unit)),
            Figure(item.quantity, f"={self.quantities.at(f'G{last + 1}')}"),
            money(_("No rate") if price is None else price, formula),
            money(_("No rate") if item.amount is None else item.amount, amount),
            item.clause,
        )

    def _add_details(self, number: int, item: Item) -> tuple[int, int]:
        """List an item's lines and their sum. Returns the first and the last line's rows."""
        sheet = self.quantities
        first = sheet.add(number, item.work, bold=True) + 1
        for detail in item.details:
            at, line = sheet.row + 1, detail.line
            formula = f"=ROUND(PRODUCT(C{at}:F{at}),{detail.places})"
            quantity = Figure(line.quantity, formula if any(detail.dimensions) else "")
            name = line.shown_work.removeprefix(f"{item.work}: ")
            sheet.add(None, name, *detail.dimensions, quantity, None, line.working)
        last = sheet.row
        total = Figure(item.quantity, f"=SUM(G{first}:G{last})")
        sheet.add(None, _("Total"), *[None] * 4, total, unit_name(item.first.unit), bold=True)
        return first, last

    def _price_of(self, each: Input) -> Figure:
        """Refer to a resource's one row of prices, which is added when it is first needed."""
        key = each.resource, each.unit, each.price, each.haulage
        if key not in self.price_rows:
            named = each.resource, str(each.kind.label), unit_name(each.unit)
            self.price_rows[key] = self.prices.add(*named, money(each.price), money(each.haulage))
        row = self.price_rows[key]
        return money(each.price + each.haulage, f"=SUM({self.prices.at(f'D{row}:E{row}')})")

    def _add_analysis(self, number: int, item: Item, analysis: Analysis) -> str:
        """Write an item's analysis, and return the formula that takes its rate."""
        sheet, labour = self.analyses, []
        head = sheet.add(number, item.work, unit_name(item.first.unit), analysis.per, bold=True)
        for each in analysis.inputs:
            at = sheet.row + 1
            amount = money(each.amount, f"=D{at}*E{at}")
            sheet.add(
                None,
                each.resource,
                unit_name(each.unit),
                each.quantity,
                self._price_of(each),
                amount,
            )
            labour += [f"F{at}"] * (each.kind == ResourceKind.LABOUR)
        tools = money(analysis.tools, f"=({'+'.join(labour) or 0})*D{sheet.row + 1}/100")
        sheet.add(None, _("Small tools, on the labour"), "%", analysis.tools_percent, None, tools)
        direct = money(analysis.direct, f"=SUM(F{head + 1}:F{sheet.row})")
        at = sheet.add(None, _("Direct cost"), None, None, None, direct)
        overhead = money(analysis.overhead, f"=F{at}*D{at + 1}/100")
        sheet.add(None, _("Contractor’s overhead"), "%", analysis.overhead_percent, None, overhead)
        rate = money(analysis.rate, f"=ROUND((F{at}+F{at + 1})/D{head},2)")
        label = _("Rate for 1 %(unit)s") % {"unit": unit_name(item.first.unit)}
        return f"={sheet.at(f'F{sheet.add(None, label, None, None, None, rate, bold=True)}')}"

    def _add_totals(self) -> None:
        sheet, estimate = self.abstract, self.plan.estimate
        label = _("Works") if estimate.stages else _("Total Cost")
        self._add_sum(label, HEADING_ROW + 1, estimate.works)
        for stage in estimate.stages:
            base = sheet.row
            for charge in stage.charges:
                amount = money(charge.amount, f"=ROUND(F{base}*D{sheet.row + 1}/100,2)")
                sheet.add(None, charge.name, "%", charge.percent, None, amount)
            label = _("Total Cost") if stage is estimate.stages[-1] else _("Subtotal")
            self._add_sum(label, base, stage.subtotal)
        words = money_in_words(estimate.total, self.regional)
        outdated = quoted(_("The total has changed. Write it in words again."))
        is_same = f"ABS(F{sheet.row}-{estimate.total})<0.005"
        sheet.add_line(words, f"=IF({is_same},{quoted(words)},{outdated})")

    def _add_sum(self, label: str, first_row: int, amount: Decimal) -> None:
        last = self.abstract.row
        total = money(amount, f"=SUM(F{first_row}:F{last})" if last >= first_row else "=0")
        self.abstract.add(None, label, None, None, None, total, bold=True)
