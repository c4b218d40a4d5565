"""What the programme adds to a plan's page."""

from typing import Any

from design.models import Plan
from inventory.models import Person
from reports.models import PlanRule, Programme


def plan_rule(person: Person, plan: Plan) -> dict[str, Any]:
    funding = Programme.objects.in_brief().in_force().filter(funded_plans=plan)
    return {"rule": PlanRule.of(plan), "programmes": funding}
