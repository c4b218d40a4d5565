"""Forms of monitoring points and readings."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.pages.forms import DateInput, ServiceForm, TimeInput, plain_numbers
from maintenance.models import Point, Reading
from maintenance.monitoring.measures import ALL_UNITS, UNITS
from maintenance.monitoring.services import LIMITS


class PointForm(ServiceForm[Point]):
    unit = forms.ChoiceField(
        label=_("Unit"),
        required=False,
        choices=[
            ("", _("The usual: mm, mm/m for tilt, L/min for discharge, m for a level")),
            *((unit, unit) for unit in ALL_UNITS),
        ],
    )

    class Meta:
        model = Point
        fields = ["name", "measure", "unit", "description", *LIMITS, "is_active"]
        widgets = plain_numbers(*LIMITS)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not self.instance.pk:
            del self.fields["is_active"]
        else:
            self.fields["unit"].help_text = _("Limits that you leave as they are get converted.")


class ReadingForm(ServiceForm[Reading]):
    """The form of a reading. The box that confirms a doubtful one appears once it is queried."""

    unit = forms.ChoiceField(label=_("Unit"))

    class Meta:
        model = Reading
        fields = ["value", "is_confirmed", "unit", "date", "time", "is_new_baseline", "note"]
        widgets = {"date": DateInput(), "time": TimeInput(), **plain_numbers("value")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        point = self.instance.point
        self.fields["unit"].choices = [(unit, unit) for unit in UNITS[point.measure]]  # type: ignore[attr-defined]
        self.initial["unit"] = self.instance.unit or point.unit
        if not self.is_bound:
            del self.fields["is_confirmed"]
