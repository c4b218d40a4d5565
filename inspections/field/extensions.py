"""How an upper app adds a screen to the field form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from inventory.models import Person, Site


@dataclass(frozen=True)
class FormExtension:
    """An ES module that the form loads and keeps offline, and the data that it needs there."""

    name: str
    module: str  # A static file, as each of `files` is.
    files: Sequence[str] = ()  # The modules that it imports, and its stylesheets.
    # Becomes `session.extras[name]`, which is renewed at each contact with the server.
    session: Callable[[Person], Any] = lambda person: None
    # By site id. Becomes each packed site's `extras[name]`.
    sites: Callable[[Person, QuerySet[Site]], Mapping[int, Any]] = lambda person, sites: {}
