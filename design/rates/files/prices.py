"""What the files of prices share: their columns, and the question of what a price includes."""

import re
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.money import round_money
from common.tables.columns import Column, Number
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
)
_ADD_ONS = re.compile(r"(?<![a-z])(vat|tax|contingenc)|भ्याट|मू\.? ?अ\.? ?क", re.I)
_ADD_ON_LINE = re.compile(r"(add )?([\d.]+ ?% ?)?(vat\b|contingenc|भ्याट)", re.I)
_WITHOUT = re.compile(r"(?<![a-z])(excl|without|before)|बाहेक", re.I)


def ask_what_prices_include(loader: TableLoader) -> str:
    """A `unit_price` has no add-ons. Any other heading, or talk of VAT, leaves that in doubt."""
    heading = loader.table.headings["unit_price"]
    is_ours = squash(heading).startswith(squash(UNIT_PRICE.name))
    is_hinted = any(map(_ADD_ONS.search, [heading, *loader.table.remarks]))
    is_hinted |= any(_ADD_ON_LINE.match(row.cells["work"]) for row in loader.table.rows)
    is_needed = (is_hinted or not is_ours) and not _WITHOUT.search(heading)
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
