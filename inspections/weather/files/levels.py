"""`export rain-watch`: each gauge's level and rolling sums at a moment."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from common.tables.writing import Export
from inspections.rain_sums.levels import SUM_HOURS
from inspections.weather.watch import RainWatch
from inventory.loading.kinds import Kind, Scope
from inventory.models import Office

SUM_NAMES = dict(
    zip(SUM_HOURS, ("mm_1h", "mm_3h", "mm_6h", "mm_12h", "mm_24h", "mm_7d"), strict=True)
)
HEADINGS = ["gauge", "level", *SUM_NAMES.values()]


class Options(forms.Form):
    at = forms.CharField(
        label=gettext_lazy("At"),
        required=False,
        help_text=gettext_lazy(
            "Such as 2021-09-02T19:00Z. With no zone it is local. Empty is now."
        ),
    )

    def clean_at(self) -> datetime | None:
        if not (text := self.cleaned_data["at"]):
            return None
        with suppress(ValueError):
            if 1900 <= (moment := datetime.fromisoformat(text)).year <= 2200:
                return moment
        raise ValidationError(gettext("Give a date and a time, such as 2021-09-02T19:00Z."))


def rows_of(offices: Iterable[Office], at: datetime | None) -> Iterator[list[Any]]:
    at = at or timezone.now()
    for office in offices:
        watch = RainWatch(office, at.replace(tzinfo=at.tzinfo or ZoneInfo(office.time_zone)))
        for gauge in sorted(watch.gauges, key=lambda each: each.code):
            status = watch.statuses[gauge.pk]
            sums = (rain and float(rain.mm) for rain in status.sums.values())
            yield [gauge.code, status.level.value, *sums]


def export_levels(scope: Scope) -> Export:
    offices = [scope.office] if scope.office_name else list(scope.offices())
    return Export("rain-watch", HEADINGS, list(rows_of(offices, scope.options["at"])))


KIND = Kind(
    name="rain-watch",
    label=gettext_lazy("Rain watch"),
    export=export_levels,
    export_options=Options,
)
