"""Pages of roads."""

from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.history import changes_of
from common.pages.forms import read_upload
from common.pages.lists import Columns, export_list, history_page, wants_export
from common.pages.views import act, delete_page, form_page, posted
from common.tables.gis import read_lines
from common.tables.questions import Answers, UnansweredError
from inventory.access import find, person_of, require_anywhere
from inventory.choices import Role
from inventory.models import KmPost, Road
from inventory.roads import maps, services
from inventory.roads.alignment import join_parts
from inventory.roads.forms import KmPostForm, NewRoadForm, RoadForm

ROAD_COLUMNS: Columns = {
    **{name: name for name in ("code", "name", "office", "aadt")},
    "from": "get_start_m_display",
    "until": "get_end_m_display",
    "sites": "site_count",
}


def road_list(request: HttpRequest) -> HttpResponse:
    roads = Road.objects.visible_to(person_of(request)).select_related("office")
    counted = roads.annotate(site_count=Count("sites", filter=Q(sites__retired_on=None)))
    rows = counted.defer("centre_line").order_by("code")
    if wants_export(request):
        return export_list(request, "roads", rows, ROAD_COLUMNS)
    return render(request, "inventory/road_list.html", {"roads": rows})


def road_shapes(request: HttpRequest) -> HttpResponse:
    roads = Road.objects.visible_to(person_of(request))
    if code := request.GET.get("road"):
        roads = roads.filter(code__iexact=code)
    return HttpResponse(maps.road_shapes(roads), content_type="application/json")


def road_page(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects, code__iexact=code)
    context = {
        "road": road,
        "site_count": road.sites.filter(retired_on=None).count(),
    }
    return render(request, "inventory/road.html", context)


def add_road(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    require_anywhere(person, Role.ENGINEER)

    def save(form: NewRoadForm) -> Road:
        changes = form.changes
        if file := form.cleaned_data["file"]:
            try:
                changes["centre_line"] = join_parts(read_lines(read_upload(file), Answers())[0])
            except UnansweredError as error:
                message = _(
                    "The file names no coordinate system. Add the road without it, then load its "
                    "centre line from the road’s page, which asks for one."
                )
                raise ValidationError({"file": message}) from error
            except ValidationError as error:
                raise ValidationError({"file": error.messages}) from error
        return services.save_road(person, Road(), changes)

    form = NewRoadForm(person, **posted(request))
    return form_page(request, form, save, title=_("Add a road"), cancel=reverse("road-list"))


def edit_road(request: HttpRequest, code: str) -> HttpResponse:
    road, person = find(request, Road.objects, Role.ENGINEER, code__iexact=code), person_of(request)
    return form_page(
        request,
        RoadForm(person, instance=road, **posted(request)),
        lambda form: services.save_road(person, road, form.changes),
        title=_("Edit %(name)s") % {"name": road.code},
        intro=road.centre_line and _("A new first station renumbers every site’s stations."),
        cancel=road.get_absolute_url(),
    )


def delete_road(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects, Role.MANAGER, code__iexact=code)
    return delete_page(request, road, services.delete_road, "road-list")


def road_history(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects, code__iexact=code)
    return history_page(request, road, changes_of(road))


def add_post(request: HttpRequest, code: str) -> HttpResponse:
    road = find(request, Road.objects, Role.ENGINEER, code__iexact=code)

    def save(form: KmPostForm) -> Road:
        services.add_posts(person_of(request), road, [KmPost(**form.changes)])
        return road

    return form_page(
        request,
        KmPostForm(instance=KmPost(road=road), **posted(request)),
        save,
        title=_("Add a surveyed km post to %(road)s") % {"road": road.code},
        intro=_("Sites stay where they are on the ground, and their stations follow the posts."),
        cancel=road.get_absolute_url(),
    )


@require_POST
def delete_post(request: HttpRequest, pk: int) -> HttpResponse:
    person = person_of(request)
    post = find(request, KmPost.objects, pk=pk)
    return act(
        request,
        lambda: services.delete_post(person, post),
        done=_("The post was removed."),
        back=post.road,
    )
