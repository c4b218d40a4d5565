"""Bringing the tasks up to date after a file was loaded, or its load undone."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet

from common.jobs.periodic import AsOf
from common.locks import office_lock
from inspections.models import (
    Cause,
    Earthquake,
    Event,
    Gauge,
    Inspection,
    Notice,
    RainReading,
    RainReplay,
)
from inspections.schedule.services import sweep, task_rules
from inspections.schedule.services.announcing import notice_key
from inventory.loading.undoing import Undo
from inventory.models import Office, Site


def sweep_after_load(offices: Sequence[Office], **_signal: Any) -> None:
    """Sweep the offices at once, since a load or its undoing may have changed what is due."""
    for office in offices:
        with office_lock(office):
            Event.objects.filter(office=office).exclude(basis="").update(basis="")
        sweep.sweep_office(office, AsOf())


def follow_undo(undo: Undo, **_signal: Any) -> None:
    """Delete the tasks and notices that a load caused, and reopen those that its visits closed.

    A task of the sweep that someone has acted on stays, and so blocks the undo.
    """
    RainReplay.objects.filter(gauge__office__in=undo.offices).delete()
    untouched = task_rules.untouched_tasks()
    for keys in undo.added(Site):
        untouched.filter(site__in=keys).delete()
    for keys in undo.added(Gauge):
        task_rules.drop_causes(Cause.objects.filter(gauge__in=keys, task__in=untouched))
    for keys in undo.added(Earthquake):
        events = Event.objects.filter(earthquake__in=keys)
        task_rules.drop_causes(Cause.objects.filter(event__in=events, task__in=untouched))
        _delete_events(events.filter(causes=None))
    for keys in undo.added(Event):
        task_rules.drop_causes(Cause.objects.filter(event__in=keys))
        _delete_events(Event.objects.filter(pk__in=keys))
    for keys in undo.added(Notice):
        Notice.objects.filter(pk__in=keys).delete()
    for keys in undo.added(RainReading):
        Notice.objects.filter(reading__in=keys).delete()
    for keys in undo.added(Inspection):
        sites = list(Inspection.objects.filter(pk__in=keys).values_list("site", flat=True))
        undo.afterwards.append(partial(sweep.follow_visits, sites))


def _delete_events(events: QuerySet[Event]) -> None:
    for office, reason, key in events.values_list("office", "reason", "key"):
        Notice.objects.filter(office=office, key=notice_key(reason, key)).delete()
    events.delete()
