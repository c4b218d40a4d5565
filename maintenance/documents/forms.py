"""Forms of documents."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import ServiceForm
from maintenance.documents.services import EXTENSIONS, limits_text
from maintenance.models import Document


class TitleForm(ServiceForm[Document]):
    class Meta:
        model = Document
        fields = ["title"]


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        max_length=255,
        widget=forms.FileInput(attrs={"accept": ",".join(f".{each}" for each in EXTENSIONS)}),
    )
    title = TitleForm.base_fields["title"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["file"].help_text = limits_text()
