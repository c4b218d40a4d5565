"""Form fields for this app's own values."""

from typing import Any

from django import forms

from design.rates.services import parse_fiscal_year


class FiscalYearField(forms.Field):
    """A fiscal year, typed as `2083/84` and cleaned to the year in which it starts."""

    def to_python(self, value: Any) -> int | None:
        text = "" if value is None else str(value).strip()
        return parse_fiscal_year(text) if text else None
