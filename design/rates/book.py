"""The rate book of a year: typed rates, and those that follow from norms and prices."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from design.models import CostSettings, Norm, Price, Rate
from design.rates.analyses import analyse, resource_key
from design.rates.models import this_fiscal_year
from inventory.models import Office

Book = dict[str, Rate]  # By code.


def prices_in(office: Office, year: int) -> dict[str, Price]:
    """Find the prices in force, by key. Each holds until a later year has its own."""
    prices = office.prices.filter(fiscal_year__lte=year).order_by("key", "fiscal_year")
    return {price.key: price for price in prices}


def book_of(
    office: Office,
    year: int | None = None,
    *,
    prices: Iterable[Price] = (),
    norms: Iterable[Norm] = (),
) -> Book:
    """Find the rates in force, as they would be with these unsaved `prices` and `norms`.

    A rate from a norm is never stored: it has no `pk`, and has its `analysis`.
    """
    year = year or this_fiscal_year(office)
    book = Rate.objects.typed(office, year)
    by_code = {norm.code: norm for norm in [*office.norms.all(), *norms]}
    if not by_code:
        return book
    in_force, overhead = prices_in(office, year), CostSettings.of(office).overhead_percent
    for price in prices:
        if in_force.get(price.key, price).fiscal_year <= price.fiscal_year <= year:
            in_force[price.key] = price
    for code, norm in by_code.items():
        rate = _analysed(office, norm, in_force, overhead)
        if rate and (code not in book or _gives_way(book[code], rate)):
            book[code] = rate
    return dict(sorted(book.items()))


def _analysed(
    office: Office, norm: Norm, prices: Mapping[str, Price], overhead: Decimal
) -> Rate | None:
    analysis = analyse(norm, prices, overhead)
    if analysis is None:
        return None
    used = [prices[resource_key(each["resource"])] for each in norm.resources]
    rate = Rate(office=office, code=norm.code, work=norm.work, unit=norm.unit, clause=norm.clause)
    rate.fiscal_year = max(price.fiscal_year for price in used)
    rate.is_made_up = norm.is_made_up or any(price.is_made_up for price in used)
    rate.unit_price, rate.analysis, rate.norm_id = analysis.rate, analysis, norm.pk
    return rate


def _gives_way(typed: Rate, analysed: Rate) -> bool:
    """The real beats the made-up, then the later year, then a typed rate, then the norm."""
    if typed.is_made_up or analysed.is_made_up:
        return typed.is_made_up
    if typed.fiscal_year == analysed.fiscal_year:
        return typed.is_revised
    return typed.fiscal_year < analysed.fiscal_year
