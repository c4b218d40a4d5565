"""Which changes belong on each history page."""

from common.history import Change, history_of
from design.models import Plan, PlanLine


def of_plan(plan: Plan) -> list[Change]:
    return history_of(plan.history.all(), PlanLine.history.filter(plan_id=plan.pk))
