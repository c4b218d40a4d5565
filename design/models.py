from design.calculations.models import Calculation, DesignSettings, Waiver
from design.plans.models import Plan, PlanDesign, PlanLine, PlanPicture, Recheck
from design.rates.models import CostSettings, Rate

__all__ = [
    "Calculation",
    "CostSettings",
    "DesignSettings",
    "Plan",
    "PlanDesign",
    "PlanLine",
    "PlanPicture",
    "Rate",
    "Recheck",
    "Waiver",
]
