"""What this app shows on lower apps' pages."""

from typing import Any

from django.db.models import Q

from design.models import Plan
from inspections.models import Inspection, Rating, Task
from inventory.models import Countermeasure, Office, Person, Site
from maintenance import charts, dams, findings, timeline
from maintenance.models import Incident, MaintenanceRules, WorkOrder
from maintenance.models.dams import DAM_KINDS
from maintenance.services.works import WHOLE_PLAN, share_of

TIMELINE_LENGTH = 12


def flags(person: Person, site: Site) -> dict[str, Any]:
    """An incident flags its site while it blocks the road, and until the site has been visited."""
    owed = Task.objects.open().filter(site=site, reason="incident", causes__is_withdrawn=False)
    unseen = Q(uuid__in=list(owed.values_list("causes__event__key", flat=True)))
    blocking = Q(pk__in=Incident.objects.blocking_now().values("pk"))
    return {
        "regional": site.office.regional,
        "incidents": site.incidents.filter(unseen | blocking),
        "points": site.points.in_alarm(),
    }


def repairs(person: Person, site: Site) -> dict[str, Any]:
    waiting = findings.open_findings(person).filter(inspection__site=site)
    orders = WorkOrder.objects.at(site).filter(status__in=["proposed", "ordered", "done"])
    return {
        "findings": [findings.Finding.of(rating) for rating in waiting],
        "orders": orders.select_related("office"),
    }


def points(person: Person, site: Site) -> dict[str, Any]:
    return {"points": site.points.select_related("latest")}


def recent_events(person: Person, site: Site) -> dict[str, Any]:
    rows = timeline.timeline_of(site)
    return {"regional": site.office.regional, "page": rows[:TIMELINE_LENGTH], "count": len(rows)}


def suggested_repairs(person: Person, visit: Inspection) -> dict[str, Any]:
    least = MaintenanceRules.of(visit.office).finding_condition
    ratings = Rating.objects.filter(inspection=visit)
    standing = ratings.filter(inspection__in=Inspection.objects.counting())
    waiting = set(findings.with_no_order(standing).values_list("pk", flat=True))
    parts = [(rating, findings.defects_of(rating)) for rating in ratings]
    return {
        "parts": [
            (findings.Finding.of(rating), defects, rating.pk in waiting)
            for rating, defects in parts
            if defects or (rating.condition or 0) >= least
        ]
    }


def dam(person: Person, countermeasure: Countermeasure) -> dict[str, Any]:
    if countermeasure.kind not in DAM_KINDS:
        return {}
    state = dams.state_of(countermeasure)
    regional = countermeasure.site.office.regional
    return {"state": state, "chart": charts.dam_chart(state), "regional": regional}


def plan_orders(person: Person, plan: Plan) -> dict[str, Any]:
    orders = WorkOrder.objects.standing().filter(plan=plan).select_related("office")
    return {"orders": orders, "can_order": plan.is_current and share_of(orders) < WHOLE_PLAN}


def rules(person: Person, office: Office) -> dict[str, Any]:
    return {"rules": MaintenanceRules.of(office)}
