"""Bringing the tasks up to date after a file was loaded, or its load undone."""

from typing import Any

from common import journal
from common.jobs import periodic
from inspections.models import Cause, Event, Notice
from inspections.schedule.services import task_rules


def sweep_after_load(kind: str, **_details: Any) -> None:
    """Sweep at once, since a load or its undoing may have changed what is due."""
    if kind in ("gauges", "rainfall", "earthquakes"):
        task_rules.mend_after_undo()
    Event.objects.exclude(basis="").update(basis="")
    periodic.sweep(with_chores=False)


def _let_loads_be_undone() -> None:
    def others_causes() -> Any:
        return Cause.objects.exclude(task__in=task_rules.untouched_tasks())

    journal.by_products.append(task_rules.untouched_tasks)
    journal.by_products.append(lambda: Cause.objects.filter(task__in=task_rules.untouched_tasks()))
    journal.by_products.append(
        lambda: Event.objects.exclude(pk__in=others_causes().values("event"))
    )
    journal.by_products.append(Notice.objects.all)


_let_loads_be_undone()
