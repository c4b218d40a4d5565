"""What a situation report is asked for by, on a page and on the command line."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.date_inputs import MomentInput


def _moment(label: Any, help_text: Any) -> forms.DateTimeField:
    return forms.DateTimeField(
        label=label, required=False, widget=MomentInput(), help_text=help_text
    )


# Its times are in the office's zone, unless they name another. `from` can't be an attribute.
PeriodForm: type[forms.Form] = type(
    "PeriodForm",
    (forms.Form,),
    {
        "from": _moment(_("From"), _("Empty means since the last report, or else 24 hours back.")),
        "until": _moment(_("Until"), _("Empty means now.")),
    },
)
