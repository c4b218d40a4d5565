"""Who hears of an event's tasks, and in what words."""

from functools import partial

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.calendars import date_text
from inspections.models import Cause, Event, Notice
from inspections.notices.services import NoticeText, notify, staff
from inspections.schedule.models.tasks import ROUNDS, Reason, TaskStatus
from inventory.choices import Role


def announce(event: Event) -> None:
    """Tell the engineers, and each inspector who has part of it or could take a part.

    It is safe to repeat, so a sweep that was cut short between tasks and notices is made good.
    """
    office, key = event.office, notice_key(event.reason, event.key)
    told = Notice.objects.filter(office=office, key=key).values("person")
    people = list(
        staff(office, Role.INSPECTOR).exclude(pk__in=told).exclude(pk=event.asked_by_id or 0)
    )
    if not people:
        return
    causes = event.causes.filter(is_withdrawn=False, task__status=TaskStatus.OPEN)
    if event.reason == Reason.EARTHQUAKE:  # An aftershock that only joined tasks is no news.
        earlier = {"task__causes__event__occurred_at__lt": event.occurred_at}
        causes = causes.exclude(pk__in=causes.filter(**earlier).values("pk"))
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
        notify(office, [person], key, partial(_words, event, count, example), link=link)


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
