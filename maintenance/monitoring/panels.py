"""What monitoring adds to a site's page."""

from typing import Any

from inventory.models import Person, Site


def points(person: Person, site: Site) -> dict[str, Any]:
    return {"points": site.points.select_related("latest")}
