"""Pages of rounds and events, and of the schedule's rules."""

from collections.abc import Callable
from datetime import timedelta

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from common.jobs import periodic
from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import form_page, page_of, posted
from inspections.models import Event, ScheduleRules
from inspections.schedule.filters import EventFilter
from inspections.schedule.forms import RulesForm
from inspections.schedule.models.tasks import Reason, TaskStatus, progress_by_event
from inspections.schedule.views.tasks import export_tasks, task_table
from inventory.access import find, person_of
from inventory.choices import Role
from inventory.models import Office
from inventory.people.services.people import save_settings

SWEEP_IS_LATE_AFTER = timedelta(minutes=10)


def _columns(events: list[Event]) -> Columns:
    progress = progress_by_event(events)

    def tasks(status: str) -> Callable[[Event], int]:
        return lambda event: getattr(progress[event.pk], status)

    return {
        "event": str,
        **{name: name for name in ("office", "reason", "date", "due")},
        **{status: tasks(status) for status in TaskStatus.values},
    }


def event_list(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    events = Event.objects.visible_to(person).with_tasks().select_related("office", "earthquake")
    if not request.GET.get("reason"):  # A watched site has one for each of its visits.
        events = events.exclude(reason=Reason.INTERVAL)
    filters = EventFilter(request.GET, events)
    matching = filters.qs if filters.is_valid() else events.none()
    if wants_export(request):
        return export_list(request, "events", list(matching), _columns(list(matching)))
    page = page_of(request, matching)
    progress = progress_by_event(list(page))
    last_sweep = periodic.last_sweep()
    context = {
        "form": filters.form,
        "page": page,
        "rows": [(event, progress[event.pk]) for event in page],
        "offices": Office.objects.visible_to(person),
        "last_sweep": last_sweep,
        "is_sweep_late": not last_sweep or timezone.now() - last_sweep > SWEEP_IS_LATE_AFTER,
        "failing_steps": periodic.failing_steps(),
    }
    return render(request, "inspections/schedule/event_list.html", context)


def event_page(request: HttpRequest, pk: int) -> HttpResponse:
    event = find(request, Event.objects, pk=pk)
    if wants_export(request):
        return export_tasks(request, event.tasks)
    people = event.tasks.exclude(status="cancelled").values(
        "assignee__full_name", "assignee__username"
    )
    shares = people.annotate(total=Count("pk"), done=Count("pk", filter=Q(status="done")))
    context = task_table(request, event.tasks) | {
        "event": event,
        "progress": event.progress,
        "shares": shares.order_by("assignee__full_name", "assignee__username"),
        "is_modelled": event.causes.filter(gauge__is_modelled=True).exists(),
    }
    return render(request, "inspections/schedule/event.html", context)


def edit_rules(request: HttpRequest, pk: int) -> HttpResponse:
    office = find(request, Office.objects, Role.MANAGER, pk=pk)
    return form_page(
        request,
        RulesForm(instance=ScheduleRules.of(office), **posted(request)),
        lambda form: save_settings(person_of(request), form.instance, form.changes).office,
        template="inspections/schedule/rules.html",
        title=_("Rules of the schedule"),
        intro=_("For %(office)s. The next sweep applies them, to recent events too.")
        % {"office": office},
        cancel=office.get_absolute_url(),
    )
