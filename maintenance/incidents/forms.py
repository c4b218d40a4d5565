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
from maintenance.incidents.choices import Blockage, IncidentKind
from maintenance.incidents.models import NIGHT_FIGURES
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
            *["road", "station_m", "site", "date", "time", "kind", "hazard", "description"],
            *["deaths", "injured", *NIGHT_FIGURES, "blockage", *TIMES],
            *["closed_hours", "volume_m3", "cost"],
        ]
        widgets = {
            "date": DateInput(),
            "time": TimeInput(),
            "description": lines(3),
            **{name: MomentInput() for name in (*TIMES, "expected_opening")},
            **plain_numbers("closed_hours", "volume_m3", "cost"),
        }

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        incident = self.instance
        kind: Any = self.fields["kind"]
        kind.required = False
        kind.choices = [each for each in kind.choices if each[0] != IncidentKind.PRECAUTION]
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


class FiguresForm(MomentsForm[Incident]):
    class Meta:
        model = Incident
        fields = ["deaths", "injured", *NIGHT_FIGURES]
        widgets = {"expected_opening": MomentInput()}


class PrecautionForm(MomentsForm[Incident]):
    station_m = StationField(
        label=_("From"), required=False, help_text=_("Leave both empty for the whole road.")
    )
    until_m = StationField(label=_("Until"), required=False)
    blockage = forms.ChoiceField(
        label=_("The road"),
        choices=Blockage.choices[:0:-1],
        initial=Blockage.CLOSED.value,
        widget=forms.RadioSelect,
    )

    class Meta:
        model = Incident
        fields = [
            *["road", "station_m", "until_m", "blockage", "authority", "description"],
            *["reopen_when", "expected_opening"],
        ]
        labels = {"description": _("Reason")}
        widgets = {"description": lines(2), "expected_opening": MomentInput()}

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if self.instance.pk:
            del self.fields["road"], self.fields["blockage"]
            self.fields["station_m"].required, self.fields["station_m"].help_text = True, ""
        else:
            self.offer("road", Road.objects.visible_to(person, Role.INSPECTOR).defer("centre_line"))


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
