"""A work order's way: proposed, ordered, done, verified, or else cancelled."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.calendars import western_text
from design.models import Plan
from inspections.visits.services.ranks import set_rank
from inventory import writing
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.sites.services import save_countermeasure
from inventory.writing import editing
from maintenance.models import RegisterChange, WorkOrder
from maintenance.rules.dates import check_past
from maintenance.works.choices import OPEN, Alteration, WorkStatus
from maintenance.works.services import follow_ups, reasons
from maintenance.works.services.orders import (
    WHOLE_PLAN,
    check_ready,
    require_status,
    require_typed_cost,
)


def issue(
    actor: Person | None,
    order: WorkOrder,
    *,
    crew: str = "",
    due: date | None = None,
    reason: str | None = None,
) -> WorkOrder:
    """Give a proposed order to a crew or contractor."""
    with editing(actor, order, Role.ENGINEER):
        require_status(order, WorkStatus.PROPOSED)
        order.crew, order.due = crew or order.crew, due or order.due
        check_ready(order)
        reasons.justify(actor, reasons.beyond_programme(order, order.committed), reason)
        order.status, order.ordered_estimate = WorkStatus.ORDERED, order.estimated_cost
        order.ordered_by, order.ordered_on = actor, order.office.regional.today()
    return order


@transaction.atomic
def finish(
    actor: Person | None,
    order: WorkOrder,
    *,
    ordered_on: date | None = None,
    done_on: date | None = None,
    actual_cost: Decimal | None = None,
    quantities: Mapping[int, Decimal | None] | None = None,
) -> WorkOrder:
    """Record the work as done, update the register and call for a follow-up visit.

    `quantities` are those done, by the line's id. `ordered_on` corrects the day of an order that
    was entered late. Without it, an order is dated back to the day on which its work was done.
    """
    with editing(actor, order, Role.ENGINEER):
        require_status(order, WorkStatus.ORDERED)
        done_on = done_on or order.office.regional.today()
        check_past(order.office, done_on, field="done_on")
        ordered_on = ordered_on or min(order.ordered_on or done_on, done_on)
        check_past(order.office, ordered_on, field="ordered_on")
        order.ordered_on, order.proposed_on = ordered_on, min(ordered_on, order.proposed_on)
        if done_on < ordered_on:
            message = _("This is before it was ordered, on %(date)s. Correct one of the two dates.")
            raise ValidationError({"done_on": message % {"date": western_text(ordered_on)}})
        order.status, order.reason = WorkStatus.DONE, ""
        order.done_by, order.done_on, order.done_at = actor, done_on, timezone.now()
        if actual_cost not in (None, order.actual_cost):
            require_typed_cost(order)
            order.actual_cost = actual_cost
    items = order.items.in_bulk()
    for pk, quantity in (quantities or {}).items():
        if pk not in items:
            message = _("This work order has no line %(id)s.") % {"id": pk}
            raise ValidationError({"quantities": message})
        if items[pk].done_quantity != quantity:
            writing.save(actor, items[pk], Role.ENGINEER, {"done_quantity": quantity})
    for change in order.changes.filter(is_applied=False):
        _enter_in_register(actor, change, done_on)
    _close_plan(actor, order)
    follow_ups.raise_follow_up_tasks(order)
    return order


def _enter_in_register(actor: Person | None, change: RegisterChange, done_on: date) -> None:
    built = change.countermeasure or Countermeasure(
        site=change.site, kind=change.kind, year_built=done_on.year
    )
    is_removed = change.action == Alteration.REMOVED
    changes = {"removed_on": built.removed_on or done_on} if is_removed else change.sizes
    site = Site.objects.get(pk=change.site_id)
    rank = site.rank
    save_countermeasure(actor, built, changes, str(change.order))
    site.refresh_from_db()
    if rank and site.rank != rank:  # Taking a failed wall away does not make its site safe.
        reason = _("Kept until a visit after %(order)s is checked") % {"order": change.order.code}
        set_rank(actor, site, rank, reason)
    writing.save(actor, change, Role.ENGINEER, {"countermeasure": built, "is_applied": True})


def _close_plan(actor: Person | None, order: WorkOrder) -> None:
    """Close the site's plan once its works are built in whole, so that it is not funded again."""
    finished = WorkOrder.objects.filter(site=order.site_id).under_way().finished()
    if order.plan is None or finished.share() < WHOLE_PLAN:
        return
    current = Plan.objects.current().filter(site=order.site_id).first()
    finished.update(built_plan=current or order.plan, was_plan_current=bool(current))
    order.refresh_from_db()
    if current:
        reason = _("Built under %(order)s") % {"order": order.code}
        writing.save(actor, current, Role.ENGINEER, {"is_current": False}, reason)


def _reopen_plan(actor: Person | None, order: WorkOrder) -> None:
    """Undo `_close_plan`, unless the site has since gone on to another plan or other works."""
    plan, of_site = order.built_plan, WorkOrder.objects.filter(site=order.site_id)
    if plan is None:
        return
    later = of_site.standing().exclude(plan=None).filter(pk__gt=order.pk).exclude(built_plan=plan)
    if later.exists() or Plan.objects.current().filter(site=plan.site).exclude(pk=plan.pk).exists():
        return
    if order.was_plan_current:
        reason = _("%(order)s was sent back.") % {"order": order.code}
        writing.save(actor, plan, Role.ENGINEER, {"is_current": True}, reason)
    of_site.filter(built_plan=plan).update(built_plan=None, was_plan_current=False)
    order.refresh_from_db()


def verify(actor: Person | None, order: WorkOrder, reason: str | None = None) -> WorkOrder:
    """Accept finished work, after which its order never changes, though payments may follow."""
    with editing(actor, order, Role.ENGINEER):
        require_status(order, WorkStatus.DONE)
        if actor and actor.pk == order.done_by_id and not order.office.allows_self_check:
            message = _("You recorded this work as done, so someone else verifies it.")
            raise ValidationError(message)
        if order.has_contract:
            _require_final_bill(order)
        elif order.actual_cost is None:
            raise ValidationError(_("Enter the actual cost first: a verified order never changes."))
        reasons.justify(actor, reasons.to_verify(order), reason)
        order.status = WorkStatus.VERIFIED
        order.verified_by, order.verified_on = actor, order.office.regional.today()
    return order


def _require_final_bill(order: WorkOrder) -> None:
    last = order.bills.last()
    if not (last and last.content.settles(order.items.all(), order.contract)):
        raise ValidationError(_("Sign the final bill first, for all that was measured."))


def _required_reason(reason: str) -> str:
    if not reason.strip():
        raise ValidationError({"reason": _("Say why.")})
    return reason.strip()


@transaction.atomic
def send_back(actor: Person | None, order: WorkOrder, reason: str) -> WorkOrder:
    """Reject finished work, so that it is ordered again. What it put in the register stays."""
    with editing(actor, order, Role.ENGINEER):
        require_status(order, WorkStatus.DONE)
        order.reason = _required_reason(reason)
        follow_ups.withdraw_follow_up_tasks(order)
        order.status, order.done_by, order.done_on = WorkStatus.ORDERED, None, None
    _reopen_plan(actor, order)
    return order


def cancel(actor: Person | None, order: WorkOrder, reason: str) -> WorkOrder:
    with editing(actor, order, Role.ENGINEER):
        require_status(order, *OPEN)
        order.status, order.reason = WorkStatus.CANCELLED, _required_reason(reason)
    return order
