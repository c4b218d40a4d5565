"""From a cell's text to its value. What could be read two ways is refused, never guessed."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


def western_digits(text: str) -> str:
    return re.sub(r"\d", lambda digit: str(unicodedata.digit(digit[0])), text)


def parse_number(text: str) -> Decimal:
    digits = western_digits(text)
    if not re.fullmatch(r"[+-]?(\d{1,15}(\.\d{0,20})?|\.\d{1,20})", digits):
        raise ValidationError(
            _("“%(text)s” is not a plain number such as 1250.5.") % {"text": text}
        )
    return Decimal(digits.rstrip("0") or "0") if re.search(r"\d\.", digits) else Decimal(digits)


def parse_whole_number(text: str) -> int:
    number = parse_number(text)
    if number != int(number):
        raise ValidationError(_("“%(text)s” is not a whole number.") % {"text": text})
    return int(number)


def parse_date(text: str) -> date:
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", digits := western_digits(text)):
            return date.fromisoformat(digits)
    except ValueError:
        pass
    raise ValidationError(
        _("“%(text)s” is not a Western date written year first, such as 2026-10-21.")
        % {"text": text}
    )


def _words(text: str) -> str:
    return re.sub(r"[\s_-]+", "-", text.strip().casefold())


def choice_parser(choices: Iterable[tuple[str, Any]]) -> Callable[[str], str]:
    """A parser that knows each choice by its key or its label, in any case."""
    pairs = list(choices)
    keys = {_words(str(label)): key for key, label in pairs} | {key: key for key, _label in pairs}

    def parse(text: str) -> str:
        if key := keys.get(_words(text)):
            return key
        raise ValidationError(
            _("“%(text)s” is not one of %(choices)s.")
            % {"text": text, "choices": ", ".join(key for key, _label in pairs)}
        )

    return parse


def split_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(";") if item.strip()]
