"""Who hears of an event's tasks, and in what words."""

import hashlib
import math
from functools import partial

from django.db.models import Count, Max
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.calendars import date_text
from inspections.models import Cause, Event, Notice
from inspections.notices.services import NoticeText, staff, tell, unaware, withdraw_notices
from inspections.schedule.models.tasks import ROUNDS, SEPARATE_EVENTS, Reason, TaskStatus
from inventory.choices import Role
from inventory.models import Person

RAIN_STEP_MM = 100
MAGNITUDE_STEP = 0.5


def announce(event: Event) -> None:
    """Tell the engineers, and each inspector who has part of it or could take a part.

    It is safe to repeat, so a sweep that was cut short between tasks and notices is made good.
    """
    office, key = event.office, notice_key(event.reason, event.key)
    state = state_of(event)
    if state and event.reason in SEPARATE_EVENTS:  # Notices from before they had a state.
        stateless = Notice.objects.filter(office=office, key=key, state="", is_replaced=False)
        if stateless.exists():
            stateless.update(state=state)
    audience = staff(office, Role.INSPECTOR).exclude(pk=event.asked_by_id or 0)
    people = unaware(audience, office, key, state)
    if not people:
        return
    causes = event.causes.filter(is_withdrawn=False, task__status=TaskStatus.OPEN)
    if event.earthquake:  # An aftershock that only joined the tasks of a greater shock is no news.
        joined = causes.filter(
            task__causes__is_withdrawn=False,
            task__causes__event__occurred_at__lt=event.occurred_at,
            task__causes__event__earthquake__magnitude__gte=event.earthquake.magnitude or 0,
        )
        has_been_told = Notice.objects.filter(office=office, key=key).standing().exists()
        causes = causes if has_been_told else causes.exclude(pk__in=joined.values("pk"))
    counts = dict(causes.order_by().values_list("task__assignee").annotate(Count("pk")))
    if not counts:
        return
    example = causes.order_by("-rain_mm", "distance_km").first()
    for person in people:
        oversees = person.has_role(Role.ENGINEER, office) and event.reason != Reason.MANUAL
        count = sum(counts.values()) if oversees else counts.get(person.pk, 0) + counts.get(None, 0)
        if not count:
            continue
        link = event.get_absolute_url() if oversees else reverse("my-work")
        tell(office, [person], key, partial(_words, event, count, example), state=state, link=link)


def state_of(event: Event) -> str:
    """Sum up how bad an event is, in steps so coarse that a small revision is no news."""
    if event.earthquake:
        return str((event.earthquake.magnitude or 0) // MAGNITUDE_STEP)
    if event.reason == Reason.RAIN:
        causes = event.causes.filter(is_withdrawn=False).order_by()
        wettest = list(causes.values_list("gauge", "gauge__is_modelled").annotate(Max("rain_mm")))
        gauges = sorted(pk for pk, is_modelled, _mm in wettest if pk and not is_modelled)
        step = max((mm or 0 for *_gauge, mm in wettest), default=0) // RAIN_STEP_MM
        return hashlib.sha256(f"{gauges} {int(step)}".encode()).hexdigest()
    return severity_state(event.severity)


def severity_state(severity: float | None) -> str:
    """Step a severity by doublings: at its limit, at twice it, at four times."""
    return "" if severity is None else str(int(math.log2(max(severity, 1))))


def retract(event: Event) -> None:
    """Tell those who heard of an event, and whose part of it is all withdrawn. Safe to repeat."""
    rows = set(event.causes.order_by().values_list("is_withdrawn", "task__assignee").distinct())
    standing = {assignee for is_withdrawn, assignee in rows if not is_withdrawn}
    withdrawn = {assignee for is_withdrawn, assignee in rows if is_withdrawn}

    def applies_to(person: Person) -> bool:
        theirs = {person.pk, None}
        is_freed = bool(theirs & withdrawn and not theirs & standing)
        return not standing or (is_freed and not person.has_role(Role.ENGINEER, event.office))

    if withdrawn:
        key, link = notice_key(event.reason, event.key), event.get_absolute_url()
        say = partial(withdrawal_words, event)
        withdraw_notices(event.office, key, say, link=link, applies_to=applies_to)


def withdrawal_words(subject: object) -> NoticeText:
    text = _("What it rested on was corrected. Your work shows which visits are still owed.")
    return NoticeText(_("Withdrawn: %(subject)s") % {"subject": subject}, text)


def notice_key(reason: str, key: str) -> str:
    """Name an event's notice. An upper app that tells of it too uses this, so it comes once."""
    return f"{reason}:{key}"


def _words(event: Event, count: int, example: Cause | None) -> NoticeText:
    title = ngettext(
        "%(event)s: %(count)d site to inspect", "%(event)s: %(count)d sites to inspect", count
    )
    due = _("Due on %(date)s.") % {"date": date_text(event.due, event.office.regional)}
    text = due if event.reason in ROUNDS else f"{str(example).rstrip('.')}. {due}"
    return NoticeText(title % {"event": event, "count": count}, text)
