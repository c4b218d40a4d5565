"""Pages of monitoring points and their readings."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from common.pages.filters import PeriodFilter
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import delete_page, form_page, page_of, posted
from inventory.access import find, person_of, require
from inventory.choices import Role
from inventory.sites.finding import find_site
from maintenance.models import Point, Reading
from maintenance.monitoring import charts, series, services
from maintenance.monitoring.files import EXPORTED
from maintenance.monitoring.filters import PointFilter
from maintenance.monitoring.forms import PointForm, ReadingForm
from maintenance.monitoring.services import LIMITS

COLUMNS: Columns = {
    "road": "site.road.code",
    "s_no": "site.s_no",
    "point": "name",
    **{name: name for name in ("measure", "unit", *LIMITS)},
    **{name: f"latest.{name}" for name in ("date", "total", "rate", "alarm")},
}


def find_point(request: HttpRequest, uuid: UUID, role: Role = Role.VIEWER) -> Point:
    return find(request, Point.objects.with_site(), role, uuid=uuid)


def point_list(request: HttpRequest) -> HttpResponse:
    rows = Point.objects.visible_to(person_of(request)).with_site()
    filters = PointFilter(request.GET, rows, request=request)
    if wants_export(request):
        return export_list(request, "monitoring-points", filters.qs, COLUMNS)
    context = {"form": filters.form, "page": page_of(request, filters.qs)}
    return render(request, "maintenance/point_list.html", context)


def point_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    point = find_point(request, uuid)
    filters = PeriodFilter(request.GET, point.readings.select_related("read_by"))
    readings = filters.qs
    if wants_export(request):
        return export_list(request, "readings", readings, EXPORTED)
    latest, page = point.latest, page_of(request, readings.reverse())
    is_cut = page.paginator.count > charts.MOST_READINGS and request.GET.get("chart") != "all"
    most = charts.MOST_READINGS if is_cut else None
    context = {
        "point": point,
        "regional": point.office.regional,
        "form": filters.form,
        "charts": charts.point_charts(point, readings, most),
        "most_charted": most,
        "page": page,
        "alarm": latest and latest.alarm and series.alarm_text(point, latest),
    }
    return render(request, "maintenance/point.html", context)


def _point_form(request: HttpRequest, point: Point, title: str) -> HttpResponse:
    return form_page(
        request,
        PointForm(instance=point, **posted(request)),
        lambda form: services.save_point(person_of(request), point, form.changes),
        title=title,
        cancel=(point if point.pk else point.site).get_absolute_url(),
    )


def add_point(request: HttpRequest, code: str) -> HttpResponse:
    site = find_site(request, code, Role.ENGINEER)
    title = _("New monitoring point at %(site)s") % {"site": site}
    return _point_form(request, Point(site=site), title)


def edit_point(request: HttpRequest, uuid: UUID) -> HttpResponse:
    point = find_point(request, uuid, Role.ENGINEER)
    return _point_form(request, point, f"{point.site}: {point}")


def delete_point(request: HttpRequest, uuid: UUID) -> HttpResponse:
    point = find_point(request, uuid, Role.ENGINEER)
    return delete_page(request, point, services.delete_point, point.site)


def _reading_form(request: HttpRequest, reading: Reading) -> HttpResponse:
    point = reading.point

    def save(form: ReadingForm) -> Point:
        saved = services.save_reading(person_of(request), reading, form.changes)
        if saved.alarm:
            messages.warning(request, _("Saved. This reading is past a limit."))
        return point

    return form_page(
        request,
        ReadingForm(instance=reading, **posted(request)),
        save,
        template="maintenance/reading_form.html",
        title=f"{point.site}: {point}",
        intro=point.description,
        reading=reading,
        cancel=point.get_absolute_url(),
    )


def add_reading(request: HttpRequest, uuid: UUID) -> HttpResponse:
    point = find_point(request, uuid, Role.INSPECTOR)
    now = point.office.regional.local(timezone.now())
    return _reading_form(request, Reading(point=point, date=now.date(), time=now.time()))


def _find_reading(request: HttpRequest, uuid: UUID) -> Reading:
    person, reading = person_of(request), find(request, Reading.objects, uuid=uuid)
    require(person, services.role_to_change(person, reading), reading.point.office)
    return reading


def edit_reading(request: HttpRequest, uuid: UUID) -> HttpResponse:
    return _reading_form(request, _find_reading(request, uuid))


def delete_reading(request: HttpRequest, uuid: UUID) -> HttpResponse:
    reading = _find_reading(request, uuid)
    return delete_page(
        request,
        reading,
        services.delete_reading,
        reading.point,
        title=_("Delete “%(reading)s”?") % {"reading": reading},
    )
