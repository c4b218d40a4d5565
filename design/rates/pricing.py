"""Pricing a line, and adding up a plan. Nothing here reads or writes the database."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.money import MAX_DIGITS
from common.tables.units import is_same_unit
from design.models import Plan, PlanLine, Rate
from design.rates.add_ons import AddOn


def rate_for(line: PlanLine, book: Mapping[str, Rate]) -> Rate | None:
    """Find a line's rate. A price per another unit is none."""
    rate = book.get(line.code)
    return rate if rate and is_same_unit(rate.unit, line.unit) else None


def take_book_price(line: PlanLine, book: Mapping[str, Rate]) -> None:
    rate = rate_for(line, book)
    line.unit_price = rate.unit_price if rate else None
    line.has_made_up_price = bool(rate and rate.is_made_up)
    line.has_own_price = False
    line.analysis_data = rate.analysis.model_dump(mode="json") if rate and rate.analysis else None
    line.clause = (rate and rate.clause) or line.clause


def works_total(lines: Sequence[PlanLine]) -> Decimal:
    return sum((line.amount or Decimal(0) for line in lines), Decimal("0.00"))


def add_up(plan: Plan, lines: Sequence[PlanLine], add_ons: list[AddOn]) -> None:
    plan.works_total = works_total(lines)
    plan.unpriced_lines = sum(line.unit_price is None for line in lines)
    set_total(plan, add_ons)


def set_total(plan: Plan, add_ons: list[AddOn]) -> None:
    plan.add_ons = [] if plan.includes_add_ons else add_ons
    limit = 10 ** (MAX_DIGITS - 2)
    if plan.works_total >= limit or plan.estimate.total >= limit:
        raise ValidationError(
            _("The total is too large to store. Check the quantities and prices.")
        )
    plan.total = plan.estimate.total
