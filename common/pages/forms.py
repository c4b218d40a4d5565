"""Form fields and widgets that several apps use."""

from typing import Any, TypeVar

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.money import plain_number
from common.pages.date_inputs import DateInput as DateInput

M = TypeVar("M", bound=Model)


class ServiceForm(forms.ModelForm[M]):
    """Reads `changes`, and leaves the model's checks to the service that saves them."""

    def _post_clean(self) -> None:
        """Leave the instance as it is stored."""

    @property
    def changes(self) -> dict[str, Any]:
        """The values of the model's fields, to hand to the service."""
        fields = {field.name: field for field in self._meta.model._meta.fields}
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if name in fields and name in (self._meta.fields or fields)
            if value or not (fields[name].has_default() and self._is_left_out(name))
        }

    def _is_left_out(self, name: str) -> bool:
        widget = self.fields[name].widget
        return bool(widget.value_omitted_from_data(self.data, self.files, self.add_prefix(name)))

    def offer(self, name: str, choices: QuerySet[Any]) -> None:
        """Limit a field to `choices`, and choose for the person where there is only one."""
        field: Any = self.fields[name]
        field.queryset = choices
        if len(choices) == 1:
            field.empty_label = None


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=gettext_lazy("Reason"), max_length=500, widget=forms.Textarea(attrs={"rows": 2})
    )


def lines(count: int) -> forms.Textarea:
    return forms.Textarea(attrs={"rows": count})


def read_upload(upload: UploadedFile) -> bytes:
    """Return the content of an uploaded file, unless it is over the limit."""
    if (upload.size or 0) > settings.MAX_UPLOAD_BYTES:
        raise ValidationError(
            _("%(name)s is larger than the limit of %(limit)d MB.")
            % {"name": upload.name, "limit": settings.MAX_UPLOAD_BYTES // 2**20},
            code="too_large",
        )
    content: bytes = upload.read()
    return content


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
