"""The page of the rain watch, its part of the dashboard, and its limits."""

from operator import itemgetter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import form_page, page_of, posted
from inspections.models import RainLimits, TimedRain
from inspections.rain_sums.scale import WATCH_HOURS, length_text
from inspections.weather import panels
from inspections.weather.files import levels
from inspections.weather.models.timed import rain_text
from inspections.weather.services.alarms import raise_alarms
from inspections.weather.watch import RainWatch
from inspections.weather.watch_forms import LimitsForm
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office
from inventory.people.services.people import save_settings

TYPED_SHOWN = 10


def _overview(request: HttpRequest, office: Office) -> dict[str, Any]:
    watch = RainWatch(office)
    gauges = [(gauge, watch.statuses[gauge.pk]) for gauge in watch.gauges]
    typed = TimedRain.objects.filter(gauge__office=office).select_related("gauge", "entered_by")
    return {
        "watch": watch,
        "gauges": page_of(request, sorted(gauges, key=lambda each: -each[1].level.rank)),
        "watch_limits": [
            rain_text(mm, 60 * hours) for hours, mm in watch.settings.watch_mm.items()
        ],
        "typed": typed[:TYPED_SHOWN],
    }


def rain_watch(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    if wants_export(request):
        rows = levels.rows_of(offices, None)
        columns: Columns = {name: itemgetter(at) for at, name in enumerate(levels.HEADINGS)}
        return export_list(request, "rain-watch", rows, columns)
    context = {
        "overviews": [_overview(request, office) for office in offices],
        "lengths": [*(length_text(60 * hours) for hours in WATCH_HOURS), _("7 days")],
    }
    return render(request, "inspections/weather/watch.html", context)


def dashboard_levels(request: HttpRequest) -> HttpResponse:
    context = panels.dashboard(person_of(request))
    return render(request, "inspections/weather/levels_panel.html", context)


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
