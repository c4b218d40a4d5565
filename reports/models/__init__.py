from reports.models.archive import IssuedReport
from reports.models.counts import RatedYear
from reports.models.programmes import PlanRule, Programme
from reports.models.settings import RiskSettings

__all__ = ["IssuedReport", "PlanRule", "Programme", "RatedYear", "RiskSettings"]
