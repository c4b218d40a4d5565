"""Pages on which timed rain is typed and corrected."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common.pages.views import delete_page, form_page, page_of, posted
from inspections.models import Gauge, ScheduleRules, TimedRain
from inspections.rain_sums import records
from inspections.rain_sums.spans import DAY, millimetres, moment_at, seconds
from inspections.weather.forms import DayForm
from inspections.weather.services import timed
from inspections.weather.watch_forms import TimedRainForm
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office

LAST_SECOND = 2**33


def _form_page(
    request: HttpRequest, office: Office, reading: TimedRain, title: str
) -> HttpResponse:
    def save(form: TimedRainForm) -> str:
        saved = timed.save_reading(person_of(request), form.instance, form.changes)
        messages.success(
            request, _("Saved: %(rain)s at %(gauge)s.") % {"rain": saved, "gauge": saved.gauge}
        )
        twins = saved.gauge.timed_readings.filter(ended_at=saved.ended_at, minutes=saved.minutes)
        if twins.filter(rain_mm__gt=saved.rain_mm).exists():
            text = _(
                "A higher reading was typed for the same time, and counts until it is corrected."
            )
            messages.warning(request, text)
        return reverse("rain-watch")

    return form_page(
        request,
        TimedRainForm(office, instance=reading, **posted(request)),
        save,
        template="inspections/weather/timed_form.html",
        title=title,
        intro=_("Such as 90 mm in 3 hours. Readings may overlap: no rain is counted twice."),
        cancel=reverse("rain-watch"),
    )


def add_reading(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.INSPECTOR, pk=pk)
    return _form_page(request, office, TimedRain(), _("Enter rain now"))


def edit_reading(request: HttpRequest, uuid: UUID) -> HttpResponse:
    reading = find(request, TimedRain.objects, Role.INSPECTOR, uuid=uuid)
    return _form_page(request, reading.gauge.office, reading, _("Correct a reading"))


def correct_logged(request: HttpRequest, pk: int, start: int, end: int) -> HttpResponse:
    """Type a reading in place of one from a file, a logger or the feed."""
    gauge = find(request, Gauge.objects, Role.INSPECTOR, pk=pk)
    amount = (
        records.logged([pk], end, end)[pk].spans.get((end, start)) if end < LAST_SECOND else None
    )
    if amount is None or (end - start) % 60:
        raise Http404
    facts = {"ended_at": moment_at(end), "minutes": (end - start) // 60}
    reading = gauge.timed_readings.filter(**facts).first()
    reading = reading or TimedRain(gauge=gauge, rain_mm=millimetres(amount), **facts)
    return _form_page(request, gauge.office, reading, _("Correct a reading"))


def delete_reading(request: HttpRequest, uuid: UUID) -> HttpResponse:
    reading = find(request, TimedRain.objects, Role.INSPECTOR, uuid=uuid)
    return delete_page(request, reading, timed.delete_reading, "rain-watch")


def _logged(gauge: Gauge, end: int) -> list[dict[str, Any]]:
    """List the timed readings of the 24 hours up to `end`, newest first."""
    spans = records.logged([gauge.pk], end - DAY, end)[gauge.pk].spans
    typed = records.typed([gauge.pk], end - DAY, end)[gauge.pk]
    return [
        {
            "reading": timed.Logged.of(period, amount),
            "period": period,
            "is_corrected": period in typed,
            "is_correctable": (period[0] - period[1]) % 60 == 0 and period[1] >= 0,
        }
        for period, amount in sorted(spans.items(), reverse=True)
        if end - DAY < period[0] <= end
    ]


def reading_list(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a gauge's timed readings of one local day, or of the last 24 hours."""
    gauge = find(request, Gauge.objects.select_related("office"), pk=pk)
    asked = DayForm(request.GET)
    day = asked.cleaned_data["date"] if asked.is_valid() else None
    if asked.errors or (day and not 1900 <= day.year <= 2200):
        raise BadRequest(_("Enter a valid date."))
    end = ScheduleRules.of(gauge.office).moment(day + timedelta(1)) if day else timezone.now()
    typed = gauge.timed_readings.filter(ended_at__range=(end - timedelta(1), end))
    context = {
        "gauge": gauge,
        "end": end,
        "day_form": DayForm(initial={"date": day}),
        "typed": typed.select_related("entered_by"),
        "page": page_of(request, _logged(gauge, seconds(end))),
    }
    return render(request, "inspections/weather/timed_list.html", context)
