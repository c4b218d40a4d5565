"""Keeping the past alarms up to date in the background, so that "Against rain" opens quickly."""

from datetime import timedelta

from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from inspections.rain_sums.replays import Replays
from inventory.models import Office

# In days of one gauge's rain that are out of date.
LEFT_TO_THE_PAGE = 5  # For each gauge, since one that reports is always a little out of date.
MOST_ON_A_PAGE = 6000
FEWEST_FOR_A_JOB = 1000
# With more gauges reporting than this, the page leaves their latest rain to a job.
MOST_GAUGES_ON_A_PAGE, MOST_BEHIND = 25, timedelta(hours=1)


def start_if_due(as_of: AsOf) -> None:
    for office in Office.objects.filter(gauges__isnull=False).distinct():
        replays = Replays(office, with_times=False)
        recent = Job.objects.filter(kind=REPLAY.name, created_at__gt=replays.now - MOST_BEHIND)
        is_behind = len(replays.stale) > MOST_GAUGES_ON_A_PAGE and not any(
            job.arguments == {"office": office.pk} for job in recent
        )
        if is_behind or _backlog(replays) > FEWEST_FOR_A_JOB:
            jobs.enqueue_once(REPLAY, _("Past alarms of the rain watch"), {"office": office.pk})


def _replay(job: Job) -> None:
    for office in Office.objects.filter(pk=job.arguments["office"]):
        replays = Replays(office, with_times=False)
        for done, pk in enumerate(keys := list(replays.stale)):
            job.report(_("Past alarms of the rain watch"), done=done, total=len(keys))
            replays.save(pk)


def current(office: Office) -> Replays:
    """Give the office's past alarms. They stay `stale` while too many wait for the job."""
    replays = Replays(office)
    if len(replays.stale) > MOST_GAUGES_ON_A_PAGE:
        since = replays.now.date() - timedelta(days=LEFT_TO_THE_PAGE)
        lately = [pk for pk, day in replays.stale.items() if pk in replays.kept and day >= since]
        replays.is_behind = bool(lately)
        for pk in lately:
            del replays.stale[pk]
    if _backlog(replays) <= MOST_ON_A_PAGE:
        replays.catch_up(list(replays.stale))
    return replays


def _backlog(replays: Replays) -> int:
    today = replays.now.date()
    return sum(max((today - day).days - LEFT_TO_THE_PAGE, 0) for day in replays.stale.values())


REPLAY = jobs.Kind("rain-replay", _replay)
