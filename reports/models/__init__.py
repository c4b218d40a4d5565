from reports.models.archive import IssuedReport
from reports.models.programmes import PlanRule, Programme
from reports.models.settings import RiskSettings

__all__ = ["IssuedReport", "PlanRule", "Programme", "RiskSettings"]
