"""Finding a site by the name in an address."""

from typing import Any

from inventory.access import find
from inventory.choices import Role
from inventory.models import Site


def find_site(request: Any, code: str, role: Role = Role.VIEWER) -> Site:
    """Find a site by its code or its UUID, as `find` does any record."""
    return find(request, Site.objects.with_road().named(code), role)
