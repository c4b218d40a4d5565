"""The visits and notices that an alarm calls for."""

from collections.abc import Iterable
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from inspections.notices.services import NoticeText, notify, staff
from inspections.schedule.services.announcing import notice_key
from inspections.schedule.services.tasks import raise_task, withdraw_tasks
from maintenance.incidents.services.follow_ups import news_since
from maintenance.models import Point, Reading
from maintenance.monitoring.series import alarm_text


def _alarm_key(point: Point, day: date) -> str:
    """Name an alarm by its day, so that a logger's hourly readings raise one notice."""
    return f"{point.uuid}:{day}"


def raise_alarm(point: Point, reading: Reading) -> None:
    key, text = _alarm_key(point, reading.date), alarm_text(point, reading)
    at, link = min(reading.read_at, reading.received_at), point.get_absolute_url()
    task = raise_task(point.site, "monitoring", key, text, occurred_at=at, link=link)
    # An open task brings its own notice. A reading taken during a visit may open none.
    if not (task and task.is_open) and reading.date >= news_since(point.office):
        say = partial(_alarm_words, point, reading)
        notify(point.office, staff(point.office), notice_key("monitoring", key), say, link=link)


def _alarm_words(point: Point, reading: Reading) -> NoticeText:
    return NoticeText(alarm_text(point, reading))


def withdraw_alarms(point: Point, days: Iterable[date]) -> None:
    why = _("The reading or the limit that it rested on was corrected.")
    for day in days:
        withdraw_tasks(point.office, "monitoring", _alarm_key(point, day), why)
