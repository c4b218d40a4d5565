"""A closure in the fields of the Department of Roads' blockage report, under their names there."""

from datetime import datetime

from django.utils import translation

from inventory.stations import station_text
from maintenance.incidents import series
from maintenance.incidents.choices import Blockage
from maintenance.models import Incident, MaintenanceRules, RoadState

TYPES = {Blockage.CLOSED: "CLOSED", Blockage.ONE_LANE: "PARTIAL_OPEN", Blockage.OPEN: "OPEN"}
COUNTS = {
    "deaths": "Killed",
    "injured": "Injured",
    "missing": "Missing",
    "stranded_vehicles": "Vehicles stranded",
}


def _duration(seconds: float | None) -> str:
    if seconds is None or seconds < 0:
        return ""
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(
        [f"{hours} hours"] * bool(hours) + [f"{minutes} minutes"] * bool(minutes or not hours)
    )


def _period(incident: Incident) -> tuple[datetime | None, datetime | None]:
    """Find when it was first blocked, and when traffic last began to pass again."""
    if turns := series.turns_of(incident, RoadState.objects.of(incident)):
        is_closed = incident.road_now == Blockage.CLOSED
        return turns[0][0], None if is_closed else incident.lane_opened_at or next(
            (at for at, state in turns[-1:] if state == Blockage.OPEN), None
        )
    return None, None


@translation.override("en")
def fields_of(incident: Incident) -> dict[str, str]:
    """Fill in what the office knows, in English and local time. The rest is left empty."""
    incident = incident.merged_into or incident
    office, position, expected = incident.office, incident.position, incident.expected_opening
    start, end = _period(incident)

    def moment(at: datetime | None) -> str:
        return f"{office.regional.local(at):%Y-%m-%d %H:%M}:00" if at else ""

    def since_start(at: datetime | None) -> str:
        return _duration((at - start).total_seconds() if at and start else None)

    def listed(*parts: object) -> str:
        return "; ".join(" ".join(str(part).split()) for part in parts if part)

    orders = incident.work_orders.standing().exclude(ordered_on=None)
    counts = {label: getattr(incident, name) for name, label in COUNTS.items()}
    return {
        "road_refno": incident.road.code,
        "link_code": "",
        "division": office.name,
        "district": "",
        "location": listed(incident.site and incident.site.name, f"CH {incident.stations}"),
        "chainage": incident.station,
        "end_chainage": "" if incident.until_m is None else station_text(incident.until_m),
        "latitude": f"{position.latitude:.5f}" if position else "",
        "longitude": f"{position.longitude:.5f}" if position else "",
        "closure_type": TYPES[incident.road_now],
        "closure_reason": str(incident.what),
        "date_roadblock_start": moment(start),
        "date_roadblock_end_estimated": moment(expected),
        "repair_eta": since_start(expected),
        "date_roadblock_end": moment(end),
        "actual_repair_time": since_start(end),
        "efforts_being_made": listed(
            incident.machines and f"Machines at work: {incident.machines}",
            *(f"{each.title} ({each.crew})" if each.crew else each.title for each in orders),
        ),
        "remarks": listed(
            incident.description,
            incident.authority and f"On the authority of: {incident.authority}",
            incident.reopen_when and f"To reopen: {incident.reopen_when}",
            *(f"{label}: {count}" for label, count in counts.items() if count),
        ),
        "contact_person": listed(incident.reported_by, MaintenanceRules.of(office).duty_phone),
    }
