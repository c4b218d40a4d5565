from datetime import date
from decimal import Decimal

import pytest

from common import calendars, money
from common.regional import Regional

NEPAL = Regional()
PERU = Regional("S/", "western", "western", "America/Lima", 1)


@pytest.mark.parametrize(
    ("amount", "nepal", "peru"),
    [
        ("123456789.5", "12,34,56,789.50", "123,456,789.50"),
        ("39100.375", "39,100.38", "39,100.38"),
        ("0.125", "0.13", "0.13"),  # Half up, where half to even would give 0.12.
        ("-100000", "-1,00,000.00", "-100,000.00"),
    ],
)
def test_money_is_rounded_half_up_and_grouped_as_the_office_does(amount, nepal, peru):
    assert money.amount_text(Decimal(amount), NEPAL) == nepal
    assert money.amount_text(Decimal(amount), PERU) == peru


def test_a_date_is_shown_in_the_offices_calendars():
    gorkha_earthquake = date(2015, 4, 25)
    assert calendars.date_text(gorkha_earthquake, NEPAL) == "25 Apr 2015 (12 Baisakh 2072 BS)"
    assert calendars.date_text(gorkha_earthquake, PERU) == "25 Apr 2015"


def test_a_far_date_is_provisional_or_western_alone():
    assert "provisional" in calendars.date_text(date(2038, 6, 1), NEPAL)
    assert calendars.date_text(date(2060, 6, 1), NEPAL) == "1 Jun 2060"


@pytest.mark.parametrize(
    ("day", "regional", "text"),
    [
        (date(2025, 7, 16), NEPAL, "2081/82"),  # 32 Asar 2082, the last day.
        (date(2025, 7, 17), NEPAL, "2082/83"),
        (date(2025, 7, 17), PERU, "2025"),
    ],
)
def test_the_fiscal_year(day, regional, text):
    assert calendars.fiscal_year_text(calendars.fiscal_year(day, regional), regional) == text
