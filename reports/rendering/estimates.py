"""Writing an estimate no finer than it is known: to two figures, in lakh and crore."""

from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from common.money import grouped, plain_number
from common.regional import Grouping, Regional


def two_figures(number: Decimal) -> Decimal:
    return number.quantize(Decimal(1).scaleb(number.adjusted() - 1), ROUND_HALF_UP)


def estimate_text(amount: Decimal, regional: Regional) -> str:
    """Write an amount with no currency, such as `4.6 crore`, `69 lakh` or `5,000`."""
    rounded, units = two_figures(Decimal(amount)), [(7, _("crore")), (5, _("lakh"))]
    if regional.grouping != Grouping.LAKH:
        units = [(6, _("million"))]
    power, name = next((unit for unit in units if rounded >= 10 ** unit[0]), (0, ""))
    figures = grouped(plain_number(rounded.scaleb(-power)), regional)
    return f"{figures}\N{NO-BREAK SPACE}{name}" if name else figures


def money_estimate(amount: Decimal, regional: Regional) -> str:
    return f"{regional.currency}\N{NO-BREAK SPACE}{estimate_text(amount, regional)}"
