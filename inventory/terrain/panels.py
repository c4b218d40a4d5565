"""What the terrain shows of a site, on the site's page."""

from typing import Any

from inventory.choices import Side
from inventory.models import Crossing, Person, RoadTerrain, Site
from inventory.terrain import wording
from inventory.terrain.slopes import SIDES, STEP_M, stored_slopes


def ground_above(person: Person, site: Site) -> dict[str, Any]:
    if (survey := RoadTerrain.objects.filter(road=site.road_id).first()) is None:
        return {}
    slopes, first, last = [], site.from_m - STEP_M / 2, site.until_m + STEP_M / 2
    for side in SIDES:
        own = [
            each for each in stored_slopes(survey.slopes, side) if first <= each.station_m <= last
        ]
        if top := max(own, key=lambda each: each.height_m, default=None):
            slopes.append((Side(side).label, wording.of_slope(top)))
    crossings = (
        Crossing.objects.at(site).select_related("road").defer("outline", "road__centre_line")
    )
    return {
        "slopes": slopes,
        "crossings": [(each, wording.of_crossing(each)) for each in crossings],
    }
