"""Pages of the terrain, a road's crossings, and the places that nobody has looked at."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import PAGE_SIZE, act, delete_page, form_page, page_of, posted
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Crossing, Office, Road, RoadTerrain, Terrain, TerrainSettings
from inventory.people.services.people import save_settings
from inventory.stations import station_text
from inventory.terrain import files, maps, screening, services, wording
from inventory.terrain.forms import TerrainSettingsForm

PLACE_COLUMNS: Columns = {
    "road": "road.code",
    "from": lambda each: station_text(each.from_m),
    "until": lambda each: station_text(each.until_m),
    **{name: name for name in ("side", "kind", "height_m", "angle_deg", "area_km2", "melton")},
    "at_least": "is_partial",
}


def _coverage(roads: list[Road]) -> list[tuple[Road, str]]:
    """Say of each road why it is not wholly screened, or nothing if it is."""
    covered = dict(
        RoadTerrain.objects.filter(road__in=roads).values_list("road", "covered_percent")
    )
    listed = Road.objects.filter(pk__in=[road.pk for road in roads])
    awaited = set(services.awaiting(listed).values_list("pk", flat=True))

    def gap(road: Road) -> str:
        if road.pk in awaited:
            return str(services.AWAITED)
        if not (percent := covered.get(road.pk)):
            return _("No terrain is loaded along this road, so nothing is known of it.")
        message = _("The terrain covers %(percent)d%% of this road. The rest is unknown.")
        return message % {"percent": percent} if percent < 100 else ""

    return [(road, gap(road)) for road in roads]


def overview(request: HttpRequest) -> HttpResponse:
    offices = [
        {
            "office": office,
            "terrains": office.terrains.defer("placing"),
            "roads": _coverage(list(office.roads.defer("centre_line"))),
            "settings": TerrainSettings.of(office),
        }
        for office in Office.objects.visible_to(person_of(request))
    ]
    return render(request, "inventory/terrain/overview.html", {"offices": offices})


def remove_terrain(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return delete_page(
        request,
        find(request, Terrain.objects, Role.ENGINEER, uuid=uuid),
        services.remove_terrain,
        "terrain",
        intro=_("Crossings are found again without it. Sites, sections and signed sheets stay."),
    )


def edit_settings(request: HttpRequest, pk: int) -> HttpResponse:
    settings = TerrainSettings.of(find(request, Office.objects, Role.MANAGER, pk=pk))

    def save(form: TerrainSettingsForm) -> str:
        save_settings(person_of(request), settings, form.changes)
        return reverse("unseen-places")

    return form_page(
        request,
        TerrainSettingsForm(instance=settings, **posted(request)),
        save,
        title=_("What is worth a first look"),
        intro=_("These are assumptions. Lower figures make a longer list."),
        cancel=reverse("terrain"),
    )


def road_page(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects.select_related("office"), code=code)
    crossings = road.crossings.with_sites().defer("outline")
    if wants_export(request):
        return export_list(request, "crossings", crossings, files.COLUMNS)
    at = request.GET.get("at", "")
    station_m = int(at) if at.isascii() and at.isdigit() and len(at) < 8 else None
    page = page_of(request, crossings)
    if station_m and "page" not in request.GET:
        before = road.crossings.filter(station_m__lt=station_m).count()
        page = page.paginator.get_page(before // PAGE_SIZE + 1)
    least_melton = TerrainSettings.of(road.office).least_melton
    rows = [
        {
            "crossing": each,
            "area": wording.area(each.area_km2, each.is_partial),
            "relief": wording.metres(each.relief_m, each.is_partial),
            "length": wording.metres(each.length_m, each.is_partial),
            "melton": wording.melton(each),
            "is_steep": each.melton >= least_melton,
        }
        for each in page
    ]
    context = {"road": road, "page": page, "rows": rows, "gap": _coverage([road])[0][1]}
    context["least_melton"] = least_melton
    if station_m is not None and road.alignment:
        context["centre"] = road.alignment.position(station_m)
        if chosen := road.crossings.filter(station_m=station_m).order_by("-area_km2").first():
            context |= {"chosen": chosen, "chosen_text": wording.of_crossing(chosen)}
    return render(request, "inventory/terrain/road.html", context)


def catchments(request: HttpRequest) -> JsonResponse:
    return JsonResponse(maps.catchment_shapes(Crossing.objects.visible_to(person_of(request))))


def unseen_places(request: HttpRequest) -> HttpResponse:
    every = (
        Road.objects.visible_to(person_of(request)).select_related("office").defer("centre_line")
    )
    code, kind = request.GET.get("road", ""), request.GET.get("kind", "")
    roads = [road for road in every if code in ("", road.code)]
    places = screening.unseen_places(every.filter(pk__in=[road.pk for road in roads]))
    places = [each for each in places if kind in ("", each.kind)]
    if wants_export(request):
        return export_list(request, "unseen-places", places, PLACE_COLUMNS)
    context = {
        "page": page_of(request, places),
        "roads": every,
        "kinds": screening.KINDS,
        "gaps": [(road, gap) for road, gap in _coverage(roads) if gap],
        "settings": [TerrainSettings.of(office) for office in {road.office: 0 for road in roads}],
    }
    return render(request, "inventory/terrain/places.html", context)


@require_POST
def register_place(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects, Role.INSPECTOR, code=code)
    key = request.POST.get("place", "")
    return act(
        request, lambda: screening.register(person_of(request), road, key), back="unseen-places"
    )
