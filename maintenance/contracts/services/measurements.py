"""The measurement book."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.locks import lock
from common.tables.units import is_same_unit
from design.rates.names import unit_name
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import NO_CHANGES, Changes, editing
from maintenance.models import Measurement, WorkOrder
from maintenance.rules.dates import check_past
from maintenance.works.choices import WorkStatus
from maintenance.works.services.orders import require_status

MEASURABLE = [WorkStatus.ORDERED, WorkStatus.DONE]


def is_measurable(order: WorkOrder) -> bool:
    """A contract that was ended early is still measured, for its final bill."""
    return order.status in MEASURABLE or (
        order.has_contract and order.status == WorkStatus.CANCELLED
    )


@transaction.atomic
def measure(actor: Person | None, entry: Measurement, changes: Changes = NO_CHANGES) -> Measurement:
    """Add an entry, which may take an earlier one's place, and add up its line again."""
    with editing(actor, entry, Role.INSPECTOR, changes) as stored:
        if stored:
            raise ConflictError(_("A measurement never changes. Correct it with a new entry."))
        lock(item := entry.item)
        order = item.order
        if not is_measurable(order):
            require_status(order, *MEASURABLE)
        check_past(order.office, entry.date)
        if entry.unit and not is_same_unit(entry.unit, item.unit):
            message = _("This is in %(given)s, but the line is measured in %(unit)s.")
            units = {"given": unit_name(entry.unit), "unit": unit_name(item.unit) or "–"}
            raise ValidationError({"unit": message % units})
        entry.unit, entry.measured_by = entry.unit or item.unit, actor
        entry.quantity = entry.quantity_in(item.unit, entry.quantity)
        _check_correction(entry)
    for each in {item, entry.corrects.item if entry.corrects else item}:
        quantities = each.measurements.standing().values_list("quantity", flat=True)
        writing.save(actor, each, Role.INSPECTOR, {"done_quantity": sum(quantities, Decimal(0))})
    return entry


def _check_correction(entry: Measurement) -> None:
    if (wrong := entry.corrects) is None:
        return
    if wrong.order != entry.order:
        raise ValidationError({"corrects": _("It is of another work order.")})
    if Measurement.objects.filter(corrects=wrong).exists():
        raise ConflictError(_("That entry was corrected already. Correct the later one."))
    if not entry.note.strip():
        raise ValidationError({"note": _("Say what was wrong.")})
