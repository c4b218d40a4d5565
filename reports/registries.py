"""Where `config` adds to the dashboard, from its own `extensions` module."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from common.extensions import Registry
from inventory.models import Person


class Alert(NamedTuple):
    """Something wrong with the install itself, such as a stalled sweep or an old backup."""

    text: str
    address: str = ""  # The page where it is mended.


# Each is asked at every visit to the dashboard, and gives the alerts that this person should see.
alerts = Registry[Callable[[Person], Iterable[Alert]]]()
