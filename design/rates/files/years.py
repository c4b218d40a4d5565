"""What the files of one office's fiscal year share."""

import re
from contextlib import suppress

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.tables.body import TITLE
from common.tables.spelling import plain
from design.rates.fields import FiscalYearField
from design.rates.models import this_fiscal_year
from design.rates.services import parse_fiscal_year
from inventory.loading.kinds import Load
from inventory.loading.tables import TableLoader


class YearOption(forms.Form):
    fiscal_year = FiscalYearField(
        label=gettext_lazy("Fiscal year"),
        required=False,
        help_text=gettext_lazy("The year in which it starts. If empty, the present one."),
    )


class YearLoader(TableLoader):
    def __init__(self, load: Load) -> None:
        super().__init__(load)
        self.office = self.scope.office
        self.year = self.scope.options.get("fiscal_year") or this_fiscal_year(self.office)

    def ask(self) -> None:
        if not self.scope.options.get("fiscal_year"):
            self._ask_the_year()

    def _ask_the_year(self) -> None:
        """An old rate book that says its year in a title must not become this year's."""
        titles = " ".join(plain(aside.text) for aside in self.table.asides if aside.kind == TITLE)
        for text in re.findall(r"(?<![\d/-])\d{4} ?[/-] ?\d{2,4}(?![\d/-])", titles):
            with suppress(ValidationError):
                if (year := parse_fiscal_year(text)) != self.year:
                    question = _("The file says %(text)s. Which fiscal year are its rates for?")
                    choices = {str(n): f"{n}/{(n + 1) % 100:02d}" for n in (year, self.year)}
                    self.load.answers.ask(
                        "fiscal_year", question % {"text": text}, choices, is_of_layout=False
                    )
