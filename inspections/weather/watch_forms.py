"""Forms of the rain watch."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.money import plain_number
from common.pages.forms import DateInput, ServiceForm, TimeInput, plain_numbers
from inspections.models import BipadStation, RainLimits, TimedRain
from inspections.rain_sums.scale import length_text
from inspections.weather.models.timed import USUAL_MINUTES
from inspections.weather.services.rain import parse_rain
from inventory.models import Office


class TimedRainForm(ServiceForm[TimedRain]):
    rain_mm = forms.CharField(
        label=_("Rain (mm)"),
        widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}),
    )
    minutes = forms.TypedChoiceField(label=_("It fell in"), coerce=int)
    day = forms.DateField(label=_("Up to this date"), widget=DateInput())
    time = forms.TimeField(label=_("Up to this time"), widget=TimeInput())

    class Meta:
        model = TimedRain
        fields = ["gauge", "rain_mm", "minutes", "day", "time"]

    def __init__(self, office: Office, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.office, reading = office, self.instance
        own = office.gauges.filter(pk=reading.gauge_id)
        self.offer("gauge", office.gauges.in_use() | own)
        lengths = sorted({*USUAL_MINUTES, reading.minutes or 60})
        field: Any = self.fields["minutes"]
        field.choices = [("", "---------"), *((each, length_text(each)) for each in lengths)]
        shown = office.regional.local(reading.ended_at or timezone.now())
        self.initial.update(day=shown.date(), time=shown.time().replace(second=0, microsecond=0))
        if reading.rain_mm is not None:
            self.initial["rain_mm"] = plain_number(reading.rain_mm)

    def clean_rain_mm(self) -> Decimal:
        if (rain := parse_rain(self.cleaned_data["rain_mm"])) is None:
            raise ValidationError(gettext("Give the rain in millimetres."))
        return rain.mm

    @property
    def changes(self) -> dict[str, Any]:
        """Keep a known time that was left as it is, since the form shows no seconds."""
        day, time = self.cleaned_data["day"], self.cleaned_data["time"]
        moment = datetime.combine(day, time, ZoneInfo(self.office.time_zone))
        is_kept = self.instance.ended_at and not {"day", "time"} & set(self.changed_data)
        return super().changes | {"ended_at": self.instance.ended_at if is_kept else moment}


class LimitsForm(ServiceForm[RainLimits]):
    class Meta:
        model = RainLimits
        fields = [
            *("watch_1h_mm", "watch_3h_mm", "watch_6h_mm", "watch_12h_mm", "watch_24h_mm"),
            *("danger_24h_mm", "wet_7d_mm", "timed_stale_hours", "daily_stale_hours"),
            "warning_hours",
        ]
        widgets = plain_numbers(*fields)


class StationsForm(forms.Form):
    stations = forms.TypedMultipleChoiceField(coerce=int, required=False)

    def __init__(self, stations: list[BipadStation], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["stations"]
        field.choices = [(each.number, each.name) for each in stations]
