"""Pages of earthquakes."""

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import delete_page, form_page, page_of, posted
from inspections.models import Cause, Earthquake, ScheduleRules
from inspections.schedule.coverage import Coverage
from inspections.weather.filters import EarthquakeFilter
from inspections.weather.forms import EarthquakeForm
from inspections.weather.services import earthquakes
from inventory.access import find, person_of, require_anywhere
from inventory.choices import Role

COLUMNS: Columns = {
    "time": lambda each: f"{each.occurred_at:%Y-%m-%dT%H:%M:%S}Z",
    **{name: name for name in ("latitude", "longitude")},
    **{"depth": "depth_km", "mag": "magnitude", "id": "catalogue_id", "place": "place"},
}


def earthquake_list(request: HttpRequest) -> HttpResponse:
    raised = Exists(Cause.objects.filter(event__earthquake=OuterRef("pk"), is_withdrawn=False))
    rows = Earthquake.objects.visible_to(person_of(request)).standing().select_related("office")
    filters = EarthquakeFilter(request.GET, rows.annotate(has_tasks=raised))
    if wants_export(request):
        return export_list(request, "earthquakes", filters.qs, COLUMNS)
    context = {"form": filters.form, "page": page_of(request, filters.qs)}
    return render(request, "inspections/weather/earthquake_list.html", context)


def earthquake_page(request: HttpRequest, pk: int) -> HttpResponse:
    earthquake = find(request, Earthquake.objects, pk=pk)
    rules = ScheduleRules.of(earthquake.office)
    coverage, reach_km = Coverage(rules), rules.earthquake_reach_km(earthquake.magnitude)
    context = {
        "earthquake": earthquake,
        "rules": rules,
        "reach_km": round(reach_km),
        "within": len(coverage.within(earthquake.position, reach_km)),
        "unplaced": coverage.sites.filter(latitude=None).count(),
        "event": earthquake.events.with_tasks().first(),
    }
    return render(request, "inspections/weather/earthquake.html", context)


def edit_earthquake(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    person = person_of(request)
    known = None if pk is None else find(request, Earthquake.objects, Role.ENGINEER, pk=pk)
    require_anywhere(person, Role.ENGINEER)
    return form_page(
        request,
        EarthquakeForm(person, instance=known, **posted(request)),
        lambda form: earthquakes.save_earthquake(person, form.instance, form.changes),
        title=_("Edit %(name)s") % {"name": known} if known else _("Enter an earthquake"),
        intro=_("The position is the epicentre’s. Sites within its reach get a task at once."),
        cancel=known.get_absolute_url() if known else reverse("earthquake-list"),
    )


def delete_earthquake(request: HttpRequest, pk: int) -> HttpResponse:
    earthquake = find(request, Earthquake.objects, Role.ENGINEER, pk=pk)
    return delete_page(
        request,
        earthquake,
        earthquakes.delete_earthquake,
        "earthquake-list",
        intro=_("Tasks that rest on it alone are cancelled, unless someone has them in hand."),
    )
