"""The checks on site, the completion certificate, and the visit before the defects date."""

from collections.abc import Collection
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.calendars import western_text
from common.jobs.periodic import AsOf
from common.locks import lock
from inspections.schedule.services.tasks import raise_task, withdraw_tasks
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Signer
from inventory.writing import editing, lock_as
from maintenance.contracts.checks import CHECKS
from maintenance.contracts.heading import Heading
from maintenance.contracts.models import MOST_DEFECTS_DAYS
from maintenance.models import Contract, HandOver, WorkOrder
from maintenance.works.choices import WorkStatus
from maintenance.works.services.orders import require_status

VISIT_LEAD = timedelta(days=60)  # Time to see the works, and for the contractor to be told.
LONGEST_DEFECTS = timedelta(days=MOST_DEFECTS_DAYS)


class Certificate(Heading):
    cost: Decimal | None
    signer: Signer


@transaction.atomic
def tick_checks(actor: Person | None, order: WorkOrder, ticked: Collection[str]) -> HandOver:
    """Set which points are ticked. One that was ticked before keeps its name and day."""
    lock_as(actor, order, Role.ENGINEER)
    require_status(order, WorkStatus.ORDERED, WorkStatus.DONE)
    hand_over = HandOver.of(order)
    now = {"by": str(actor or ""), "on": order.office.regional.today().isoformat()}
    with editing(actor, hand_over, Role.ENGINEER):
        hand_over.checks = {key: hand_over.checks.get(key, now) for key in CHECKS if key in ticked}
    return hand_over


def usual_defects_date(order: WorkOrder) -> date:
    finished = order.done_on or order.office.regional.today()
    return finished + timedelta(days=Contract.of(order).defects_days)


@transaction.atomic
def certify(actor: Person | None, order: WorkOrder, defects_until: date | None = None) -> HandOver:
    """Issue a verified order's completion certificate, or issue it again with another date."""
    lock_as(actor, order, Role.ENGINEER)
    require_status(order, WorkStatus.VERIFIED)
    hand_over, until = HandOver.of(order), defects_until or usual_defects_date(order)
    if until == hand_over.defects_until:
        return hand_over
    if order.done_on and not order.done_on < until <= order.done_on + LONGEST_DEFECTS:
        message = _("Give a day in the ten years after the work was done, on %(date)s.")
        raise ValidationError({"defects_until": message % {"date": western_text(order.done_on)}})
    if hand_over.defects_until:
        why = _("The defects date of %(order)s was changed.") % {"order": order.code}
        withdraw_tasks(order.office, "follow-up", _task_key(hand_over), why)
    with editing(actor, hand_over, Role.ENGINEER):
        hand_over.certified_on, hand_over.defects_until = order.office.regional.today(), until
        hand_over.awaits_visit = True
        signed = Certificate.of(order, cost=order.final_cost, signer=Signer.of(actor, order.office))
        hand_over.signed_data = signed.model_dump(mode="json")
    _call_for_visit(hand_over, order.office.regional.today())
    return hand_over


def _task_key(hand_over: HandOver) -> str:
    return f"defects:{hand_over.order.uuid}:{hand_over.defects_until}"


@transaction.atomic
def _call_for_visit(hand_over: HandOver, today: date) -> None:
    lock(hand_over)
    order, until = hand_over.order, hand_over.defects_until
    if not (hand_over.awaits_visit and until and until - VISIT_LEAD <= today):
        return
    opens = min(max(until - VISIT_LEAD, order.done_on or today), today)
    at = datetime.combine(opens, time.min, ZoneInfo(order.office.time_zone))
    text = _("The defects period of %(order)s ends on %(date)s")
    text %= {"order": order.code, "date": western_text(until)}
    for site in order.sites:
        raise_task(
            site,
            "follow-up",
            _task_key(hand_over),
            text,
            occurred_at=at,
            link=hand_over.get_absolute_url(),
            today=today,
            latest=max(until - timedelta(days=1), opens),
        )
    HandOver.objects.filter(pk=hand_over.pk).update(awaits_visit=False)


def call_for_visits(as_of: AsOf) -> None:
    """Open the visit of each order whose defects period is nearly over."""
    horizon = (as_of.day or timezone.now().date()) + VISIT_LEAD + timedelta(days=1)
    for each in HandOver.objects.filter(awaits_visit=True, defects_until__lte=horizon):
        _call_for_visit(each, as_of.today(each.order.office.regional))
