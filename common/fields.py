"""Model fields that several topics declare."""

from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models

from common.money import MAX_DIGITS


def optional_number(
    label: Any, *, digits: int = MAX_DIGITS, places: int = 2, least: str | None = "0", **more: Any
) -> "models.DecimalField[Decimal | None, Decimal | None]":
    """Declare a decimal field that may be empty.

    Declare a decimal that may be empty: not known, never zero. The default size suits money.
    """
    validators = [] if least is None else [MinValueValidator(Decimal(least))]
    return models.DecimalField(
        label,
        max_digits=digits,
        decimal_places=places,
        null=True,
        blank=True,
        validators=validators,
        **more,
    )
