"""The latest of the timeline, on a site's page."""

from typing import Any

from inventory.models import Person, Site
from maintenance.timeline import entries

TIMELINE_LENGTH = 12


def recent_events(person: Person, site: Site) -> dict[str, Any]:
    rows = entries.timeline_of(site)
    return {"regional": site.office.regional, "page": rows[:TIMELINE_LENGTH], "count": len(rows)}
