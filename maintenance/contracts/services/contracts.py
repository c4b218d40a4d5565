"""Entering and correcting a contract."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import save_many_as
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import NO_CHANGES, Changes, editing, lock_as
from maintenance.contracts.billing import Terms
from maintenance.models import Contract, Justification, WorkItem, WorkOrder
from maintenance.rules.dates import check_past
from maintenance.works.choices import OPEN, WorkStatus
from maintenance.works.models.reasons import Matter
from maintenance.works.services import progress, reasons
from maintenance.works.services.orders import check_ready, require_status


@transaction.atomic
def save_contract(
    actor: Person | None,
    order: WorkOrder,
    changes: Changes = NO_CHANGES,
    *,
    rates: Mapping[int, Decimal] | None = None,
    crew: str = "",
    due: date | None = None,
    reason: str = "",
) -> Contract:
    """Enter or correct a contract, and order the work if it was only proposed.

    `rates` are by the line's id. A line that they leave out keeps its rate, or takes its bid.
    """
    lock_as(actor, order, Role.ENGINEER)
    require_status(order, *OPEN, WorkStatus.DONE)
    if not order.has_contract and order.actual_cost:
        message = _("It has an actual cost as one figure. Empty that, and record payments instead.")
        raise ValidationError(message)
    contract, items = Contract.of(order), list(order.items.all())
    with editing(actor, contract, Role.ENGINEER, changes) as stored:
        check_past(order.office, contract.signed_on, field="signed_on")
    changed = _take_rates(items, rates or {})
    save_many_as(changed, actor, fields=["contract_rate", "done_quantity"])
    total = contract.sum_of(items)
    with editing(actor, order, Role.ENGINEER):
        was, order.contract_sum = order.contract_sum, total
        order.crew, order.due = crew or order.crew, due or order.due
        order.actual_cost = order.actual_cost or None
        check_ready(order)
    needs = reasons.at_cost(order, total) if total > (was or 0) else []
    if stored and order.bills.exists() and (changed or Terms.of(stored) != Terms.of(contract)):
        needs.append(Justification(order=order, matter=Matter.CHANGED))
    reasons.justify(actor, needs, reason)
    if order.status == WorkStatus.PROPOSED:
        progress.issue(actor, order, reason=reason)
    return contract


def _take_rates(items: list[WorkItem], rates: Mapping[int, Decimal]) -> list[WorkItem]:
    """Give each line its rate, and return those that changed."""
    if not items:
        raise ValidationError(_("A contract needs lines. Add them to the work order first."))
    if unknown := rates.keys() - {item.pk for item in items}:
        raise ValidationError(
            {"rates": _("This work order has no line %(id)s.") % {"id": min(unknown)}}
        )
    changed = []
    for item in items:
        known = (rates.get(item.pk), item.contract_rate, item.bid_rate)
        rate = next((each for each in known if each is not None), None)
        if rate is None or item.quantity is None:
            raise ValidationError(_("“%(work)s” needs a quantity and a rate.") % {"work": item})
        if item.done_quantity is not None and not item.measurements.exists():
            item.done_quantity = None  # It was typed, and a bill rests on measurements.
        if rate != item.contract_rate:
            item.contract_rate = rate
            item.clean_fields(exclude=["order", "site"])
            changed.append(item)
    return changed
