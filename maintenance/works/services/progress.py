"""A work order's way: proposed, ordered, done, verified, or else cancelled."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.history import save_as
from inspections.visits.services.ranks import set_rank
from inventory.models import Countermeasure, Person, Site
from inventory.sites.services import save_countermeasure
from maintenance.models import RegisterChange, WorkOrder
from maintenance.rules.dates import check_past
from maintenance.works.choices import Alteration, WorkStatus
from maintenance.works.services import follow_ups
from maintenance.works.services.orders import WHOLE_PLAN, check_ready, locked, share_of


@transaction.atomic
def issue(
    actor: Person | None, order: WorkOrder, *, crew: str = "", due: date | None = None
) -> WorkOrder:
    """Give it to a crew or contractor."""
    order = locked(actor, order, WorkStatus.PROPOSED)
    order.crew, order.due = crew or order.crew, due or order.due
    check_ready(order)
    order.status = WorkStatus.ORDERED
    order.ordered_by, order.ordered_on = actor, order.office.regional.today()
    return save_as(order, actor)


@transaction.atomic
def finish(
    actor: Person | None,
    order: WorkOrder,
    *,
    done_on: date | None = None,
    actual_cost: Decimal | None = None,
    quantities: Mapping[int, Decimal | None] | None = None,
) -> WorkOrder:
    """Update the register and call for a follow-up visit. `quantities` are by the line's id."""
    order = locked(actor, order, WorkStatus.ORDERED)
    done_on = done_on or order.office.regional.today()
    check_past(order.office, done_on, field="done_on")
    order.done_at = timezone.now()
    order.status, order.done_by, order.done_on, order.reason = WorkStatus.DONE, actor, done_on, ""
    if actual_cost is not None:
        order.actual_cost = actual_cost
    save_as(order, actor)
    items = order.items.in_bulk()
    for pk, quantity in (quantities or {}).items():
        if pk not in items:
            message = _("This work order has no line %(id)s.") % {"id": pk}
            raise ValidationError({"quantities": message})
        if items[pk].done_quantity != quantity:
            items[pk].done_quantity = quantity
            save_as(items[pk], actor)
    for change in order.changes.filter(is_applied=False):
        _apply(actor, change, done_on)
    _close_plan(actor, order)
    follow_ups.after_works(order)
    return order


def _apply(actor: Person | None, change: RegisterChange, done_on: date) -> None:
    built = change.countermeasure or Countermeasure(
        site=change.site, kind=change.kind, year_built=done_on.year
    )
    is_removed = change.action == Alteration.REMOVED
    changes = {"removed_on": built.removed_on or done_on} if is_removed else change.sizes
    site = Site.objects.get(pk=change.site_id)
    rank = site.rank
    change.countermeasure = save_countermeasure(actor, built, changes, str(change.order))
    site.refresh_from_db()
    if rank and site.rank != rank:  # Taking a failed wall away does not make its site safe.
        reason = _("Kept until a visit after %(order)s is checked") % {"order": change.order.code}
        set_rank(actor, site, rank, reason)
    change.is_applied = True
    save_as(change, actor)


def _close_plan(actor: Person | None, order: WorkOrder) -> None:
    """A plan that has been built must not be funded again."""
    plan = order.plan
    if plan and plan.is_current and share_of(plan.work_orders.finished()) >= WHOLE_PLAN:
        plan.is_current = False
        save_as(plan, actor, _("Built under %(order)s") % {"order": order.code})


@transaction.atomic
def verify(actor: Person | None, order: WorkOrder) -> WorkOrder:
    order = locked(actor, order, WorkStatus.DONE)
    if actor and actor.pk == order.done_by_id and not order.office.allows_self_check:
        raise ValidationError(_("You recorded this work as done, so someone else verifies it."))
    if order.actual_cost is None:
        raise ValidationError(_("Enter the actual cost first: a verified order never changes."))
    order.status = WorkStatus.VERIFIED
    order.verified_by, order.verified_on = actor, order.office.regional.today()
    return save_as(order, actor)


def _given(reason: str) -> str:
    if not reason.strip():
        raise ValidationError({"reason": _("Say why.")})
    return reason.strip()


@transaction.atomic
def send_back(actor: Person | None, order: WorkOrder, reason: str) -> WorkOrder:
    """The work is not accepted, so it is ordered again. What it put in the register stays."""
    order = locked(actor, order, WorkStatus.DONE)
    order.reason = _given(reason)
    follow_ups.withdraw_after_works(order)
    order.status, order.done_by, order.done_on = WorkStatus.ORDERED, None, None
    return save_as(order, actor)


@transaction.atomic
def cancel(actor: Person | None, order: WorkOrder, reason: str) -> WorkOrder:
    order = locked(actor, order, WorkStatus.PROPOSED, WorkStatus.ORDERED)
    order.status, order.reason = WorkStatus.CANCELLED, _given(reason)
    return save_as(order, actor)
