"""How a module of `routes` says who may use a route."""

from collections.abc import Callable
from dataclasses import dataclass

ANYONE = "anyone"  # With no sign-in.
SIGNED_IN = "signed-in"  # Whatever their office.
OWNER = "owner"  # A personal record. It is the viewer's, and a 404 for everyone else.


@dataclass(frozen=True)
class Route:
    """`args`, `data` and `query` are functions of `f`, which gives a fixture by its name.

    A route with `args` names one of the office's records, so it is a 404 for a stranger. For any
    other, a stranger's reply may hold nothing of the office. An API call must succeed with `data`.
    """

    name: str
    role: str  # The lowest that may use it.
    methods: str = "GET"
    args: Callable | None = None
    data: Callable = lambda f: {}
    query: Callable = lambda f: {}
    format: str = "json"
    names_a_record: bool = True  # False where `args` is no record, such as the name of a kind.
    is_of_the_install: bool = False  # That role in any office will do.
