"""Pages of incidents, and the board of closures."""

from typing import Any
from uuid import UUID

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.pages.lists import export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from inspections.models import Task
from inventory.access import find, person_of, require, require_anywhere
from inventory.choices import Role
from inventory.models import Office, Road
from inventory.photos.forms import PhotoForm
from maintenance.incidents import charts, emergency, rainfall
from maintenance.incidents.files import EXPORTED, with_roads
from maintenance.incidents.filters import IncidentChartFilter, IncidentFilter
from maintenance.incidents.forms import IncidentForm, RoadStateForm
from maintenance.incidents.services import emergency_works, incidents
from maintenance.models import Incident, IncidentPhoto

LATEST_SHOWN = 8
MOST_ROADS_CHARTED = 6


def find_incident(request: HttpRequest, uuid: UUID, role: Role = Role.VIEWER) -> Incident:
    return find(request, Incident.objects.with_place(), role, uuid=uuid)


def _incidents_for(request: HttpRequest) -> Any:
    return Incident.objects.visible_to(person_of(request)).with_place()


def board(request: HttpRequest) -> HttpResponse:
    rows = _incidents_for(request)
    blocking = list(rows.blocking_now().order_by("road__code", "station_m"))
    others = rows.distinct_slides().exclude(pk__in=[each.pk for each in blocking])
    office = Office.objects.visible_to(person_of(request)).first()
    context = {
        "blocking": sorted(blocking, key=lambda each: each.road_now != "closed"),
        "incidents": others[:LATEST_SHOWN],
        "now": timezone.now(),
        "regional": office and office.regional,
    }
    return render(request, "maintenance/board.html", context)


def incident_list(request: HttpRequest) -> HttpResponse:
    filters = IncidentFilter(request.GET, _incidents_for(request), request=request)
    if wants_export(request):
        return export_list(request, "incidents", with_roads(filters.qs), EXPORTED)
    context = {"form": filters.form, "page": page_of(request, filters.qs), "has_positions": True}
    return render(request, "maintenance/incident_list.html", context)


def incident_charts(request: HttpRequest) -> HttpResponse:
    rows = _incidents_for(request).distinct_slides().defer("description")
    filters = IncidentChartFilter(request.GET, rows, request=request)
    found = list(filters.qs)
    by_road: dict[Road, list[Incident]] = {}
    for incident in found:
        by_road.setdefault(incident.road, []).append(incident)
    busiest = sorted(by_road, key=lambda road: -len(by_road[road]))[:MOST_ROADS_CHARTED]
    sections = [
        (
            _("Along %(road)s") % {"road": road},
            _("Stretch"),
            *charts.along_road(road, by_road[road]),
        )
        for road in busiest
    ]
    sections.append((_("By month, all years together"), _("Month"), *charts.by_month(found)))
    context = {
        "form": filters.form,
        "sections": sections if found else [],
        "other_roads": len(by_road) - len(busiest),
        "unknown_hours": sum(
            i.hours_closed is None and i.blockage in ("", "closed") for i in found
        ),
    }
    return render(request, "maintenance/incident_charts.html", context)


