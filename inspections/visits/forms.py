"""Forms for reviewing a visit. The visit itself is filled in on the field form."""

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from common.pages.forms import lines
from inventory.choices import Rank


class RankForm(forms.Form):
    rank = forms.ChoiceField(
        label=_("Rank"),
        required=False,
        choices=[
            ("", _("As the condition suggests")),
            *((value, format_lazy("{}: {}", value, label)) for value, label in Rank.choices),
        ],
    )
    reason = forms.CharField(
        label=_("Reason, if you choose another rank"),
        required=False,
        max_length=500,
        widget=lines(2),
    )


class SendBackForm(forms.Form):
    comment = forms.CharField(label=_("What should be mended?"), max_length=1000, widget=lines(3))
