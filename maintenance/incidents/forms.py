"""Forms of incidents."""

from datetime import datetime
from typing import Any, TypeVar

from django import forms
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from common.pages.date_inputs import MomentInput
from common.pages.forms import DateInput, ServiceForm, TimeInput, lines, plain_numbers
from inventory.choices import Role
from inventory.fields import StationField
from inventory.models import Person, Road
from maintenance.incidents.choices import Blockage
from maintenance.incidents.series import TIMES
from maintenance.models import Incident, RoadState

M = TypeVar("M", bound=Model)


class MomentsForm(ServiceForm[M]):
    """Keeps the seconds of a stored time that was not touched, since its box shows none."""

    def clean(self) -> dict[str, Any]:
        for name, value in self.cleaned_data.items():
            stored = self.initial.get(name)
            if isinstance(stored, datetime) and stored.replace(second=0, microsecond=0) == value:
                self.cleaned_data[name] = stored
        return self.cleaned_data


class IncidentForm(MomentsForm[Incident]):
    station_m = StationField(label=_("Station"))

    class Meta:
        model = Incident
        fields = [
            *["road", "station_m", "site", "date", "time", "hazard", "description"],
            *["deaths", "injured", "blockage", *TIMES, "closed_hours", "volume_m3", "cost"],
        ]
        widgets = {
            "date": DateInput(),
            "time": TimeInput(),
            "description": lines(3),
            **{name: MomentInput() for name in TIMES},
            **plain_numbers("closed_hours", "volume_m3", "cost"),
        }

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        incident = self.instance
        if incident.pk:
            del self.fields["road"]
            field: Any = self.fields["site"]
            field.queryset = incident.road.sites.all()
            field.label_from_instance = lambda site: f"{site.label} ({site.stations})"
            if incident.closed_at:
                self.initial["closed_hours"] = None  # It follows the times.
            return
        self.offer("road", Road.objects.visible_to(person, Role.INSPECTOR).defer("centre_line"))
        del self.fields["site"], self.fields["closed_at"]
        self.fields["reopened_at"].help_text = _(
            "With neither this nor the hours closed, a blocked road goes on the board."
        )


class RoadStateForm(forms.Form):
    state = forms.ChoiceField(label=_("The road"), choices=Blockage.choices)
    at = forms.DateTimeField(
        label=_("Since"), required=False, widget=MomentInput(), help_text=_("Empty means now.")
    )


class CorrectStateForm(MomentsForm[RoadState]):
    class Meta:
        model = RoadState
        fields = ["state", "at"]
        widgets = {"at": MomentInput()}
