"""Options that several kinds of file take."""

from django import forms
from django.utils.translation import gettext_lazy


class RoadOption(forms.Form):
    road = forms.CharField(label=gettext_lazy("Road code"), required=False)
