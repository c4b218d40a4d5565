from maintenance.contracts.models import (
    Contract,
    ContractSettings,
    HandOver,
    Measurement,
    Payment,
    RunningBill,
)
from maintenance.documents.models import Document
from maintenance.incidents.models import Incident, IncidentPhoto, RoadState
from maintenance.monitoring.models import Point, Reading
from maintenance.rules.models import MaintenanceRules
from maintenance.watch.models import Contact, Delivery, Gateway, KnownBlockages, Message
from maintenance.works.models.dams import Dam, DamFill
from maintenance.works.models.orders import RegisterChange, WorkItem, WorkOrder, WorkPhoto
from maintenance.works.models.reasons import Justification

__all__ = [
    "Contact",
    "Contract",
    "ContractSettings",
    "Dam",
    "DamFill",
    "Delivery",
    "Document",
    "Gateway",
    "HandOver",
    "Incident",
    "IncidentPhoto",
    "Justification",
    "KnownBlockages",
    "MaintenanceRules",
    "Measurement",
    "Message",
    "Payment",
    "Point",
    "Reading",
    "RegisterChange",
    "RoadState",
    "RunningBill",
    "WorkItem",
    "WorkOrder",
    "WorkPhoto",
]
