"""Pages of the feeds."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.views import act
from inspections.weather.models.feeds import FeedKind
from inspections.weather.services import feeds
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office


def feed_list(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    context = {
        "feeds": [feeds.feed_of(office, kind) for office in offices for kind in feeds.SERVICES],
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
