"""How a work order follows a road that is measured again."""

import re

from inventory.roads.remeasuring import Shift, Stationed
from inventory.stations import station_text
from maintenance.models import WorkOrder

NEAR_M = 1000  # A station farther from its order may be of another road.


def _follow(order: WorkOrder, shift: Shift) -> None:
    """Renumber the stations in its title too, where clearing and repairs name them."""

    def renumbered(found: re.Match[str]) -> str:
        station = int(found[1]) * 1000 + int(found[2])
        if not shift.stored.from_m - NEAR_M <= station <= shift.stored.until_m + NEAR_M:
            return found[0]
        return station_text(shift.alignment.locate(shift.former.position(station)).station_m)

    order.title = re.sub(r"\b(\d{1,4})\+(\d{3})\b", renumbered, order.title)[:200]


ORDERS = Stationed(
    WorkOrder,
    ("from_m", "until_m"),
    name=lambda order: order.code,
    is_in_use=lambda order: order.is_open,
    follow=_follow,
    following=("title",),
)
