"""What this app's screens on the field form need to know with no network."""

from collections import defaultdict
from typing import Any

from django.db.models import Q, QuerySet

from inventory.choices import Role
from inventory.models import Office, Person, Road, Site
from maintenance.incidents.choices import Blockage
from maintenance.models import Incident, MaintenanceRules, Point
from maintenance.monitoring import series
from maintenance.works import dams


def _rules(person: Person) -> dict[int, MaintenanceRules]:
    return {office.pk: MaintenanceRules.of(office) for office in Office.objects.visible_to(person)}


def session(person: Person) -> dict[str, Any]:
    rules = _rules(person)
    roads = Road.objects.visible_to(person, Role.INSPECTOR).annotate(has_line=~Q(centre_line=[]))
    return {
        "blockages": [{"value": value, "label": str(label)} for value, label in Blockage.choices],
        "closures": [
            {"uuid": each.uuid, "title": str(each), "road": each.road.code, "state": each.road_now}
            for each in Incident.objects.visible_to(person, Role.INSPECTOR)
            .blocking_now()
            .with_place()
        ],
        "roads": {
            code: {
                "duty_phone": rules[office].duty_phone,
                "reach_m": rules[office].road_reach_m,
                "has_line": has_line,
            }
            for code, office, has_line in roads.values_list("code", "office", "has_line")
        },
    }


def sites(person: Person, chosen: QuerySet[Site]) -> dict[int, Any]:
    rules = _rules(person)
    found: dict[int, dict[str, list[Any]]] = defaultdict(lambda: {"points": [], "dams": []})
    for point in Point.objects.in_use().filter(site__in=chosen).with_site():
        last = point.latest
        found[point.site_id]["points"].append(
            {
                "uuid": point.uuid,
                "label": str(point),
                "description": point.description,
                "unit": point.unit,
                "slip_factor": rules[point.office.pk].slip_factor,
                "last": last
                and {"date": last.date, "value": float(series.in_unit_of(point, last))},
            }
        )
    for state in dams.states_of(dams.standing_dams(person).filter(site__in=chosen)):
        dam, fill = state.countermeasure, state.latest
        found[dam.site_id]["dams"].append(
            {
                "uuid": dam.uuid,
                "label": str(dam),
                "unit": "%",
                "last": fill and {"date": fill.date, "value": fill.percent},
            }
        )
    return dict(found)
