"""What risk adds to the pages of offices, sites and plans."""

from typing import Any

from design.models import Plan
from design.plans.views.plans import COMPARED
from inventory.models import Office, Person, Site
from reports.models import RiskSettings
from reports.risk.assumptions import assumption_facts, evidence_facts
from reports.risk.profile import Profile, appraise


def assumptions(person: Person, office: Office) -> dict[str, Any]:
    assumed = RiskSettings.of(office).assumptions
    return {"facts": assumption_facts(assumed, office.regional, evidence_facts(assumed))}


def site_risk(person: Person, site: Site) -> dict[str, Any]:
    return {} if site.retired_on else {"risk": Profile(site)}


def plan_worth(person: Person, plan: Plan) -> dict[str, Any]:
    return {"worth": appraise(Profile(plan.site), plan)} if plan.total else {}


def plans_compared(person: Person, site: Site) -> dict[str, Any]:
    profile = Profile(site)
    plans = site.plans.select_related("alternative_to")[:COMPARED]
    return {"appraisals": [appraise(profile, plan) for plan in plans], "risk": profile}
