"""What the programme adds to a plan's page."""

from typing import Any

from design.models import Plan
from inventory.models import Person
from reports.budget.funding import Funding
from reports.models import PlanRule


def plan_rule(person: Person, plan: Plan) -> dict[str, Any]:
    if not plan.is_approved:
        return {}
    return {"rule": PlanRule.of(plan), "funding": Funding.of(plan.site)}
