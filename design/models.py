from design.calculations.models import Calculation
from design.plans.models import Plan, PlanDesign, PlanLine, PlanPicture
from design.rates.models import CostSettings, Rate

__all__ = ["Calculation", "CostSettings", "Plan", "PlanDesign", "PlanLine", "PlanPicture", "Rate"]
