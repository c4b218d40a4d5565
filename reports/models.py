from reports.budget.models import Allocation, PlanRule, Programme
from reports.dashboard.models import RatedYear
from reports.printing.models import IssuedReport
from reports.risk.models import QuietSeason, RiskSettings, SiteAssumptions
from reports.situation.models import SituationReport

__all__ = [
    "Allocation",
    "IssuedReport",
    "PlanRule",
    "Programme",
    "QuietSeason",
    "RatedYear",
    "RiskSettings",
    "SiteAssumptions",
    "SituationReport",
]
