from design.calculations.models import Calculation, DesignSettings, Waiver
from design.plans.models import Plan, PlanDesign, PlanLine, PlanPicture, Recheck, Sanction
from design.rates.models import CostSettings, Rate
from design.rates.norms.models import Norm, Price

__all__ = [
    "Calculation",
    "CostSettings",
    "DesignSettings",
    "Norm",
    "Plan",
    "PlanDesign",
    "PlanLine",
    "PlanPicture",
    "Price",
    "Rate",
    "Recheck",
    "Sanction",
    "Waiver",
]
