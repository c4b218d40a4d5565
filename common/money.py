"""Rounding and writing amounts."""

from decimal import ROUND_HALF_UP, Decimal

from django.utils import numberformat

from common.regional import Grouping, Regional

MAX_DIGITS = 15  # SQLite rounds a decimal beyond this.


def round_money(amount: Decimal) -> Decimal:
    """To the paisa, half up."""
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def plain_number(number: Decimal | float) -> str:
    """With no exponent, grouping or trailing zeros."""
    return f"{Decimal(str(number)).normalize():f}"


def grouped(number: Decimal | float | str, regional: Regional) -> str:
    grouping = (3, 2, 0) if regional.grouping == Grouping.LAKH else 3
    return numberformat.format(
        number, ".", grouping=grouping, thousand_sep=",", force_grouping=True, use_l10n=False
    )


def amount_text(amount: Decimal, regional: Regional) -> str:
    return grouped(round_money(amount), regional)


def money_text(amount: Decimal, regional: Regional) -> str:
    return f"{regional.currency}\N{NO-BREAK SPACE}{amount_text(amount, regional)}"
