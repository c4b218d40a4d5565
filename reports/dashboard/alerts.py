"""What is wrong with the install itself, such as a stalled sweep or an old backup."""

from typing import NamedTuple

from common.wiring import wiring
from inventory.models import Person


class Alert(NamedTuple):
    text: str
    address: str = ""  # The page where it is mended.


def alerts_for(person: Person) -> list[Alert]:
    return [alert for find in wiring().DASHBOARD_ALERTS for alert in find(person)]
