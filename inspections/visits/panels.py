"""What this app shows on the register's pages."""

from typing import Any

from inspections.visits.choices import Status
from inspections.visits.comparing import shots_of
from inspections.visits.ranking import suggested_rank
from inspections.visits.services import ranks
from inventory.models import Countermeasure, Person, Site
from inventory.parts import Part

MOST_PHOTOS = 8
TREND_LENGTH = 6


def condition(person: Person, site: Site) -> dict[str, Any]:
    visits = ranks.rated_visits(site.inspections.in_force())[site.pk]
    latest = ranks.latest_ratings([site.pk])[site.pk]
    keys = [each.part.key for each in site.standing_countermeasures]
    keys += [key for key in latest if Part.from_key(key).is_ground]
    return {
        "regional": site.office.regional,
        "suggested_rank": suggested_rank(site.condition, site.consequence),
        "adequacy": ranks.standing_after(visits).adequacy,
        "unchecked": site.inspections.filter(status=Status.SUBMITTED, condition__gte=4).first(),
        "parts": [
            {
                "label": Part.from_key(key).label,
                "rating": latest.get(key),
                "trend": [v.conditions[key] for v in visits if key in v.conditions][-TREND_LENGTH:],
            }
            for key in keys
        ],
    }


def photos(person: Person, site: Site) -> dict[str, Any]:
    return {"photos": shots_of(site, MOST_PHOTOS)}


def ratings(person: Person, countermeasure: Countermeasure) -> dict[str, Any]:
    in_force = countermeasure.ratings.filter(
        inspection__in=countermeasure.site.inspections.in_force()
    )
    return {
        "regional": countermeasure.site.office.regional,
        "ratings": in_force.select_related("inspection").order_by("-inspection__date"),
    }
