"""The form that adds a photo."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from common import lanes
from common.pages.forms import read_upload

SMALL_BYTES = 4 * 2**20


def read_photo(upload: UploadedFile) -> bytes:
    """Return an uploaded photo's content. Photos take turns, so few are in memory at once."""
    lanes.enter(lanes.LARGE_PHOTOS if (upload.size or 0) > SMALL_BYTES else lanes.PHOTOS)
    return read_upload(upload)


class PhotoForm(forms.Form):
    file = forms.FileField(label=_("Photo"), widget=forms.FileInput(attrs={"accept": "image/*"}))
    caption = forms.CharField(label=_("Caption"), max_length=300, required=False)

    def values(self) -> dict[str, Any]:
        """Return the file's content and name with the other values, as the service takes them."""
        given = dict(self.cleaned_data)
        file = given.pop("file")
        return given | {"content": read_photo(file), "name": file.name}
