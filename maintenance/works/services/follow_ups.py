"""The visit that finished works call for."""

from datetime import datetime, time
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from common.calendars import western_text
from inspections.schedule.services.tasks import raise_task, withdraw_tasks
from maintenance.models import WorkOrder


def raise_follow_up_tasks(order: WorkOrder) -> None:
    if order.done_on is None or order.done_at is None:
        return
    evening = datetime.combine(order.done_on, time.max, ZoneInfo(order.office.time_zone))
    text = _("%(order)s was finished on %(date)s")
    text %= {"order": order.code, "date": western_text(order.done_on)}
    for site in order.sites:
        at, link = min(evening, order.done_at), order.get_absolute_url()
        raise_task(site, "follow-up", str(order.uuid), text, occurred_at=at, link=link)


def withdraw_follow_up_tasks(order: WorkOrder) -> None:
    why = _("%(order)s was sent back.") % {"order": order.code}
    withdraw_tasks(order.office, "follow-up", str(order.uuid), why)
