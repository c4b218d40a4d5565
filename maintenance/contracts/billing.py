"""The arithmetic of a running bill. Each figure is worked out to date, less the previous one.

So the bills always add up to the last one's figures to date, whatever was corrected between.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.money import plain_number, round_money
from inventory.sites.snapshots import Signer, Stored
from maintenance.contracts.heading import Heading

ZERO = Decimal("0.00")


def share_of(amount: Decimal, percent: Decimal) -> Decimal:
    return round_money(amount * percent / 100)


class Terms(Stored):
    vat_percent: Decimal
    retention_percent: Decimal
    tax_percent: Decimal
    recovery_percent: Decimal

    @classmethod
    def of(cls, contract: Any) -> "Terms":
        return cls.model_validate(contract, from_attributes=True)


class Sums(Stored):
    works: Decimal = ZERO
    vat: Decimal = ZERO
    retention: Decimal = ZERO
    advance: Decimal = ZERO  # Recovered.
    tax: Decimal = ZERO

    @property
    def gross(self) -> Decimal:
        return self.works + self.vat

    @property
    def net(self) -> Decimal:
        return self.gross - self.retention - self.advance - self.tax

    def __sub__(self, other: "Sums") -> "Sums":
        return Sums(**{name: amount - getattr(other, name) for name, amount in self})


class Line(Stored):
    item: int
    work: str
    unit: str
    ordered: Decimal
    rate: Decimal
    quantity: Decimal  # To date.
    previous_quantity: Decimal = Decimal(0)
    previous_amount: Decimal = ZERO

    @property
    def amount(self) -> Decimal:
        return round_money(self.quantity * self.rate)

    @property
    def this_quantity(self) -> Decimal:
        return self.quantity - self.previous_quantity

    @property
    def this_amount(self) -> Decimal:
        return self.amount - self.previous_amount


class SumRow(NamedTuple):
    label: str
    amounts: list[Decimal]  # Previous, this and to date.
    is_total: bool


class Content(Heading):
    """All that a bill prints. A signed bill stores it."""

    terms: Terms
    is_final: bool
    lines: list[Line]
    previous: Sums
    to_date: Sums
    signer: Signer = Signer()
    reasons: list[int] = []  # The order's justifications until then, which never change.

    @property
    def this(self) -> Sums:
        return self.to_date - self.previous

    def sum_rows(self) -> Iterator[SumRow]:
        percents = {name: f"{plain_number(value)}%" for name, value in self.terms}
        labels = {
            "works": _("Works"),
            "vat": f"{_('VAT')} {percents['vat_percent']}",
            "gross": _("Total"),
            "retention": f"{_('Less retention')} {percents['retention_percent']}",
            "advance": _("Less the advance"),
            "tax": f"{_('Less tax')} {percents['tax_percent']}",
            "net": _("Payable"),
        }
        for name, label in labels.items():
            amounts = [getattr(sums, name) for sums in (self.previous, self.this, self.to_date)]
            yield SumRow(label, amounts, name in ("gross", "net"))

    def settles(self, items: Iterable[Any], contract: Any) -> bool:
        """Tell whether this is a final bill for all that is measured now, on the present terms."""
        billed = {line.item: (line.quantity, line.rate) for line in self.lines if line.quantity}
        measured = {e.pk: (e.done_quantity, e.contract_rate) for e in items if e.done_quantity}
        return self.is_final and billed == measured and self.terms == Terms.of(contract)


def sums_to_date(
    lines: Iterable[Line], terms: Terms, advance: Decimal, previous: Sums, *, is_final: bool
) -> Sums:
    """Work out the sums. The advance comes back as a share of the works, and at the end whole."""
    works = sum((line.amount for line in lines), ZERO)
    due_back = advance if is_final else min(advance, share_of(works, terms.recovery_percent))
    return Sums(
        works=works,
        vat=share_of(works, terms.vat_percent),
        retention=share_of(works, terms.retention_percent),
        advance=max(due_back, previous.advance),
        tax=share_of(works, terms.tax_percent),
    )
