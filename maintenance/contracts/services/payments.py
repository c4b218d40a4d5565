"""Payments under a contract, which add up to its order's actual cost."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.calendars import fiscal_year
from common.errors import ConflictError
from common.locks import lock
from common.money import money_text
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import NO_CHANGES, Changes, editing
from maintenance.contracts.billing import ZERO, Sums
from maintenance.contracts.models import PaymentKind
from maintenance.models import Payment, WorkOrder
from maintenance.rules.dates import check_past


def require_contract(order: WorkOrder) -> None:
    if not order.has_contract:
        raise ConflictError(_("This work order has no contract. Enter that first."))


def paid(order: WorkOrder) -> dict[str, Decimal]:
    totals = dict.fromkeys(PaymentKind.values, ZERO)
    for kind, amount in order.payments.values_list("kind", "amount"):
        totals[kind] += amount
    return totals


def _billed(order: WorkOrder) -> Sums:
    last = order.bills.last()
    return last.content.to_date if last else Sums()


def owed(order: WorkOrder) -> dict[str, Decimal]:
    """Work out what the bills leave to pay. Below zero, too much was paid."""
    sums, so_far = _billed(order), paid(order)
    due = {PaymentKind.BILLS: sums.net, PaymentKind.TAX: sums.tax}
    return {k: v - so_far[k] for k, v in (due | {PaymentKind.RETENTION: sums.retention}).items()}


@transaction.atomic
def save_payment(actor: Person | None, payment: Payment, changes: Changes = NO_CHANGES) -> Payment:
    """Record or correct a payment. Retention is paid late, so a verified order takes them too."""
    with editing(actor, payment, Role.ENGINEER, changes) as stored:
        lock(order := payment.order)
        require_contract(order)
        if stored and (stored.order_id, stored.kind) != (order.pk, payment.kind):
            raise ValidationError(_("A payment keeps its order and its kind. Delete it instead."))
        check_past(order.office, payment.date)
        payment.fiscal_year = fiscal_year(payment.date, order.office.regional)
        if not payment.amount:
            raise ValidationError({"amount": _("Give the amount that was paid.")})
        _check_amount(order, payment.kind, payment.amount, stored.amount if stored else ZERO)
    _add_up(actor, order)
    return payment


def _check_amount(order: WorkOrder, kind: str, amount: Decimal, replaced: Decimal) -> None:
    if amount == replaced:
        return
    if kind == PaymentKind.ADVANCE:
        _check_advance(order, amount - replaced)
        return
    due = owed(order)[kind] + replaced
    if not min(due, ZERO) <= amount <= max(due, ZERO):
        message = _("The signed bills leave %(amount)s to pay for this.")
        raise ValidationError(
            {"amount": message % {"amount": money_text(due, order.office.regional)}}
        )


def _check_advance(order: WorkOrder, more: Decimal) -> None:
    total, regional = paid(order)[PaymentKind.ADVANCE] + more, order.office.regional
    if more > 0 and not order.is_open:
        raise ValidationError(
            {"amount": _("The work is over, so no bill would recover an advance.")}
        )
    if total > (order.contract_sum or 0):
        raise ValidationError({"amount": _("The advance would be more than the contract sum.")})
    if total < (recovered := _billed(order).advance):
        message = _("The signed bills have recovered %(amount)s of the advance already.")
        raise ValidationError(message % {"amount": money_text(recovered, regional)})


@transaction.atomic
def delete_payment(actor: Person | None, payment: Payment) -> None:
    writing.lock_as(actor, payment, Role.ENGINEER)
    if payment.kind == PaymentKind.ADVANCE:
        _check_advance(payment.order, -payment.amount)
    writing.delete(actor, payment, Role.ENGINEER)
    _add_up(actor, payment.order)


def _add_up(actor: Person | None, order: WorkOrder) -> None:
    total = sum(paid(order).values(), ZERO) if order.payments.exists() else None
    writing.save(actor, order, Role.ENGINEER, {"actual_cost": total})
