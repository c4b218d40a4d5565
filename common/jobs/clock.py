"""Whether the machine's clock is believed. Nothing that can't be undone is done while it is not.

Each sweep notes the time. A clock is doubted when it is behind that note, when it is further ahead
than a PC is likely to have been off, or when it leaps while this process watches.
"""

import logging
import time
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max
from django.dispatch import Signal
from django.utils import timezone

from common.jobs.models import Clock, StepRun

SLACK = timedelta(days=1)  # A wrong time zone, or drift, changes nothing that matters.
LONGEST_ABSENCE = timedelta(days=45)

logger = logging.getLogger(__name__)
set_back = Signal()  # A manager has confirmed an earlier date than was believed.
_last_note: tuple[datetime, float] | None = None  # The time, and `_uptime_s` then.


@dataclass(frozen=True)
class Leap:
    since: datetime  # The last time that was believed.
    until: datetime

    @property
    def is_forward(self) -> bool:
        return self.until > self.since


def _uptime_s() -> float:
    """Count seconds that no setting of the clock moves. Linux's usual count stops during sleep."""
    if hasattr(time, "CLOCK_BOOTTIME"):
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    return time.monotonic()


def _clock() -> Clock:
    return Clock.objects.first() or Clock(
        pk=1, believed_at=StepRun.objects.aggregate(last=Max("ran_at"))["last"] or timezone.now()
    )


def _leap_of(clock: Clock) -> Leap | None:
    now = timezone.now()
    longest = LONGEST_ABSENCE
    if _last_note and _last_note[0] == clock.believed_at:
        longest = timedelta(seconds=_uptime_s() - _last_note[1]) + SLACK
    is_uncorrected = clock.leapt_to and now > clock.leapt_to - SLACK / 2
    is_likely = -SLACK <= now - clock.believed_at <= longest
    return None if is_likely and not is_uncorrected else Leap(clock.believed_at, now)


def leap() -> Leap | None:
    """Return the leap that the clock has made, until it is corrected or confirmed."""
    return _leap_of(_clock())


def note_the_time() -> Leap | None:
    """Believe the present time, or record that the clock leapt, so that a restart remembers."""
    with transaction.atomic():
        clock = _clock()
        found = _leap_of(clock)
        if not found:
            _believe()
        elif not clock.leapt_to:
            logger.warning("The clock leapt from %s to %s", found.since, found.until)
            clock.leapt_to = found.until if found.is_forward else None
            clock.save()
    return found


def confirm() -> None:
    """Believe the present time, however it came."""
    with transaction.atomic():
        found = leap()
        _believe()
        if found and not found.is_forward:
            set_back.send(Clock)


def _believe() -> None:
    global _last_note
    now = timezone.now()
    Clock(pk=1, believed_at=now).save()
    _last_note = now, _uptime_s()


def is_within(moment: datetime, span: timedelta) -> bool:
    """Tell whether a moment is this near the present. One stamped by a fast clock is not."""
    return abs(timezone.now() - moment) < span
