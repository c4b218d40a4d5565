"""What works add to the pages of sites, visits and plans."""

from typing import Any

from design.models import Plan
from inspections.models import Inspection, Rating
from inventory.models import Countermeasure, Person, Site
from maintenance.models import MaintenanceRules, WorkOrder
from maintenance.works import charts, dams, findings
from maintenance.works.models.dams import DAM_KINDS
from maintenance.works.services.orders import WHOLE_PLAN


def repairs(person: Person, site: Site) -> dict[str, Any]:
    waiting = findings.open_findings(person).filter(inspection__site=site)
    orders = WorkOrder.objects.at(site).filter(status__in=["proposed", "ordered", "done"])
    return {
        "findings": [findings.Finding.of(rating) for rating in waiting],
        "orders": orders.select_related("office"),
    }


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
    of_site = WorkOrder.objects.standing().filter(site=plan.site_id).select_related("office")
    if built := of_site.building(plan):
        return {"orders": built}
    if not plan.is_current:
        return {"orders": of_site.filter(plan=plan)}
    orders = of_site.under_way().select_related("plan")
    return {
        "orders": orders,
        "can_order": orders.share() < WHOLE_PLAN,
        "is_repriced": any(each.plan and each.plan.total != plan.total for each in orders),
    }
