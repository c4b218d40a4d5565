from maintenance.models.dams import Dam, DamFill
from maintenance.models.incidents import Incident, IncidentPhoto
from maintenance.models.monitoring import Point, Reading
from maintenance.models.rules import MaintenanceRules
from maintenance.models.works import RegisterChange, WorkItem, WorkOrder, WorkPhoto

__all__ = [
    "Dam",
    "DamFill",
    "Incident",
    "IncidentPhoto",
    "MaintenanceRules",
    "Point",
    "Reading",
    "RegisterChange",
    "WorkItem",
    "WorkOrder",
    "WorkPhoto",
]
