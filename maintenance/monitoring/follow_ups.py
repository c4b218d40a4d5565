"""The visits and notices that an alarm calls for."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from common.calendars import western_text
from inspections.notices.services import NoticeText, notify, staff, withdraw_notices
from inspections.schedule.models.tasks import Reason
from inspections.schedule.services.announcing import notice_key, severity_state, withdrawal_words
from inspections.schedule.services.tasks import raise_task, withdraw_tasks
from maintenance.incidents.services.follow_ups import news_since
from maintenance.models import Point, Reading
from maintenance.monitoring.series import alarm_text, severity


def _alarm_key(point: Point, day: date) -> str:
    """Name an alarm by its day, so that a logger's hourly readings raise one notice."""
    return f"{point.uuid}:{day}"


def raise_alarm(point: Point, alarms: Sequence[Reading]) -> None:
    """Call for a visit after the last of one day's alarms, in the words of the worst."""
    last, worst = alarms[-1], max(reversed(alarms), key=partial(severity, point))
    key, text, size = _alarm_key(point, last.date), alarm_text(point, worst), severity(point, worst)
    at, link = min(last.read_at, last.received_at), point.get_absolute_url()
    task = raise_task(point.site, "monitoring", key, text, occurred_at=at, link=link, severity=size)
    # An open task brings its own notice. A reading taken during a visit may open none.
    if not (task and task.is_open) and last.date >= news_since(point.office):
        office, subject = point.office, notice_key("monitoring", key)
        say = partial(_alarm_words, point, worst)
        notify(office, staff(office), subject, say, state=severity_state(size), link=link)


def _alarm_words(point: Point, reading: Reading) -> NoticeText:
    return NoticeText(alarm_text(point, reading))


def withdraw_alarms(point: Point, days: Iterable[date]) -> None:
    why = _("The reading or the limit that it rested on was corrected.")
    for day in days:
        key, say = _alarm_key(point, day), partial(_withdrawal_words, point, day)
        link = point.get_absolute_url()
        withdraw_notices(point.office, notice_key("monitoring", key), say, link=link)
        withdraw_tasks(point.office, "monitoring", key, why)


def _withdrawal_words(point: Point, day: date) -> NoticeText:
    return withdrawal_words(f"{Reason.MONITORING.label}, {point.site} {point}, {western_text(day)}")
