"""What the ground adds to a site's page."""

from typing import Any

from inventory.ground.data import section_data
from inventory.models import Person, Site


def ground(person: Person, site: Site) -> dict[str, Any]:
    sections = list(site.sections.all())
    newest = max(sections, key=lambda section: section.pk, default=None)
    return {
        "sections": sections,
        "boreholes": site.boreholes.all(),
        "drawn": newest,
        "data": newest and section_data(newest),
    }
