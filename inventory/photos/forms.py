"""The form that adds a photo."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import read_upload


class PhotoForm(forms.Form):
    file = forms.FileField(label=_("Photo"), widget=forms.FileInput(attrs={"accept": "image/*"}))
    caption = forms.CharField(label=_("Caption"), max_length=300, required=False)

    def values(self) -> dict[str, Any]:
        """Return the file's content and name with the other values, as the service takes them."""
        given = dict(self.cleaned_data)
        file = given.pop("file")
        return given | {"content": read_upload(file), "name": file.name}
