"""Pages of earthquakes."""

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.history import history_of
from common.pages.lists import export_list, history_page, wants_export
from common.pages.views import confirm_page, form_page, page_of, posted
from inspections import list_columns
from inspections.models import Cause, Earthquake, ScheduleRules
from inspections.schedule.coverage import Coverage
from inspections.weather.filters import EarthquakeFilter
from inspections.weather.forms import EarthquakeForm
from inspections.weather.services import earthquakes
from inventory.access import person_of, require, require_anywhere
from inventory.choices import Role


def earthquake_list(request: HttpRequest) -> HttpResponse:
    raised = Exists(Cause.objects.filter(event__earthquake=OuterRef("pk"), is_withdrawn=False))
    rows = Earthquake.objects.visible_to(person_of(request)).standing().select_related("office")
    filters = EarthquakeFilter(request.GET, rows.annotate(has_tasks=raised))
    if wants_export(request):
        return export_list(request, "earthquakes", filters.qs, list_columns.EARTHQUAKES)
    context = {"form": filters.form, "page": page_of(request, filters.qs)}
    return render(request, "inspections/schedule/earthquake_list.html", context)


def _earthquake(request: HttpRequest, pk: int, role: Role = Role.VIEWER) -> Earthquake:
    earthquake = get_object_or_404(Earthquake.objects.visible_to(person_of(request)), pk=pk)
    require(person_of(request), role, earthquake.office)
    return earthquake


def earthquake_page(request: HttpRequest, pk: int) -> HttpResponse:
    earthquake = _earthquake(request, pk)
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
    return render(request, "inspections/schedule/earthquake.html", context)


def edit_earthquake(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    person = person_of(request)
    known = None if pk is None else _earthquake(request, pk, Role.ENGINEER)
    require_anywhere(person, Role.ENGINEER)
    return form_page(
        request,
        EarthquakeForm(person, instance=known, **posted(request)),
        lambda form: earthquakes.save_earthquake(person, form.instance),
        title=_("Edit %(name)s") % {"name": known} if known else _("Enter an earthquake"),
        intro=_("The position is the epicentre’s. Sites within its reach get a task at once."),
        cancel=known.get_absolute_url() if known else reverse("earthquake-list"),
    )


def delete_earthquake(request: HttpRequest, pk: int) -> HttpResponse:
    earthquake = _earthquake(request, pk, Role.ENGINEER)
    return confirm_page(
        request,
        lambda: earthquakes.delete_earthquake(person_of(request), earthquake),
        then="earthquake-list",
        title=_("Delete %(name)s?") % {"name": earthquake},
        intro=_("Tasks that rest on it alone are cancelled, unless someone has them in hand."),
        button=_("Delete"),
        cancel=earthquake.get_absolute_url(),
    )


def earthquake_history(request: HttpRequest, pk: int) -> HttpResponse:
    found = _earthquake(request, pk)
    return history_page(request, found, history_of(found.history), found.office.regional)
