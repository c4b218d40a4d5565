"""The sweep: steps that each ask the database what is due. Beat runs it every minute."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from django.db.models import Max, QuerySet
from django.utils import timezone

from common.jobs import clock
from common.jobs.models import StepRun
from common.regional import Regional
from common.wiring import wiring

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class AsOf:
    """The time that a sweep works to: the present, or the end of `day` in each office's zone."""

    day: date | None = None

    def now(self, regional: Regional) -> datetime:
        if self.day is None:
            return regional.local(timezone.now())
        return datetime.combine(self.day, time.max, ZoneInfo(regional.time_zone))

    def today(self, regional: Regional) -> date:
        return self.now(regional).date()


@dataclass(frozen=True)
class Step:
    """`run` must be quick, and safe to repeat or to run twice at once.

    A chore, such as a backup or a feed, is left out when another day is replayed. While the
    clock is doubted only those steps run that do no lasting harm on a wrong date.
    """

    name: str
    run: Callable[[AsOf], object]
    is_chore: bool = False
    runs_on_any_date: bool = False


def sweep(day: date | None = None) -> dict[str, str]:
    """Run each step, whatever became of the others, and return the errors by step."""
    is_whole = day is None
    is_held = is_whole and clock.note_the_time()
    runs = []
    for step in wiring().SWEEP_STEPS:
        if step.is_chore and not is_whole:
            continue
        error = ""
        try:
            if step.runs_on_any_date or not is_held:
                step.run(AsOf(day))
        except Exception as failure:
            logger.exception("The step “%s” of the sweep failed", step.name)
            error = f"{type(failure).__name__}: {failure}"
        runs.append(StepRun(name=step.name, ran_at=timezone.now(), error=error))
    if is_whole:  # Else a replay would hide that beat has stopped.
        StepRun.objects.bulk_create(
            runs, update_conflicts=True, unique_fields=["name"], update_fields=["ran_at", "error"]
        )
    return {run.name: run.error for run in runs if run.error}


def last_sweep() -> datetime | None:
    """Return when a whole sweep last ended."""
    last: datetime | None = _runs().aggregate(last=Max("ran_at"))["last"]
    return last


def failing_steps() -> list[StepRun]:
    return list(_runs().exclude(error=""))


def _runs() -> QuerySet[StepRun]:
    return StepRun.objects.filter(name__in=[step.name for step in wiring().SWEEP_STEPS])
