from design.models.calculations import Calculation
from design.models.plans import Plan, PlanDesign, PlanLine, PlanPicture
from design.models.rates import CostSettings, Rate

__all__ = ["Calculation", "CostSettings", "Plan", "PlanDesign", "PlanLine", "PlanPicture", "Rate"]
