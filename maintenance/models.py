from maintenance.incidents.models import Incident, IncidentPhoto
from maintenance.monitoring.models import Point, Reading
from maintenance.rules.models import MaintenanceRules
from maintenance.works.models.dams import Dam, DamFill
from maintenance.works.models.orders import RegisterChange, WorkItem, WorkOrder, WorkPhoto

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
