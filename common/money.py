"""Rounding and writing amounts."""

from decimal import ROUND_HALF_UP, Decimal

from django.utils import numberformat

from common.regional import Grouping, Regional

MAX_DIGITS = 15  # SQLite rounds a decimal beyond this.
# A spreadsheet's format takes two conditions at most, so amounts from 100 crore have their own.
_LAKH = r"[>=10000000]##\,##\,##\,##0.00;[>=100000]##\,##\,##0.00;#,##0.00"
_ARAB = (
    r"[>=100000000000]##\,##\,##\,##\,##\,##0.00;"
    r"[>=1000000000]##\,##\,##\,##\,##0.00;##\,##\,##\,##0.00"
)


def round_money(amount: Decimal) -> Decimal:
    """Round to the paisa, half up."""
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def plain_number(number: Decimal | float) -> str:
    """Write a number with no exponent, grouping or trailing zeros."""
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


def spreadsheet_format(amount: Decimal, regional: Regional) -> str:
    if regional.grouping != Grouping.LAKH:
        return "#,##0.00"
    return _ARAB if amount >= 10**9 else _LAKH
