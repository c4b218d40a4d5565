"""Whether the install is well: `/health/` for a monitor, and warnings for its managers."""

import logging
from collections.abc import Callable
from datetime import timedelta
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

from common.faults import fault_of
from common.jobs import periodic
from config.models import Install
from inventory.choices import Role
from inventory.models import Office, Person
from reports.dashboard.alerts import Alert

STALLED_AFTER = timedelta(minutes=10)  # Ten sweeps in a row.
STARTED_AT = timezone.now()

logger = logging.getLogger(__name__)


def _state_of(check: Callable[[], object]) -> str:
    try:
        check()
    except Exception as error:
        logger.warning("Health check: %r", error)
        fault = fault_of(error)
        return "full" if fault and fault.code == "disk_full" else "unreachable"
    return "ok"


def _write_and_delete() -> None:
    default_storage.delete(default_storage.save(f"health-{uuid4()}", ContentFile(b"ok")))


def _sweep() -> dict[str, Any]:
    """Give the state of the sweep.

    A PC that was off all night has an old sweep for its first second, and that is no fault.
    """
    last, now = periodic.last_sweep(), timezone.now()
    if last and now - last < STALLED_AFTER:
        state = "failing" if periodic.failing_steps() else "ok"
    else:
        state = "starting" if now - STARTED_AT < STALLED_AFTER else "stalled"
    return {"sweep": state, "sweep_age_s": last and round((now - last).total_seconds())}


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    found = {"database": _state_of(Office.objects.exists), "storage": _state_of(_write_and_delete)}
    found |= _sweep() if found["database"] == "ok" else {"sweep": "unknown"}
    is_well = found["database"] == found["storage"] == "ok" and found["sweep"] in ("ok", "starting")
    status = "ok" if is_well else "failing"
    return JsonResponse({"status": status, **found}, status=200 if is_well else 503)


def warnings() -> list[str]:
    return [each for each in (_sweep_warning(), _backup_warning()) if each]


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
    install = Install.get()
    set_up = Office.history.order_by("history_date").values_list("history_date", flat=True)
    since = install.backed_up_at or set_up.first()
    if since and timezone.now() - since > timedelta(days=install.backup_warning_days):
        return _("There has been no backup for %(age)s.") % {"age": timesince(since)}
    return _("The last backup went wrong.") if install.backup_error else ""


def alerts_for(person: Person) -> list[Alert]:
    """Put the warnings on the dashboards of those who can have them mended."""
    if person.is_administrator:
        return [Alert(text, reverse("install")) for text in warnings()]
    if not person.office_ids(Role.MANAGER):
        return []
    advice = _("Tell the person who runs this install.")
    return [Alert(f"{text} {advice}") for text in warnings()]
