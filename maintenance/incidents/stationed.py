"""How an incident follows a road that is measured again."""

from collections.abc import Sequence

from inspections.models import Task
from inventory.models import Person
from inventory.roads.remeasuring import Shift, Stationed
from maintenance.incidents.services import follow_ups
from maintenance.models import Incident
from maintenance.watch.services.messages import follow_stations


def _follow(incident: Incident, shift: Shift) -> None:
    """Keep the position of one that the line has left, since its station no longer gives it."""
    if (until := shift.stored.until_m) is not None:
        ends = (shift.former.position(each) for each in (shift.stored.station_m, until))
        incident.until_m = max(shift.alignment.locate(each).station_m for each in ends)
    if shift.has_left_line and incident.latitude is None:
        incident.latitude, incident.longitude = shift.former.position(shift.stored.station_m)


def _restate_tasks(actor: Person | None, incidents: Sequence[Incident]) -> None:
    """Have the open tasks name the new stations, and the messages take them as no news."""
    roads = {each.road for each in incidents}
    for road in roads:
        follow_stations(road)
    owed = Task.objects.open().filter(site__road__in=roads, causes__is_withdrawn=False)
    keys = set(owed.values_list("causes__event__key", flat=True))
    for incident in incidents:
        if str(incident.uuid) in keys:
            follow_ups.visit_after_incident(incident)


INCIDENTS = Stationed(
    Incident,
    ("station_m",),
    name=lambda incident: f"{incident.what}, {incident.date}",
    length_m=lambda incident: incident.last_m - incident.station_m,
    follow=_follow,
    following=("latitude", "longitude", "until_m"),
    after=_restate_tasks,
)
