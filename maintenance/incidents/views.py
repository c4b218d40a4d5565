"""Pages of incidents, and the board of closures."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.locks import lock
from common.pages.lists import export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from common.wiring import render_panels
from inspections.models import Task
from inventory.access import find, person_of, require, require_anywhere
from inventory.choices import Role
from inventory.models import Office, Person, Road
from inventory.photos.forms import PhotoForm
from maintenance.incidents import charts, emergency, rainfall, series
from maintenance.incidents.cases import Cases
from maintenance.incidents.choices import Blockage, IncidentKind
from maintenance.incidents.files import exported, with_roads
from maintenance.incidents.filters import IncidentChartFilter, IncidentFilter
from maintenance.incidents.forms import (
    CorrectStateForm,
    IncidentForm,
    PrecautionForm,
    RoadStateForm,
)
from maintenance.incidents.hours import total_hours
from maintenance.incidents.replay import replay_limits
from maintenance.incidents.services import emergency_works, incidents, merging, road_states
from maintenance.models import Delivery, Incident, IncidentPhoto, RoadState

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
    states: dict[int, list[RoadState]] = {}
    for state in RoadState.objects.of(*blocking).select_related("incident", "said_by"):
        states.setdefault(state.incident.merged_into_id or state.incident_id, []).append(state)
    blocking.sort(key=lambda each: each.road_now != Blockage.CLOSED)
    context = {
        "blocking": [(each, *series.standing(states.get(each.pk, []))) for each in blocking],
        "incidents": others[:LATEST_SHOWN],
        "untold": Delivery.objects.visible_to(person_of(request))
        .untold()
        .exclude(message__state="")
        .count(),
        "actions": render_panels("board-actions", request, office=office),
        "now": timezone.now(),
        "regional": office and office.regional,
    }
    return render(request, "maintenance/board.html", context)


def incident_list(request: HttpRequest) -> HttpResponse:
    filters = IncidentFilter(request.GET, _incidents_for(request), request=request)
    if wants_export(request):
        return export_list(request, "incidents", with_roads(filters.qs), exported(filters.qs))
    context = {"form": filters.form, "page": page_of(request, filters.qs), "has_positions": True}
    return render(request, "maintenance/incident_list.html", context)


def incident_charts(request: HttpRequest) -> HttpResponse:
    rows = _incidents_for(request).distinct_slides().defer("description")
    rows = rows.exclude(kind=IncidentKind.PRECAUTION)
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
        "total_hours": total_hours(found),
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
    cases = [Cases(office, filters.qs) for office in offices]
    dates = [getattr(filters.form, "cleaned_data", {}).get(name) for name in ("since", "until")]
    fits = [(c.office, rainfall.fit_thresholds(c), replay_limits(c, *dates)) for c in cases]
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
        "states": RoadState.objects.of(incident).select_related("said_by"),
        "photos": IncidentPhoto.objects.filter(incident__in=[incident, *others]),
        "look_alikes": []
        if incident.merged_into or incident.is_precaution
        else merging.look_alikes(incident),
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


def in_zone_of_chosen_road(request: HttpRequest) -> timezone.override:
    roads = Road.objects.visible_to(person_of(request), Role.INSPECTOR)
    chosen = request.POST.get("road", "")
    road = (roads.filter(pk=chosen) if chosen.isdecimal() and len(chosen) < 10 else roads).first()
    return timezone.override(road.office.time_zone if road else None)


def add_incident(request: HttpRequest) -> HttpResponse:
    """Enter an incident from a desk. In the field it is reported on the phone's form."""
    person = person_of(request)
    require_anywhere(person, Role.INSPECTOR)
    with in_zone_of_chosen_road(request):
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
    form_class = PrecautionForm if incident.is_precaution else IncidentForm
    with timezone.override(incident.office.time_zone):
        return form_page(
            request,
            form_class(person, instance=incident, **posted(request)),
            lambda form: incidents.save_incident(person, incident, form.changes),
            title=str(incident),
            cancel=incident.get_absolute_url(),
        )


def set_road(request: HttpRequest, uuid: UUID) -> HttpResponse:
    """Record the road's state: from now by a button, or from an earlier time by the form."""
    incident = find_incident(request, uuid, Role.INSPECTOR)
    back = reverse("board") if "board" in request.GET else incident.get_absolute_url()

    def save(form: RoadStateForm) -> str:
        with _saying_what_changed(request, incident):
            road_states.set_road(person_of(request), incident, **form.cleaned_data)
        return back

    initial = {"state": Blockage.CLOSED if incident.road_now == Blockage.OPEN else Blockage.OPEN}
    with timezone.override(incident.office.time_zone):
        form = RoadStateForm(initial=initial, **posted(request))
        return form_page(request, form, save, title=str(incident), cancel=back)


@contextmanager
def _saying_what_changed(request: HttpRequest, report: Incident) -> Iterator[None]:
    """Say what the block made of the road, and that the office was told only if it was."""
    incident = report.merged_into or report
    with transaction.atomic():
        lock(incident)
        was = incident.road_now
        yield
        lock(incident)
    if incident.road_now == was:
        message = _("It is recorded. The latest word is still “%(state)s”.")
    else:
        message = _("It is now “%(state)s”, and the office has been told.")
    messages.success(request, message % {"state": incident.road_now.label})


def _find_state(request: HttpRequest, uuid: UUID) -> RoadState:
    state = find(request, RoadState.objects, uuid=uuid)
    person = person_of(request)
    require(person, road_states.role_to_correct(person, state), state.incident.office)
    return state


def correct_state(request: HttpRequest, uuid: UUID) -> HttpResponse:
    state = _find_state(request, uuid)

    def save(form: CorrectStateForm) -> RoadState:
        with _saying_what_changed(request, state.incident):
            return road_states.save_state(person_of(request), state, form.changes)

    with timezone.override(state.incident.office.time_zone):
        form = CorrectStateForm(instance=state, **posted(request))
        return form_page(
            request, form, save, title=str(state.incident), cancel=state.get_absolute_url()
        )


def delete_state(request: HttpRequest, uuid: UUID) -> HttpResponse:
    state = _find_state(request, uuid)

    def delete(person: Person, state: RoadState) -> None:
        with _saying_what_changed(request, state.incident):
            road_states.delete_state(person, state)

    return delete_page(
        request,
        state,
        delete,
        state.get_absolute_url(),
        title=_("Take back “%(state)s”?") % {"state": state},
        intro=_("This is for a mistake. The state before it then holds."),
        button=_("Take it back"),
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
        lambda: merging.merge(person_of(request), incident, report),
        done=_("The two reports now count as one incident."),
        back=incident,
    )


@require_POST
def separate(request: HttpRequest, uuid: UUID) -> HttpResponse:
    incident = find_incident(request, uuid, Role.ENGINEER)
    if incident.merge_record:
        done = _("It counts by itself again, and the merge is undone.")
    else:
        done = _(
            "It counts by itself again. Check the figures of the incident that it was part of."
        )
    return act(
        request,
        lambda: merging.separate(person_of(request), incident),
        done=done,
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
