"""What follows from the statements about a road: each holds until the next one in time."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from maintenance.incidents.choices import Blockage
from maintenance.incidents.hours import Span, hours_in
from maintenance.models import Incident, RoadState

TIMES = ("closed_at", "lane_opened_at", "reopened_at")
DERIVED = ("blockage", *TIMES, "closed_hours", "closed_spans")


class Statement(NamedTuple):
    state: str
    at: datetime | None
    hours: Decimal | None = None


def statements_in(incident: Incident) -> list[Statement | None]:
    """Read an incident's fields as its first state, its opened lane and its reopening."""
    start, lane, end = (getattr(incident, name) for name in TIMES)
    if incident.blockage == Blockage.OPEN and incident.time:
        start = min(incident.occurred_at, incident.received_at)
    hours = None if start else incident.closed_hours
    return [
        Statement(incident.blockage, start, hours) if incident.blockage else None,
        lane and Statement(Blockage.ONE_LANE, lane),
        end and Statement(Blockage.OPEN, end),
    ]


def _worst(states: Iterable[str]) -> str:
    return max(states, key=Blockage.values.index, default="")


def turns(states: Iterable[RoadState]) -> list[tuple[datetime, str]]:
    """List the moments at which the road became something else, and what it became.

    Where reports disagree about one moment, the worst is believed.
    """
    found: list[tuple[datetime, str]] = []
    timed = sorted((each.at, each.pk or 0, i, each) for i, each in enumerate(states) if each.at)
    for at, rows in groupby(timed, key=lambda row: row[0]):
        said = [row[-1] for row in rows]
        last_words = {each.incident_id: each.state for each in said}
        for state in (_worst(each.state for each in said), _worst(last_words.values())):
            if state != (found[-1][1] if found else Blockage.OPEN):
                found.append((at, state))
    return found


def turns_of(incident: Incident, states: Iterable[RoadState]) -> list[tuple[datetime, str]]:
    """List the turns, also of a past record that gives only its time and its hours closed."""
    return turns(states) or [
        (datetime.fromtimestamp(at, UTC), state.value)
        for span in incident.closed_spans
        for at, state in zip(span, (Blockage.CLOSED, Blockage.OPEN), strict=True)
    ]


def standing(states: Sequence[RoadState]) -> tuple[datetime | None, RoadState | None]:
    """Find since when a blocked road has not been open, and the last word on its present state."""
    series, since = turns(states), None
    for at, state in series:
        since = None if state == Blockage.OPEN else since or at
    agreeing = [each for each in states if each.at and series and each.state == series[-1][1]]
    return since, agreeing[-1] if agreeing else None


def summary(incident: Incident, states: Sequence[RoadState]) -> dict[str, Any]:
    """Work out an incident's `DERIVED` fields from its states and those of its other reports."""
    series = turns(states)
    blockage, worst = _worst(each.state for each in states), _worst(s for _at, s in series)
    spans: list[Span] = []
    lane = None
    for index, (at, state) in enumerate(series, 1):
        if state == Blockage.CLOSED:
            end = series[index][0].timestamp() if index < len(series) else None
            spans.append([at.timestamp(), end])
            lane = None
        elif state == Blockage.ONE_LANE and blockage == Blockage.CLOSED:
            lane = at
    if spans:
        hours = None if spans[-1][1] is None else hours_in(spans)
    else:
        hours = max((each.hours for each in states if each.hours is not None), default=None)
        if hours and incident.time:
            start = incident.occurred_at.timestamp()
            spans = [[start, start + float(hours) * 3600]]
    return {
        "blockage": blockage,
        "closed_at": next((at for at, state in series if state == worst), None),
        "lane_opened_at": lane,
        "reopened_at": series[-1][0] if series and series[-1][1] == Blockage.OPEN else None,
        "closed_hours": hours,
        "closed_spans": spans,
    }


def first_states(incident: Incident) -> list[RoadState]:
    """Make the unsaved states that a new report's fields stand for."""
    return [
        RoadState(incident=incident, said_by_id=incident.reported_by_id, **each._asdict())
        for each in statements_in(incident)
        if each
    ]
