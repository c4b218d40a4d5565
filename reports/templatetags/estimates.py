"""Estimates on pages, to two figures."""

from decimal import Decimal

from django import template
from django.utils.translation import gettext as _

from common.money import plain_number
from common.regional import Regional
from reports.rendering.estimates import money_estimate, two_figures

register = template.Library()


@register.filter
def estimate(amount: Decimal | None, regional: Regional) -> str:
    return _("Unknown") if amount is None else money_estimate(amount, regional)


@register.filter
def roughly(number: Decimal | None) -> str:
    return _("Unknown") if number is None else plain_number(two_figures(number))
