"""Which changes belong on an incident's history page."""

from common.history import Change, history_of
from maintenance.models import Incident


def of_incident(incident: Incident) -> list[Change]:
    return history_of(incident.history.all())
