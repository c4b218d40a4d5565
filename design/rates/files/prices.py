"""What the files of prices share: their columns, and the question of what a price includes."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.flags import with_flag
from common.money import round_money
from common.tables.body import ADD_ON, NOTE, is_add_on, note_rows
from common.tables.columns import Column, Number
from common.tables.rows import Remark, Row, Table
from common.tables.spelling import squash
from design.rates.add_ons import AddOn, Estimate
from inventory.loading.tables import TableLoader

NOTHING, VAT, ALL = "nothing", "vat", "all"
QUESTIONS = {"prices_include": [NOTHING, VAT, ALL]}
WORK = Column(
    "work",
    is_required=True,
    also=[
        *["description of work", "work description", "item of work", "description of item"],
        *["item description", "work item", "particulars", "description", "item", "activity"],
        *["कामको विवरण", "विवरण", "काम"],
    ],
)
UNIT = Column("unit", also=["uom", "unit of measure", "एकाइ", "इकाई", "एकाई"])
UNIT_PRICE = Column(
    "unit_price",
    is_required=True,
    also=["unit rate", "rate", "price", "unit cost", "rate per unit", "दर", "दर रेट", "एकाइ दर"],
    type=Number(),
    unit="money",
    takes_per=True,
)
PER = Column("per", also=["rate per", "प्रति"], is_extra=True)
CLAUSE = Column("clause", also=["specification clause", "specification", "spec", "spec clause"])
FIGURES = ("quantity", "unit_price", "amount")
_ADD_ONS = re.compile(r"(?<![a-z])(vat|tax|contingenc)|भ्याट|मू\.? ?अ\.? ?क", re.I)
_VAT = re.compile(r"(?<![a-z])(vat|tax)|भ्याट|मू", re.I)
WITHOUT = re.compile(r"(?<![a-z])(excl|without|before)|बाहेक", re.I)


def priced_per(table: Table, row: Row) -> str:
    """What the price is for, where a column `Per` or its heading says."""
    return row.cells.get("per") or table.match(row, "unit_price").per


def set_sections_aside(loader: TableLoader, figures: Sequence[str] = FIGURES) -> None:
    """A row with no unit and no figure only heads the rows below it."""

    def is_section(row: Row) -> bool:
        return not (row.unread or row.fault or any(map(row.cells.get, ("unit", *figures))))

    _set_aside(
        loader, is_section, NOTE, _("These rows head sections, and were not read: %(rows)s.")
    )


def settle_add_ons(loader: TableLoader, included: str) -> None:
    """The file's own lines of VAT and contingency count once: neither twice, nor not at all."""
    if included == NOTHING:

        def is_on_top(row: Row) -> bool:
            work = row.cells["work"]
            is_share = "%" in "".join(row.cells.values()) or _VAT.search(work)
            return is_add_on(work) and bool(is_share)

        message = _("The office’s add-ons take the place of these rows: %(rows)s.")
        _set_aside(loader, is_on_top, ADD_ON, message)
        return
    for aside in loader.table.asides:
        if aside.kind == ADD_ON and aside.numbers and (included == ALL or _VAT.search(aside.text)):
            message = _("Row %(row)d, “%(text)s”, comes on top, so the prices don’t include it.")
            message %= {"row": aside.number, "text": aside.text[:60]}
            raise ValidationError(with_flag(message, f"--prices-include {NOTHING}"))


def _set_aside(loader: TableLoader, test: Callable[[Row], bool], kind: str, note: str) -> None:
    table = loader.table
    found = [row for row in table.rows if test(row)]
    if len(found) == len(table.rows):  # Then they are no asides, but bad rows.
        return
    table.rows = [row for row in table.rows if not test(row)] if found else table.rows
    for row in found:
        amount = {"amount": row.cells.get("amount", "")} if not row.unread else {}
        text = " ".join(filter(None, row.source))
        table.asides.append(Remark(row.number, row.sheet, kind, text, amount))
    for sheet, rows in groupby(found, lambda row: row.sheet):
        note_rows(loader.load.answers, sheet, note, [row.number for row in rows])


def speaks_of_vat(table: Table, column: str, *, unless_without: bool = False) -> bool:
    texts = filter(_ADD_ONS.search, [table.headings[column], *table.remarks])
    return any(not (unless_without and WITHOUT.search(text)) for text in texts)


def ask_what_prices_include(loader: TableLoader, column: str = "unit_price") -> str:
    """A `unit_price` has no add-ons. Any other heading, or talk of VAT, leaves that in doubt."""
    heading = loader.table.headings[column]
    is_ours = squash(heading).startswith(squash(UNIT_PRICE.name))
    is_hinted = speaks_of_vat(loader.table, column)
    is_hinted |= any(is_add_on(row.cells.get("work", "")) for row in loader.table.rows)
    is_needed = (is_hinted or not is_ours) and not WITHOUT.search(heading)
    question = _("Do the prices under “%(heading)s” include VAT and contingency?")
    choices = {
        NOTHING: _("No: the office’s add-ons come on top"),
        VAT: _("They include VAT only"),
        ALL: _("They include VAT and contingency: all the add-ons"),
    }
    answers = loader.load.answers
    answer = answers.ask(
        "prices_include", question % {"heading": heading}, choices, is_needed=is_needed
    )
    return answer or NOTHING


def bare_price(price: Decimal, included: str, add_ons: list[AddOn]) -> Decimal:
    """The price without what it includes. VAT is the office's last stage of add-ons."""
    if included == NOTHING:
        return price
    if not add_ons:
        raise ValidationError(_("The office has no add-ons, so they can’t be taken off the price."))
    last = max(add_on["stage"] for add_on in add_ons)
    inside = [each for each in add_ons if included == ALL or each["stage"] == last]
    base = Decimal(10**9)
    return round_money(price * base / Estimate.of(base, inside).total)
