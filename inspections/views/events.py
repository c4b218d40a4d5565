"""Pages of rounds and events, of the schedule's rules, and of the feeds."""

from datetime import timedelta

from django.conf import settings
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.jobs import periodic
from common.pages.lists import export_list, wants_export
from common.pages.views import act, form_page, page_of, posted
from inspections.filters.schedule import EventFilter
from inspections.forms.schedule import RulesForm
from inspections.models import Event, Feed, ScheduleRules
from inspections.models.feeds import FeedKind
from inspections.models.tasks import Reason, progress_by_event
from inspections.services import feeds, tasks
from inspections.views import lists
from inspections.views.tasks import export_tasks, task_table
from inventory.access import person_of, require
from inventory.choices import Role
from inventory.models import Office

SWEEP_IS_LATE_AFTER = timedelta(minutes=10)


def find_office(request: HttpRequest, pk: int, role: Role) -> Office:
    office = get_object_or_404(Office.objects.visible_to(person_of(request)), pk=pk)
    require(person_of(request), role, office)
    return office


def event_list(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    events = Event.objects.visible_to(person).with_tasks().select_related("office", "earthquake")
    if not request.GET.get("reason"):  # A watched site has one for each of its visits.
        events = events.exclude(reason=Reason.INTERVAL)
    filters = EventFilter(request.GET, events)
    matching = filters.qs if filters.is_valid() else events.none()
    if wants_export(request):
        return export_list(request, "events", list(matching), lists.event_columns(list(matching)))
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
    event = get_object_or_404(Event.objects.visible_to(person_of(request)), pk=pk)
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
    office = find_office(request, pk, Role.MANAGER)
    return form_page(
        request,
        RulesForm(instance=ScheduleRules.of(office), **posted(request)),
        lambda form: tasks.save_rules(person_of(request), form.instance).office,
        template="inspections/schedule/rules.html",
        title=_("Rules of the schedule"),
        intro=_("For %(office)s. The next sweep applies them, to recent events too.")
        % {"office": office},
        cancel=office.get_absolute_url(),
    )


def feed_list(request: HttpRequest) -> HttpResponse:
    offices = Office.objects.visible_to(person_of(request))
    context = {
        "feeds": [feeds.feed_of(office, kind) for office in offices for kind in FeedKind],
        "has_key": bool(settings.OPEN_METEO_KEY),
    }
    return render(request, "inspections/schedule/feed_list.html", context)


@require_POST
def switch_feed(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in FeedKind.values:
        raise Http404
    feed: Feed = feeds.feed_of(find_office(request, pk, Role.MANAGER), kind)
    is_on = request.POST.get("state") == "on"
    return act(
        request,
        lambda: feeds.switch(person_of(request), feed, is_on=is_on),
        done=_("It will be asked within a minute.") if is_on else _("It is switched off."),
        back="feed-list",
    )
