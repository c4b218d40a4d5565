"""From the cost of the works to the total: add-ons in stages, each rounded to the paisa."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import groupby
from typing import Any, TypedDict

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.money import plain_number, round_money

MAX_ADD_ONS = 12
MAX_NAME_LENGTH = 60


class AddOn(TypedDict):
    """A percentage on an estimate. Those of one stage all apply to the subtotal before it."""

    stage: int
    name: str
    percent: str  # A decimal, as text so that JSON keeps it exact.


def default_add_ons() -> list[AddOn]:
    return [
        {"stage": 1, "name": gettext_noop("Contingency"), "percent": "4"},
        {"stage": 2, "name": gettext_noop("VAT"), "percent": "13"},
    ]


def validate_add_ons(add_ons: Any) -> None:
    if not isinstance(add_ons, list) or len(add_ons) > MAX_ADD_ONS:
        raise ValidationError(_("Give a list of at most %(most)d add-ons.") % {"most": MAX_ADD_ONS})
    for number, add_on in enumerate(add_ons, 1):
        if not _is_add_on(add_on):
            message = _("Add-on %(number)d needs a stage, a name and a percentage from 0 to 100.")
            raise ValidationError(message % {"number": number})


def _is_add_on(add_on: Any) -> bool:
    match add_on:
        case {"stage": int(stage), "name": str(name), "percent": str(percent), **rest} if not rest:
            try:
                is_in_range = 0 <= Decimal(percent) <= 100
            except InvalidOperation:
                return False
            return is_in_range and 1 <= stage <= MAX_ADD_ONS and 0 < len(name) <= MAX_NAME_LENGTH
    return False


def add_ons_text(add_ons: Iterable[AddOn]) -> str:
    """Write add-ons in a line, such as “Contingency 4% → VAT 13%”."""
    stages = Estimate.of(Decimal(0), add_ons).stages
    return " → ".join(" + ".join(charge.label for charge in stage.charges) for stage in stages)


@dataclass(frozen=True)
class Charge:
    name: str
    percent: Decimal
    amount: Decimal

    @property
    def label(self) -> str:
        is_ours = any(self.name == add_on["name"] for add_on in default_add_ons())
        return f"{_(self.name) if is_ours else self.name} {plain_number(self.percent)}%"


@dataclass(frozen=True)
class Stage:
    charges: list[Charge]
    subtotal: Decimal  # With this stage's charges.


@dataclass(frozen=True)
class Estimate:
    works: Decimal
    stages: list[Stage]

    @classmethod
    def of(cls, works: Decimal, add_ons: Iterable[AddOn]) -> "Estimate":
        stages, base = [], works
        in_order = sorted(add_ons, key=lambda add_on: add_on["stage"])
        for _stage, group in groupby(in_order, key=lambda add_on: add_on["stage"]):
            shares = [(add_on["name"], Decimal(add_on["percent"])) for add_on in group]
            charges = [Charge(name, p, round_money(base * p / 100)) for name, p in shares]
            base += sum(charge.amount for charge in charges)
            stages.append(Stage(charges, base))
        return cls(works, stages)

    @property
    def total(self) -> Decimal:
        return self.stages[-1].subtotal if self.stages else self.works
