from maintenance.documents.models import Document
from maintenance.incidents.models import Incident, IncidentPhoto, RoadState
from maintenance.monitoring.models import Point, Reading
from maintenance.rules.models import MaintenanceRules
from maintenance.watch.models import Contact, Delivery, Gateway, KnownBlockages, Message
from maintenance.works.models.dams import Dam, DamFill
from maintenance.works.models.orders import RegisterChange, WorkItem, WorkOrder, WorkPhoto

__all__ = [
    "Contact",
    "Dam",
    "DamFill",
    "Delivery",
    "Document",
    "Gateway",
    "Incident",
    "IncidentPhoto",
    "KnownBlockages",
    "MaintenanceRules",
    "Message",
    "Point",
    "Reading",
    "RegisterChange",
    "RoadState",
    "WorkItem",
    "WorkOrder",
    "WorkPhoto",
]
