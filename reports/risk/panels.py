"""What risk adds to the pages of offices and sites."""

from typing import Any

from inventory.models import Office, Person, Site
from reports import register
from reports.models import RiskSettings
from reports.risk.assumptions import assumption_facts
from reports.risk.ordering import read_entries
from reports.risk.priority import arithmetic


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
