"""Forms of the schedule's pages."""

import re
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import DateInput, ServiceForm, lines
from common.tables.values import parse_degrees, parse_number
from inspections.filters.schedule import inspectors_beside
from inspections.models import Earthquake, Gauge, RainReading, ScheduleRules, Stretch
from inspections.services.rain import Rain, parse_rain
from inventory.choices import Role
from inventory.fields import StationField
from inventory.models import Office, Person, Road, Site


def _roads(person: Person) -> Any:
    return Road.objects.visible_to(person, Role.ENGINEER).defer("centre_line")


class TaskActionForm(forms.Form):
    assignee = forms.ModelChoiceField(
        Person.objects.none(), label=_("Assign to"), required=False, empty_label=_("Nobody")
    )
    reason = forms.CharField(label=_("Reason for cancelling"), max_length=500, required=False)

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(auto_id="action_%s", **kwargs)
        assignee: Any = self.fields["assignee"]
        assignee.queryset = inspectors_beside(person)


class AskForm(forms.Form):
    """For one site, or for a stretch of road."""

    road = forms.ModelChoiceField(Road.objects.none(), label=_("Road"), empty_label=None)
    from_m = StationField(label=_("From station"), required=False)
    until_m = StationField(
        label=_("Until station"),
        required=False,
        help_text=_("Leave both empty for the whole road."),
    )
    text = forms.CharField(label=_("What to look at, and why"), max_length=500, widget=lines(2))
    due = forms.DateField(label=_("Due"), widget=DateInput())
    assignee = forms.ModelChoiceField(
        Person.objects.none(),
        label=_("Assign to"),
        required=False,
        empty_label=_("Whoever has the stretch"),
    )

    def __init__(self, person: Person, site: Site | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        fields: Any = self.fields
        fields["road"].queryset = _roads(person)
        fields["assignee"].queryset = inspectors_beside(person)
        if site:
            for name in ("road", "from_m", "until_m"):
                del fields[name]


class StretchForm(ServiceForm[Stretch]):
    from_m = StationField(label=_("From station"))
    until_m = StationField(label=_("Until station"))

    class Meta:
        model = Stretch
        fields = ["road", "from_m", "until_m", "assignee"]

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.offer("road", _roads(person))
        self.offer("assignee", inspectors_beside(person))


class IntervalForm(forms.Form):
    every_days = forms.IntegerField(
        label=_("Days between visits"),
        required=False,
        help_text=_("Leave it empty for the two rounds alone."),
    )


class YearlyDateWidget(forms.MultiWidget):
    template_name = "inspections/schedule/yearly_date.html"

    def __init__(self) -> None:
        days = [(f"{day:02d}", day) for day in range(1, 32)]
        months = [(f"{number:02d}", name) for number, name in MONTHS.items()]
        super().__init__(
            [
                forms.Select({"class": "form-select", "aria-label": _("Day")}, days),
                forms.Select({"class": "form-select", "aria-label": _("Month")}, months),
            ]
        )

    def decompress(self, value: str | None) -> list[str]:
        return list(reversed((value or "-").split("-")))

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return "-".join(map(str, reversed(super().value_from_datadict(data, files, name))))


class DistancesField(forms.Field):
    """A line for each magnitude, such as `6.5 150`."""

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "\n".join(f"{magnitude:g}  {km:g}" for magnitude, km in value)

    def to_python(self, value: Any) -> list[list[float]]:
        rows = (line.replace(", ", " ").split() for line in (value or "").splitlines())
        return [[float(parse_number(each)) for each in row] for row in rows if row]


class RulesForm(ServiceForm[ScheduleRules]):
    ROUNDS = [
        "before_monsoon_opens",
        "before_monsoon_due",
        "after_monsoon_opens",
        "after_monsoon_due",
    ]
    GROUPS = [
        (_("Rounds"), ROUNDS),
        (
            _("Rain"),
            [
                *("rain_mm", "watch_mm", "gauge_reach_km", "rain_day_ends"),
                *("silent_days", "doubtful_mm", "modelled_mm", "forecast_mm"),
            ],
        ),
        (_("Earthquakes"), ["earthquake_distances"]),
        (
            _("Days allowed for a visit"),
            [
                *("rain_days", "earthquake_days", "incident_days"),
                *("monitoring_days", "follow_up_days", "first_visit_days"),
            ],
        ),
        (_("Events"), ["join_days", "lookback_days"]),
    ]

    earthquake_distances = DistancesField(
        label=_("Magnitude, then km from the epicentre"),
        required=False,
        widget=lines(9),
        help_text=_(
            "Sites within that distance are inspected. The defaults are approximate, after "
            "Keefer (1984), and slopes have failed farther away."
        ),
    )

    class Meta:
        model = ScheduleRules
        exclude = ["office"]
        widgets = {"rain_day_ends": forms.TimeInput({"type": "time"}, "%H:%M")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in self.ROUNDS:
            self.fields[name].widget = YearlyDateWidget()

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.GROUPS]


class DegreesField(forms.CharField):
    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return parse_degrees(text) if text else None


class OfficeRecordForm(ServiceForm[Any]):
    """Asks for the office only of someone who has several, and only for a new record."""

    latitude = DegreesField(label=_("Latitude"), help_text=_("In degrees, such as 27.66667."))
    longitude = DegreesField(label=_("Longitude"))

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        offices = Office.objects.visible_to(person, Role.ENGINEER)
        self.offer("office", offices)
        if self.instance.pk or len(offices) == 1:
            del self.fields["office"]
            self.instance.office = self.instance.office if self.instance.pk else offices[0]

    @property
    def office(self) -> Office | None:
        chosen: Office | None = getattr(self.instance, "office", None)
        return self.cleaned_data.get("office", chosen)


class GaugeForm(OfficeRecordForm):
    sites = forms.CharField(
        label=_("Tied sites"),
        required=False,
        widget=lines(2),
        help_text=_("Codes, such as NM-7, of sites that it covers however far away they are."),
    )

    class Meta:
        model = Gauge
        fields = ["office", "code", "name", "latitude", "longitude", "sites", "is_active"]

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(person, **kwargs)
        if self.instance.pk:
            self.initial["sites"] = " ".join(
                self.instance.tied_sites.values_list("code", flat=True)
            )

    def clean_sites(self) -> list[Site]:
        own = Site.objects.filter(road__office=self.office).with_road()
        codes = re.findall(r"[^\s,;]+", self.cleaned_data["sites"])
        found = {code: own.named(code).first() for code in codes}
        if unknown := [code for code, site in found.items() if site is None]:
            raise ValidationError(gettext("There is no site “%(code)s”.") % {"code": unknown[0]})
        return [site for site in found.values() if site]


class EarthquakeForm(OfficeRecordForm):
    day = forms.DateField(label=_("Date"), widget=DateInput())
    time = forms.TimeField(label=_("Local time"), widget=forms.TimeInput({"type": "time"}, "%H:%M"))

    class Meta:
        model = Earthquake
        fields = [
            "office",
            "day",
            "time",
            "magnitude",
            "latitude",
            "longitude",
            "depth_km",
            "place",
        ]

    def __init__(self, person: Person, **kwargs: Any) -> None:
        super().__init__(person, **kwargs)
        self.fields["magnitude"].required = True
        if self.instance.pk:
            local = self.instance.office.regional.local(self.instance.occurred_at)
            self.initial.update(
                day=local.date(), time=local.time().replace(second=0, microsecond=0)
            )

    def clean(self) -> None:
        if not self.errors and self.office and {"day", "time"} & set(self.changed_data):
            day, time = self.cleaned_data["day"], self.cleaned_data["time"]
            self.instance.occurred_at = datetime.combine(day, time, ZoneInfo(self.office.time_zone))


class RainField(forms.CharField):
    """It remembers what it showed, so that a form left open undoes nobody's later reading."""

    def __init__(self, gauge: Gauge, reading: RainReading | None) -> None:
        shown = (
            "" if reading is None else "T" if reading.is_trace else plain_number(reading.rain_mm)
        )
        super().__init__(
            label=str(gauge),
            required=False,
            initial=shown,
            show_hidden_initial=True,
            widget=forms.TextInput(
                {"class": "form-control text-end", "inputmode": "decimal", "autocomplete": "off"}
            ),
        )
        self.gauge = gauge

    def clean(self, value: Any) -> Rain | None:
        return parse_rain(super().clean(value))


class DayForm(forms.Form):
    date = forms.DateField(
        required=False,
        widget=DateInput({"class": "form-control", "aria-label": _("Date of the reading")}),
    )


class MorningForm(forms.Form):
    def __init__(self, office: Office, day: date, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        readings = {
            each.gauge_id: each
            for each in RainReading.objects.filter(gauge__office=office, date=day)
        }
        for gauge in office.gauges.real():
            if gauge.is_active or gauge.pk in readings:
                self.fields[f"gauge-{gauge.pk}"] = RainField(gauge, readings.get(gauge.pk))

    def amounts(self) -> dict[Gauge, Rain | None]:
        fields: Any = self.fields
        return {fields[name].gauge: self.cleaned_data[name] for name in self.changed_data}
