"""Which changes belong on each history page."""

from common.history import Change, history_of
from maintenance.models import RegisterChange, WorkItem, WorkOrder


def of_order(order: WorkOrder) -> list[Change]:
    return history_of(
        order.history.all(),
        WorkItem.history.filter(order_id=order.pk),
        RegisterChange.history.filter(order_id=order.pk),
    )
