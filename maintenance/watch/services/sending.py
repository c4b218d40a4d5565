"""Sending what waits, in a job. A text is marked before it goes, so nothing repeats it."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import jobs
from common.jobs.models import Job
from common.jobs.periodic import AsOf
from common.locks import lock
from inspections.notices.services import NoticeText, notify, staff
from maintenance.models import Delivery, Gateway
from maintenance.watch.models import DeliveryFault, DeliveryStatus
from maintenance.watch.services import gateway as gateways

RETRY_MINUTES = (1, 2, 5, 10)
STALE_AFTER = timedelta(hours=6)  # A message gives the time of day, and no date.
LOST_AFTER = timedelta(minutes=5)  # Its worker died while the gateway had it.
SECONDS_PER_JOB = 45  # The next sweep goes on, and other jobs get their turn.


def _due() -> QuerySet[Delivery]:
    now = timezone.now()
    lost = Q(status=DeliveryStatus.SENDING, tried_at__lt=now - LOST_AFTER)
    return Delivery.objects.filter(lost | Q(status=DeliveryStatus.WAITING, due_at__lte=now))


def start() -> None:
    jobs.enqueue_once(SEND, "Send text messages")


def start_if_due(as_of: AsOf) -> None:
    if _due().exists():
        start()


def _send_all(job: Job) -> None:
    deadline = timezone.now() + timedelta(seconds=SECONDS_PER_JOB)
    road_first = _due().order_by("attempts", "-message__state", "pk")
    while timezone.now() < deadline and (delivery := road_first.first()):
        gateway = Gateway.get()
        if _claim(delivery, gateway):
            _record(delivery, gateways.hand_over(gateway, delivery.phone, delivery.text))


SEND = jobs.Kind("send-messages", _send_all)


def spent_today(delivery: Delivery) -> int:
    """Count the texts of its office's day that went, or may have."""
    office = delivery.office
    midnight = office.regional.local(timezone.now()).replace(hour=0, minute=0, second=0)
    gone = Q(status__in=[DeliveryStatus.SENDING, DeliveryStatus.SENT])
    theirs = Delivery.objects.filter(message__road__office=office, tried_at__gte=midnight)
    return theirs.filter(gone | Q(fault=DeliveryFault.UNANSWERED)).count()


@transaction.atomic
def _claim(delivery: Delivery, gateway: Gateway) -> bool:
    lock(delivery)
    if not _due().filter(pk=delivery.pk).exists():
        return False
    if delivery.status == DeliveryStatus.SENDING:
        _fail(delivery, DeliveryFault.UNANSWERED)
    elif not gateway.is_on:
        _fail(delivery, DeliveryFault.NO_GATEWAY)
    elif delivery.message.created_at < timezone.now() - STALE_AFTER:
        _fail(delivery, DeliveryFault.TOO_OLD)
    elif spent_today(delivery) >= gateway.daily_cap:
        _fail(delivery, DeliveryFault.CAPPED)
    else:
        delivery.status, delivery.tried_at = DeliveryStatus.SENDING, timezone.now()
        delivery.attempts += 1
        delivery.save()
    return delivery.status == DeliveryStatus.SENDING


@transaction.atomic
def _record(delivery: Delivery, outcome: gateways.Outcome) -> None:
    lock(delivery)
    delivery.fault, delivery.http_status = outcome
    if not outcome.fault:
        delivery.status, delivery.told_at = DeliveryStatus.SENT, timezone.now()
    elif outcome.fault == DeliveryFault.REFUSED and delivery.attempts <= len(RETRY_MINUTES):
        delivery.status = unless_replaced(delivery, DeliveryStatus.WAITING)
        delivery.due_at = timezone.now() + timedelta(minutes=RETRY_MINUTES[delivery.attempts - 1])
    else:
        _fail(delivery, outcome.fault)
    delivery.save()


def unless_replaced(delivery: Delivery, status: DeliveryStatus) -> DeliveryStatus:
    """Return `status`, unless the number has been given later news of the road."""
    message = delivery.message
    later = Delivery.objects.filter(
        phone=delivery.phone, message__road=message.road_id, message__gt=message.pk
    )
    is_replaced = message.state and later.exclude(message__state="").exists()
    return DeliveryStatus.REPLACED if is_replaced else status


def _fail(delivery: Delivery, fault: str) -> None:
    """Leave it to the call list, and tell the engineers once for each message."""
    delivery.status, delivery.fault = unless_replaced(delivery, DeliveryStatus.FAILED), fault
    delivery.save()

    def say() -> NoticeText:
        title = _("A message was not sent. Use the call list.")
        return NoticeText(title, str(DeliveryFault(fault).label))

    if delivery.status == DeliveryStatus.FAILED:
        key, office = f"unsent:{delivery.message.uuid}", delivery.office
        notify(office, staff(office), key, say, link=reverse("call-list"))
