"""Which changes belong on each history page."""

from common.history import Change, history_of
from maintenance.models import Incident, Point, Reading, RegisterChange, WorkItem, WorkOrder


def of_order(order: WorkOrder) -> list[Change]:
    return history_of(
        order.history.all(),
        WorkItem.history.filter(order_id=order.pk),
        RegisterChange.history.filter(order_id=order.pk),
    )


def of_incident(incident: Incident) -> list[Change]:
    return history_of(incident.history.all())


def of_point(point: Point) -> list[Change]:
    return history_of(point.history.all(), Reading.history.filter(point_id=point.pk))
