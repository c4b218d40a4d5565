"""Whether the install is well: `/health/` for a monitor, and warnings for its managers."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.contrib.auth.decorators import login_not_required
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import HttpRequest, JsonResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from common.calendars import western_text
from common.faults import fault_of
from common.jobs import clock, periodic, running
from config.models import Install
from config.operations.backups import damage
from inventory.choices import Role
from inventory.models import Office, Person
from reports.dashboard.alerts import Alert

STALLED_AFTER = timedelta(minutes=10)  # Ten sweeps in a row.
WELL = ("ok", "starting", "off")
STARTED_AT = timezone.now()

logger = logging.getLogger(__name__)


def _state_of(check: Callable[[], object]) -> str:
    try:
        check()
    except Exception as error:
        logger.warning("Health check: %r", error)
        fault = fault_of(error)
        states = {"disk_full": "full", "database_damaged": "damaged"}
        return states.get(fault.code if fault else "", "unreachable")
    return "ok"


def _write_and_delete() -> None:
    default_storage.delete(default_storage.save(f"health-{uuid4()}", ContentFile(b"ok")))


def _sweep() -> dict[str, Any]:
    """Give the state of the sweep.

    A PC that was off all night has an old sweep for its first second, and that is no fault.
    """
    last, now = periodic.last_sweep(), timezone.now()
    if last and clock.is_within(last, STALLED_AFTER):
        state = "failing" if periodic.failing_steps() else "ok"
    else:
        state = "starting" if clock.is_within(STARTED_AT, STALLED_AFTER) else "stalled"
    return {"sweep": state, "sweep_age_s": last and round(abs(now - last).total_seconds())}


def _without_backup_since(install: Install) -> datetime | None:
    """Return when the last backup was made, or the first office, if that is too long ago."""
    set_up = Office.history.order_by("history_date").values_list("history_date", flat=True)
    since: datetime | None = install.backed_up_at or set_up.first()
    is_recent = not since or clock.is_within(since, timedelta(days=install.backup_warning_days))
    return None if is_recent else since


def _backup() -> str:
    install = Install.get()
    if install.mendable_files or install.lost_files:
        return "files_damaged"
    if install.backup_error or damage.is_noted():
        return "failing"
    if not install.backs_up_daily:
        return "off"
    if _without_backup_since(install):
        return "starting" if clock.is_within(STARTED_AT, STALLED_AFTER) else "old"
    return "ok"


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    found: dict[str, Any] = dict.fromkeys(["sweep", "backup", "clock", "jobs"], "unknown")

    def read() -> None:
        Office.objects.exists()
        found.update(_sweep(), backup=_backup(), clock="leapt" if clock.leap() else "ok")
        found.update(jobs="overdue" if running.overdue_jobs() else "ok")

    database = _state_of(read)
    parts = {"database": "damaged" if damage.is_noted() else database}
    parts |= {"storage": _state_of(_write_and_delete), **found}
    is_well = all(state in WELL for name, state in parts.items() if name != "sweep_age_s")
    status = "ok" if is_well else "failing"
    return JsonResponse({"status": status, **parts}, status=200 if is_well else 503)


def alerts() -> list[Alert]:
    """List what is wrong, each with the page where it is mended."""
    on_its_page = (_backup_warning(), _files_warning(), _sweep_warning(), _jobs_warning())
    return _clock_alerts() + [Alert(text, reverse("install")) for text in on_its_page if text]


def warnings() -> list[str]:
    return [alert.text for alert in alerts()]


def _clock_alerts() -> list[Alert]:
    if not (leap := clock.leap()):
        return []
    text = _(
        "The server’s clock has leapt from %(since)s to %(until)s, so the schedule is held. "
        "Correct the clock, or confirm the date."
    ) % {"since": western_text(leap.since.date()), "until": western_text(leap.until.date())}
    return [Alert(text, reverse("clock"))]


def _sweep_warning() -> str:
    state = _sweep()["sweep"]
    if state == "stalled":
        age = timesince(periodic.last_sweep() or STARTED_AT)
        return _("The schedule has not run for %(age)s, so no task is opening.") % {"age": age}
    if state == "failing":
        names = ", ".join(step.name for step in periodic.failing_steps())
        return _("Part of the schedule is failing: %(steps)s. The log says why.") % {"steps": names}
    return ""


def _backup_warning() -> str:
    if damage.is_noted():
        return damage.warning()
    install = Install.get()
    if (since := _without_backup_since(install)) and since < timezone.now():
        return _("There has been no backup for %(age)s.") % {"age": timesince(since)}
    if since and install.backed_up_at:
        return _("The last backup is dated in the future, so its age is not known.")
    return (
        _("The last backup went wrong.") if install.backup_error and not install.lost_files else ""
    )


def _files_warning() -> str:
    install = Install.get()
    count = len(install.mendable_files) + len(install.lost_files)
    text = _(
        "Photos or other files that are damaged or missing: %(count)d. "
        "Put them back under “Backups and this install”."
    )
    return text % {"count": count} if count else ""


def _jobs_warning() -> str:
    kinds = ", ".join(sorted({job.kind for job in running.overdue_jobs()}))
    text = _("Long work hung, and was stopped: %(kinds)s. If it does so again, restart the server.")
    return text % {"kinds": kinds} if kinds else ""


def alerts_for(person: Person) -> list[Alert]:
    """Put the warnings on the dashboards of those who can mend them, or have them mended."""
    if person.is_administrator:
        return alerts()
    if not person.office_ids(Role.MANAGER):
        return []
    advice = _("Tell the person who runs this install.")
    return [
        alert if alert.address == reverse("clock") else Alert(f"{alert.text} {advice}")
        for alert in alerts()
    ]
