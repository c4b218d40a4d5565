"""The page of the rain watch, its part of the dashboard, and its limits."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.pages.views import form_page, posted
from inspections.models import RainLimits, TimedRain
from inspections.weather.services.alarms import raise_alarms
from inspections.weather.watch import RainWatch
from inspections.weather.watch_forms import LimitsForm
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office
from inventory.people.services.people import save_settings

TYPED_SHOWN = 10


def _overview(office: Office) -> dict[str, Any]:
    watch = RainWatch(office)
    gauges = [(gauge, watch.statuses[gauge.pk]) for gauge in watch.gauges]
    typed = TimedRain.objects.filter(gauge__office=office).select_related("gauge", "entered_by")
    return {
        "watch": watch,
        "gauges": sorted(gauges, key=lambda each: -each[1].level.rank),
        "typed": typed[:TYPED_SHOWN],
    }


def rain_watch(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    context = {"overviews": [_overview(office) for office in offices]}
    return render(request, "inspections/weather/watch.html", context)


def edit_limits(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)

    def save(form: LimitsForm) -> str:
        save_settings(person_of(request), form.instance, form.changes)
        raise_alarms(office)
        return reverse("rain-watch")

    return form_page(
        request,
        LimitsForm(instance=RainLimits.of(office), **posted(request)),
        save,
        title=_("Limits of the rain watch"),
        intro=_("For %(office)s. They are assumptions: try them under Incidents, Against rain.")
        % {"office": office},
        cancel=reverse("rain-watch"),
    )
