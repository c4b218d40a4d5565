"""What the phone needs, to measure works with no network."""

from typing import Any

from django.db.models import Q

from design.rates.dimensions import sizes_in
from design.rates.names import unit_name
from inventory.choices import Role
from inventory.models import Person
from maintenance.contracts.services.measurements import MEASURABLE
from maintenance.models import WorkOrder

MOST_ORDERS = 50


def session(person: Person) -> list[dict[str, Any]]:
    """List the newest orders under way that have a plan or a contract, with their lines."""
    orders = WorkOrder.objects.visible_to(person, Role.INSPECTOR).filter(status__in=MEASURABLE)
    orders = orders.filter(Q(plan__isnull=False) | Q(contract_sum__isnull=False))
    return [
        {
            "uuid": order.uuid,
            "title": f"{order} · {order.site or order.stations}",
            "road": order.road.code,
            "lines": [
                {
                    "id": item.pk,
                    "work": item.shown_work,
                    "unit": unit_name(item.unit),
                    "sizes": sizes_in(item.unit),
                    "ordered": float(item.quantity or 0),
                    "measured": float(item.done_quantity or 0),
                }
                for item in order.items.all()
            ],
        }
        for order in orders.with_place().prefetch_related("items")[:MOST_ORDERS]
    ]
