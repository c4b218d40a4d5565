"""The rate book and the office's add-ons."""

import re
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import save_many_as
from common.money import round_money
from common.tables.units import is_same_unit
from common.tables.values import western_digits
from design.methods import WORKS
from design.models import CostSettings, Plan, Rate
from design.rates.book import book_of
from design.rates.models import Item, this_fiscal_year
from design.rates.pricing import set_total
from design.rates.starter_rates import STARTER_PRICES
from inventory.choices import Role
from inventory.models import Office, Person
from inventory.people.services.people import save_settings
from inventory.writing import NO_CHANGES, Changes, delete, editing, lock_as

FARTHEST_YEARS = 30


def parse_fiscal_year(text: str) -> int:
    """Read the year in which it starts from `2083/84`, `2083/084`, `2083-2084` or `2083`."""
    match = re.fullmatch(
        r"((?:19|20|21)\d\d)(?:\s*[/-]\s*(\d{2,4}))?", western_digits(text.strip())
    )
    if not match or not str(int(match[1]) + 1).endswith(match[2] or ""):
        message = _("“%(text)s” is not a fiscal year. Give the year in which it starts.")
        raise ValidationError(message % {"text": text})
    return int(match[1])


def prepare_item(item: Item) -> None:
    """Tidy and check a rate or a norm with no query, for a form, the API or a loaded row."""
    item.code = item.code.strip().lower()
    item.clean_fields(exclude=["office"])
    work = WORKS.get(item.code)
    if work and not is_same_unit(item.unit, work.unit):
        message = _("Designs measure “%(code)s” in %(unit)s, so its price must be per %(unit)s.")
        raise ValidationError({"unit": message % {"code": item.code, "unit": work.unit}})


def prepare_rate(rate: Rate) -> None:
    prepare_item(rate)
    check_year(rate.office, rate.fiscal_year)


def check_year(office: Office, year: int) -> None:
    if abs(year - (now := this_fiscal_year(office))) > FARTHEST_YEARS:
        message = _("This is far from the present fiscal year, which started in %(year)d.")
        raise ValidationError({"fiscal_year": message % {"year": now}})


def save_rate(actor: Person | None, rate: Rate, changes: Changes = NO_CHANGES) -> Rate:
    """Add or change a rate, which is then no longer a made-up one."""
    with editing(actor, rate, Role.MANAGER, changes):
        rate.is_made_up = False
        rate.fiscal_year = rate.fiscal_year or this_fiscal_year(rate.office)
        prepare_rate(rate)
    return rate


def delete_rate(actor: Person | None, rate: Rate) -> None:
    delete(actor, rate, Role.MANAGER)


@transaction.atomic
def add_starter_rates(actor: Person | None, office: Office, year: int | None = None) -> list[Rate]:
    """Add a made-up price for each work that has no rate, so that designs can be tried at once."""
    lock_as(actor, office, Role.MANAGER)
    year = year or this_fiscal_year(office)
    book = book_of(office, year)
    rates = [
        Rate(
            office=office,
            fiscal_year=year,
            code=code,
            work=WORKS[code].name,
            unit=WORKS[code].unit,
            unit_price=Decimal(price),
            is_made_up=True,
        )
        for code, price in STARTER_PRICES.items()
        if code not in book
    ]
    for rate in rates:
        prepare_rate(rate)
    save_many_as(rates, actor, _("Made-up starter prices"))
    return rates


@transaction.atomic
def revise_rates(actor: Person | None, office: Office, year: int, percent: Decimal) -> list[Rate]:
    """Give `year` the rates of the year before, changed by `percent`.

    Doing it again replaces what an earlier percentage gave, and keeps what was typed or loaded.
    """
    lock_as(actor, office, Role.MANAGER)
    own = {rate.code: rate for rate in office.rates.filter(fiscal_year=year)}
    rates = []
    for code, earlier in book_of(office, year - 1).items():
        if earlier.analysis:  # It follows the year's prices.
            continue
        price = round_money(earlier.unit_price * (100 + percent) / 100)
        rate = own.get(code, earlier)
        if rate is earlier:
            rate.pk, rate.office, rate.fiscal_year = None, office, year
        elif not rate.is_revised:
            continue
        rate.unit_price = rate.revised_price = price
        prepare_rate(rate)
        rates.append(rate)
    if not rates:
        raise ValidationError(_("That year takes no rate from an earlier one."))
    reason = _("Earlier rate changed by %(percent)s%%") % {"percent": percent}
    save_many_as(rates, actor, reason, fields=["unit_price", "revised_price"])
    return rates


@transaction.atomic
def save_cost_settings(
    actor: Person | None, settings: CostSettings, changes: Changes
) -> CostSettings:
    """Change the settings, and total the drafts again. A signed plan keeps its own add-ons."""
    settings = save_settings(actor, settings, changes)
    drafts = Plan.objects.drafts().filter(site__road__office=settings.office)
    changed = [
        plan for plan in drafts.filter(includes_add_ons=False) if plan.add_ons != settings.add_ons
    ]
    for plan in changed:
        set_total(plan, settings.add_ons)
    save_many_as(changed, actor, _("The office’s add-ons changed"), fields=["add_ons", "total"])
    return settings
