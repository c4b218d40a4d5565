"""Keeping norms and prices, and showing what a change of them would do to the rates."""

from collections.abc import Sequence
from copy import copy
from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import save_many_as
from common.money import MAX_DIGITS
from common.tables.units import is_same_unit
from design.methods import WORKS
from design.models import Norm, Plan, PlanLine, Price, Rate
from design.rates.analyses import resource_key
from design.rates.book import book_of, prices_in
from design.rates.models import this_fiscal_year
from design.rates.norms.starter_norms import STARTER_NORMS, STARTER_RESOURCES
from design.rates.pricing import rate_for
from design.rates.services import check_year, prepare_item
from inventory.access import require
from inventory.choices import Role
from inventory.models import Office, Person
from inventory.writing import NO_CHANGES, Changes, apply, delete, editing, lock_as


def prepare_price(price: Price, others: Sequence[Price] | None = None) -> None:
    """Tidy and check a price. `others` are the office's, where the caller has read them."""
    price.resource = " ".join(price.resource.split())
    price.key = resource_key(price.resource)
    price.fiscal_year = price.fiscal_year or this_fiscal_year(price.office)
    price.clean_fields(exclude=["office"])
    check_year(price.office, price.fiscal_year)
    for other in price.office.prices.filter(key=price.key) if others is None else others:
        is_another_year = other.fiscal_year != price.fiscal_year and other.pk != price.pk
        if is_another_year and not other.is_made_up and not is_same_unit(other.unit, price.unit):
            message = _("Its other prices, and so its norms, are per %(unit)s. Keep to that unit.")
            raise ValidationError({"unit": message % {"unit": other.unit}})


def save_price(actor: Person | None, price: Price, changes: Changes = NO_CHANGES) -> Price:
    """Add or change a price. The rates follow at once, and a plan only when it is repriced."""
    with editing(actor, price, Role.MANAGER, changes):
        price.is_made_up = False
        prepare_price(price)
    return price


def save_norm(actor: Person | None, norm: Norm, changes: Changes = NO_CHANGES) -> Norm:
    with editing(actor, norm, Role.MANAGER, changes):
        norm.is_made_up = False
        prepare_item(norm)
    return norm


def remove(actor: Person | None, record: Norm | Price) -> None:
    delete(actor, record, Role.MANAGER)


@transaction.atomic
def add_starter_norms(actor: Person | None, office: Office, year: int | None = None) -> list[Norm]:
    """Add the made-up norms that the office lacks, and made-up prices for their resources."""
    lock_as(actor, office, Role.MANAGER)
    year = year or this_fiscal_year(office)
    known, codes = prices_in(office, year), set(office.norms.values_list("code", flat=True))
    made_up = {"office": office, "is_made_up": True}
    prices = [
        Price(resource=name, kind=kind, unit=unit, price=price, haulage=haulage, **made_up)
        for name, (kind, unit, price, haulage) in STARTER_RESOURCES.items()
        if resource_key(name) not in known
    ]
    for price in prices:
        price.fiscal_year = year
        prepare_price(price, [])
    norms = [
        Norm(
            code=code,
            work=WORKS[code].name,
            unit=WORKS[code].unit,
            per=Decimal(per),
            tools_percent=Decimal(tools),
            resources=[
                {"resource": name, "quantity": quantity, "unit": STARTER_RESOURCES[name][1]}
                for name, quantity in resources.items()
            ],
            **made_up,
        )
        for code, (per, tools, resources) in STARTER_NORMS.items()
        if code not in codes
    ]
    save_many_as(prices, actor, _("Made-up starter prices"))
    save_many_as(norms, actor, _("Made-up starter prices"))
    return norms


class RateChange(NamedTuple):
    code: str
    before: Rate | None
    after: Rate | None

    @property
    def rate(self) -> Rate:
        rate = self.after or self.before
        assert rate
        return rate


class DraftChange(NamedTuple):
    plan: Plan
    difference: Decimal  # In its works, if it is repriced.


class Effect(NamedTuple):
    rates: list[RateChange]
    drafts: list[DraftChange]


def rate_changes(
    office: Office, year: int, *, prices: Sequence[Price] = (), norms: Sequence[Norm] = ()
) -> list[RateChange]:
    """List the rates of a year that these unsaved prices and norms would change."""
    before, after = book_of(office, year), book_of(office, year, prices=prices, norms=norms)
    if any(rate.unit_price >= 10 ** (MAX_DIGITS - 2) for rate in after.values()):
        raise ValidationError(_("A rate would be too large to store. Check the quantities."))
    both = [RateChange(code, before.get(code), after.get(code)) for code in before | after]
    return [
        each
        for each in both
        if (each.before and each.before.unit_price) != (each.after and each.after.unit_price)
    ]


def preview_price(actor: Person | None, price: Price, changes: Changes) -> Effect:
    """Work out what saving a price would do to its year's rates, and to drafts once repriced."""
    price = apply(copy(price), changes)
    require(actor, Role.MANAGER, price.office)
    price.is_made_up = False
    prepare_price(price)
    rates = rate_changes(price.office, price.fiscal_year, prices=[price])
    book = {each.code: each.after for each in rates if each.after}
    lines = PlanLine.objects.filter(
        plan__in=Plan.objects.drafts().filter(site__road__office=price.office),
        plan__fiscal_year__lte=price.fiscal_year,
        code__in=book,
        has_own_price=False,
    )
    drafts: dict[Plan, Decimal] = {}
    for line in lines.select_related("plan__site").order_by("plan", "pk"):
        if rate := rate_for(line, book):
            was, line.unit_price = line.amount or 0, rate.unit_price
            drafts[line.plan] = drafts.get(line.plan, Decimal(0)) + (line.amount or 0) - was
    return Effect(rates, [DraftChange(*each) for each in drafts.items()])