def incident_rain(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    filters = IncidentChartFilter(request.GET, Incident.objects.visible_to(person), request=request)
    offices = Office.objects.visible_to(person)
    fits = [(office, rainfall.fit_thresholds(office, filters.qs)) for office in offices]
    return render(request, "maintenance/incident_rain.html", {"form": filters.form, "fits": fits})


def incident_page(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person, incident = person_of(request), find_incident(request, uuid)
    others = list(incident.other_reports.select_related("reported_by"))
    rain = rainfall.rain_before(incident)
    read = [reading for reading in rain.values() if reading]
    tasks = Task.objects.filter(causes__event__key=incident.uuid, causes__is_withdrawn=False)
    context = {
        "incident": incident,
        "regional": incident.office.regional,
        "can_change": person.has_role(incidents.role_to_change(person, incident), incident.office),
        "advice": emergency.advice_for(incident.hazard),
        "others": others,
        "photos": IncidentPhoto.objects.filter(incident__in=[incident, *others]),
        "look_alikes": [] if incident.merged_into else incidents.look_alikes(incident),
        "orders": incident.work_orders.select_related("office"),
        "works_cost": incident.work_orders.actual_total(),
        "task": tasks.filter(office=incident.office).first(),
        "rain_chart": read and charts.local_rain_chart(rain, min(rain), max(rain)),
        "rain": {
            "total": sum(reading.rain_mm for reading in read),
            "read": len(read),
            "days": len(rain),
            "gauges": list(dict.fromkeys(reading.gauge for reading in read)),
        },
    }
    return render(request, "maintenance/incident.html", context)


def add_incident(request: HttpRequest) -> HttpResponse:
    """Enter an incident from a desk. In the field it is reported on the phone's form."""
    person = person_of(request)
    require_anywhere(person, Role.INSPECTOR)
    roads = Road.objects.visible_to(person, Role.INSPECTOR)
    chosen = request.POST.get("road", "")
    road = (roads.filter(pk=chosen) if chosen.isdecimal() and len(chosen) < 10 else roads).first()
    with timezone.override(road.office.time_zone if road else None):
        now = timezone.localtime()
        initial = {"date": now.date(), "time": now.time()}
        return form_page(
            request,
            IncidentForm(person, initial=initial, **posted(request)),
            lambda form: incidents.save_incident(person, Incident(), form.changes),
            title=_("Enter an incident"),
            cancel=reverse("board"),
        )


def edit_incident(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person, incident = person_of(request), find_incident(request, uuid)
    require(person, incidents.role_to_change(person, incident), incident.office)
    with timezone.override(incident.office.time_zone):
        return form_page(
            request,
            IncidentForm(person, instance=incident, **posted(request)),
            lambda form: incidents.save_incident(person, incident, form.changes),
            title=str(incident),
            cancel=incident.get_absolute_url(),
        )


@require_POST
def set_road(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.INSPECTOR)
    form = RoadStateForm(request.POST)
    if not form.is_valid():
        raise BadRequest(_("Say whether the road is open, down to one lane, or closed."))
    return act(
        request,
        lambda: incidents.set_road(person_of(request), incident, form.cleaned_data["state"]),
        done=_("The road’s state is recorded, and the office has been told."),
        back="board" if "board" in request.POST else incident,
    )


@require_POST
def make_site(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.INSPECTOR)
    return act(request, lambda: incidents.make_site(person_of(request), incident), back=incident)


@require_POST
def merge(request: HttpRequest, uuid: UUID, other: UUID) -> HttpResponse:
    incident, report = (find_incident(request, each, Role.ENGINEER) for each in (uuid, other))
    return act(
        request,
        lambda: incidents.merge(person_of(request), incident, report),
        done=_("The two reports now count as one incident."),
        back=incident,
    )


@require_POST
def separate(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.ENGINEER)
    return act(
        request,
        lambda: incidents.separate(person_of(request), incident),
        done=_("It counts by itself again. Check the figures of the incident that it was part of."),
        back=incident,
    )


@require_POST
def order_works(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person, incident = person_of(request), find_incident(request, uuid, Role.ENGINEER)
    measures = request.POST.getlist("measure")
    return act(
        request,
        lambda: emergency_works.order_emergency_works(person, incident, measures),
        back=incident,
    )


def add_photo(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.INSPECTOR)

    def save(form: PhotoForm) -> Incident:
        incidents.photos.store(person_of(request), incident=incident, **form.values())
        return incident

    form = PhotoForm(**posted(request))
    return form_page(
        request, form, save, title=_("Add a photo"), cancel=incident.get_absolute_url()
    )


def delete_photo(request: HttpRequest, pk: int) -> HttpResponse:
    photo = find(request, IncidentPhoto.objects, Role.ENGINEER, pk=pk)
    return delete_page(
        request,
        photo,
        incidents.photos.remove,
        photo.incident,
        title=_("Remove this photo?"),
        button=_("Remove"),
    )


def delete_incident(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.ENGINEER)
    return delete_page(
        request,
        incident,
        incidents.delete_incident,
        "board",
        title=_("Delete “%(incident)s” and its photos?") % {"incident": incident},
        intro=_("This is for a false report. A second report of one slide is merged instead."),
    )
