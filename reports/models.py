from reports.budget.models import Allocation, PlanRule, Programme
from reports.dashboard.models import RatedYear
from reports.hazard.models import HazardAnswers
from reports.printing.models import IssuedReport
from reports.risk.models import QuietSeason, RiskSettings, SiteAssumptions
from reports.situation.models import SituationReport

__all__ = [
    "Allocation",
    "HazardAnswers",
    "IssuedReport",
    "PlanRule",
    "Programme",
    "QuietSeason",
    "RatedYear",
    "RiskSettings",
    "SiteAssumptions",
    "SituationReport",
]
