"""What a design would cost at an office's rates, before it is in any plan."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from design.calculations import running
from design.methods import InputError, Result
from design.models import PlanLine, Rate
from design.rates.names import quantity_name
from design.rates.pricing import take_book_price, works_total


def priced_lines(result: Result, book: dict[str, Rate]) -> list[PlanLine]:
    """Turn a design's quantities into unsaved lines. A work with no rate has no price."""
    lines = []
    for each in result.quantities:
        line = PlanLine(
            code=each.code,
            work=quantity_name(each),
            unit=each.unit,
            quantity=Decimal(f"{each.quantity:.3f}"),
            working=" = ".join(dict.fromkeys(filter(None, [each.formula, each.numbers]))),
        )
        line.shown_work = quantity_name(each, _)
        if line.quantity:
            take_book_price(line, book)
            lines.append(line)
    return lines


@dataclass(frozen=True)
class Cost:
    lines: list[PlanLine]

    @classmethod
    def of(cls, result: Result, book: dict[str, Rate]) -> "Cost":
        return cls(priced_lines(result, book))

    @property
    def works(self) -> Decimal | None:
        """The cost before add-ons, or None if a rate is missing."""
        return None if self.missing else works_total(self.lines)

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(line.code for line in self.lines if line.unit_price is None))

    @property
    def is_made_up(self) -> bool:
        return any(line.has_made_up_price for line in self.lines)


@dataclass(frozen=True)
class Alternative:
    name: str
    size_m: float
    result: Result
    cost: Cost


def alternatives(result: Result, book: dict[str, Rate]) -> list[Alternative]:
    """Run and price each other way that a method offers to do the same job."""
    offers: Any = result.values.get("alternatives") or []
    labels = {value: label for f in result.fields for value, label in f.choices.items()}
    found = []
    for offer in offers:
        try:
            other = running.run(result.method, result.inputs | offer["changes"], result.length_m)
        except InputError:
            continue  # Its size is beyond what can be entered, let alone built.
        name = _(labels[offer["cover_type"]])
        found.append(Alternative(name, offer["size_m"], other, Cost.of(other, book)))
    return found


def prices(book: dict[str, Rate]) -> dict[str, Decimal]:
    return {code: rate.unit_price for code, rate in book.items()}
