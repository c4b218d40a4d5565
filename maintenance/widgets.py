"""Fields and widgets that this app's forms share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import read_upload


class TimeInput(forms.TimeInput):
    input_type = "time"

    def __init__(self) -> None:
        super().__init__(format="%H:%M")


class PlainNumber(forms.NumberInput):
    """Shows 12.5 for a stored 12.5000."""

    def format_value(self, value: Any) -> str | None:
        return value if value is None or isinstance(value, str) else plain_number(value)


def plain_numbers(*names: str) -> dict[str, Any]:
    return dict.fromkeys(names, PlainNumber)


class PhotoForm(forms.Form):
    file = forms.FileField(label=_("Photo"), widget=forms.FileInput(attrs={"accept": "image/*"}))
    caption = forms.CharField(label=_("Caption"), max_length=300, required=False)

    def values(self) -> dict[str, Any]:
        """Return the file's content and name with the other values, as the service takes them."""
        given = dict(self.cleaned_data)
        file = given.pop("file")
        return given | {"content": read_upload(file), "name": file.name}
