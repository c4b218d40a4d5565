"""How a work order follows a road that is measured again."""

import re

from inventory.roads.remeasuring import Shift, Stationed
from maintenance.models import WorkOrder


def _follow(order: WorkOrder, shift: Shift) -> None:
    """Renumber its stations in its title too, where clearing and repairs name them."""
    named = rf"(?<!\d){re.escape(shift.stored.stations)}(?!\d)"
    order.title = re.sub(named, order.stations, order.title)[:200]


ORDERS = Stationed(
    WorkOrder,
    ("from_m", "until_m"),
    name=lambda order: order.code,
    is_in_use=lambda order: order.is_open,
    follow=_follow,
    following=("title",),
)
