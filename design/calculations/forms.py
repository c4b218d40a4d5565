"""Forms of waivers and of an office's design assumptions."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import ServiceForm, lines
from design.calculations.gaps import gaps_of
from design.calculations.presenting import words
from design.models import Calculation, DesignSettings


class WaiverForm(forms.Form):
    key = forms.ChoiceField(label=_("Missing check"), widget=forms.RadioSelect)
    reason = forms.CharField(label=_("Why is it not needed?"), max_length=500, widget=lines(2))

    def __init__(self, calculation: Calculation, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["key"]
        field.choices = [(g.key, words(g.message)) for g in gaps_of(calculation) if not g.reason]


class DesignSettingsForm(ServiceForm[DesignSettings]):
    class Meta:
        model = DesignSettings
        fields = ["seismic_kh"]
