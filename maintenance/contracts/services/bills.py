"""Working out and signing running bills."""

from collections.abc import Mapping
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import save_as
from common.money import plain_number
from design.rates.names import unit_name
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Signer
from maintenance.contracts.billing import Content, Line, Sums, Terms, sums_to_date
from maintenance.contracts.models import PaymentKind
from maintenance.contracts.services.payments import paid, require_contract
from maintenance.models import RunningBill, WorkItem, WorkOrder
from maintenance.works.choices import WorkStatus
from maintenance.works.services import reasons
from maintenance.works.services.orders import require_status

Quantities = Mapping[int, Decimal]  # To date, by the line's id.
BILLABLE = [WorkStatus.ORDERED, WorkStatus.DONE, WorkStatus.CANCELLED]


def _line(item: WorkItem, quantity: Decimal | None, before: Line | None) -> Line:
    measured = item.done_quantity or Decimal(0)
    if quantity is not None and quantity > measured:
        message = _(
            "“%(work)s”: %(asked)s %(unit)s is more than the %(measured)s that was measured."
        )
        facts = {"asked": plain_number(quantity), "measured": plain_number(measured)}
        raise ValidationError(message % (facts | {"work": item, "unit": unit_name(item.unit)}))
    return Line(
        item=item.pk,
        work=item.shown_work,
        unit=item.unit,
        ordered=item.quantity or Decimal(0),
        rate=item.contract_rate or Decimal(0),
        quantity=measured if quantity is None else quantity,
        previous_quantity=before.quantity if before else Decimal(0),
        previous_amount=before.amount if before else Decimal(0),
    )


def next_bill(order: WorkOrder, quantities: Quantities | None = None) -> Content:
    """Work out the next bill, for all that is measured or for less. It saves nothing."""
    require_contract(order)
    items, quantities, last = list(order.items.all()), quantities or {}, order.bills.last()
    if unknown := quantities.keys() - {item.pk for item in items}:
        raise ValidationError(_("This work order has no line %(id)s.") % {"id": min(unknown)})
    before = {line.item: line for line in last.content.lines} if last else {}
    lines = [_line(item, quantities.get(item.pk), before.get(item.pk)) for item in items]
    terms, previous = Terms.of(order.contract), last.content.to_date if last else Sums()
    is_all = all(
        line.quantity == (e.done_quantity or 0) for line, e in zip(lines, items, strict=True)
    )
    is_final, advance = is_all and not order.is_open, paid(order)[PaymentKind.ADVANCE]
    return Content.of(
        order,
        terms=terms,
        is_final=is_final,
        lines=lines,
        previous=previous,
        to_date=sums_to_date(lines, terms, advance, previous, is_final=is_final),
    )


@transaction.atomic
def sign_bill(
    actor: Person | None,
    order: WorkOrder,
    *,
    quantities: Quantities | None = None,
    reason: str = "",
    seen_payable: Decimal | None = None,
) -> RunningBill:
    """Sign the next bill, which freezes it. `seen_payable` is what the signer was shown."""
    writing.lock_as(actor, order, Role.ENGINEER)
    require_status(order, *BILLABLE)
    content, last = next_bill(order, quantities), order.bills.last()
    if seen_payable not in (None, content.this.net):
        raise ConflictError(_("The bill has changed since you saw it. Look at it again."))
    has_news = content.this != Sums() or any(line.this_quantity for line in content.lines)
    is_settled = last and last.content.settles(order.items.all(), order.contract)
    if not has_news and (is_settled or not content.is_final):
        raise ConflictError(_("Nothing has been measured or corrected since the last bill."))
    reasons.justify(actor, reasons.at_cost(order, content.to_date.gross), reason)
    signed = {"signer": Signer.of(actor, order.office)}
    given = {"reasons": list(order.justifications.values_list("pk", flat=True))}
    bill = RunningBill(order=order, number=last.number + 1 if last else 1)
    bill.signed_on = order.office.regional.today()
    bill.signed_data = content.model_copy(update=signed | given).model_dump(mode="json")
    writing.save(actor, order, Role.ENGINEER, {"billed": content.to_date.gross})
    return save_as(bill, actor)
