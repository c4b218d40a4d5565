"""The bill of quantities: items and quantities, with the rates left for a bidder."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from common.regional import Regional
from common.tables.workbook_writer import Workbook
from design.plans.abstract import Item
from design.plans.workbooks.forms import HEADING_ROW, Figure, FormSheet, money
from design.rates.names import unit_name


def add_bill_of_quantities(
    workbook: Workbook,
    items: Sequence[Item],
    headings: Mapping[str, str],
    regional: Regional,
    place: str,
    formulas: Sequence[str] = (),
) -> None:
    """Add the sheet. `formulas` say where each item's quantity comes from."""
    currency = regional.currency
    columns = [(headings["item"], 6), (_("Code"), 22), (headings["work"], 46)]
    columns += [(headings["clause"], 13), (headings["unit"], 9), (headings["quantity"], 12)]
    columns += [(f"{headings['rate']} ({currency})", 16), (_("Rate in words"), 30)]
    columns += [(f"{headings['amount']} ({currency})", 20)]
    title = " · ".join(filter(None, [headings["letterhead"], headings["bill_of_quantities"]]))
    titles = [title, place, _("Give a rate for every item, without taxes.")]
    sheet = FormSheet(workbook, _("Bill of quantities"), regional, titles, columns, "FGI")
    for index, item in enumerate(items):
        at, line = sheet.row + 1, item.first
        quantity = Figure(item.quantity, formulas[index] if formulas else "")
        amount = money(None, f'=IF(ISNUMBER(G{at}),ROUND(F{at}*G{at},2),"")')
        named = line.code, item.work, item.clause, unit_name(line.unit)
        sheet.add(index + 1, *named, quantity, money(None), None, amount)
    total = money(Decimal(0), f"=SUM(I{HEADING_ROW + 1}:I{sheet.row})" if items else "")
    sheet.add(None, None, _("Total"), *[None] * 5, total, bold=True)
