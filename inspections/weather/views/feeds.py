"""Pages of the feeds."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.views import act, form_page, posted
from inspections.models import BipadStation, ScheduleRules
from inspections.weather.models.feeds import FeedKind
from inspections.weather.services import feeds
from inspections.weather.stretches import Network
from inspections.weather.watch_forms import StationsForm
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office


def feed_list(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    offered = [(office, kind) for office in offices for kind in FeedKind.offered_to(office)]
    context = {
        "feeds": [feeds.feed_of(office, kind) for office, kind in offered],
        "has_key": bool(settings.OPEN_METEO_KEY),
    }
    return render(request, "inspections/weather/feed_list.html", context)


@require_POST
def switch_feed(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in FeedKind.values:
        raise Http404
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    is_on = request.POST.get("state") == "on"
    return act(
        request,
        lambda: feeds.switch(person_of(request), office, kind, is_on=is_on),
        done=_("It will be asked within a minute.") if is_on else _("It is switched off."),
        back="feed-list",
    )


def pick_stations(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    if FeedKind.BIPAD not in FeedKind.offered_to(office):
        raise Http404
    stations = list(BipadStation.objects.all())
    picked = set(office.gauges.values_list("bipad_station", flat=True))
    places = [(each.latitude, each.longitude) for each in stations]
    distances = Network(ScheduleRules.of(office), []).km_from(places)
    rows = [(each, km, each.number in picked) for each, km in zip(stations, distances, strict=True)]

    def save(form: StationsForm) -> str:
        unlisted = picked - {None, *(each.number for each in stations)}  # They had no box to tick.
        numbers = [*form.cleaned_data["stations"], *unlisted]
        feeds.pick_stations(person_of(request), office, numbers)
        return reverse("rain-watch")

    return form_page(
        request,
        StationsForm(stations, **posted(request)),
        save,
        template="inspections/weather/stations.html",
        title=_("Pick DHM’s gauges"),
        intro=_("Press a dot on the map, or tick the list. Each becomes a gauge of the office."),
        cancel=reverse("feed-list"),
        stations=sorted(rows, key=lambda row: row[1] or 0),
        regional=office.regional,
    )
