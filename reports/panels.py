"""What this app shows on the pages of lower ones."""

from typing import Any

from design.models import Plan
from inventory.models import Office, Person, Site
from reports import register
from reports.assumptions import assumption_facts
from reports.models import PlanRule, Programme, RiskSettings
from reports.ordering import read_entries
from reports.priority import arithmetic


def assumptions(person: Person, office: Office) -> dict[str, Any]:
    return {"facts": assumption_facts(RiskSettings.of(office).assumptions, office.regional)}


def site_risk(person: Person, site: Site) -> dict[str, Any]:
    assumed = RiskSettings.of(site.office).assumptions
    entries = read_entries(register.active_sites(site.office).filter(pk=site.pk))
    if not entries or not site.condition:
        return {}
    return {
        "risk": assumed.annual_risk(entries[0].exposure),
        "arithmetic": arithmetic(entries[0], assumed, site.office.regional),
    }


def plan_rule(person: Person, plan: Plan) -> dict[str, Any]:
    funding = Programme.objects.in_brief().in_force().filter(funded_plans=plan)
    return {"rule": PlanRule.of(plan), "programmes": funding}
