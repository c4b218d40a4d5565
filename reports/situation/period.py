"""What happened on an office's roads in a period, worked out from their states in time."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Q

from inventory.models import Office, Road
from maintenance.incidents import series
from maintenance.incidents.choices import Blockage
from maintenance.incidents.hours import hours_in
from maintenance.models import Incident, RoadState

CASUALTIES = ("deaths", "injured", "missing")
FOLLOWED_FOR = timedelta(days=7)  # Late news of an incident is reported for this long.
Known = dict[str, dict[str, Any]]  # An incident's name, turns and casualties, by its UUID.


@dataclass
class Story:
    """An incident, with its road's turns up to the end of the period."""

    incident: Incident
    turns: list[tuple[datetime, str]]

    @property
    def state(self) -> str:
        return self.turns[-1][1] if self.turns else Blockage.OPEN

    @property
    def known(self) -> dict[str, Any]:
        return {
            "name": str(self.incident),
            "turns": [[at.timestamp(), state] for at, state in self.turns],
            "casualties": [getattr(self.incident, name) for name in CASUALTIES],
        }

    def began_after(self, moment: datetime) -> bool:
        """Tell whether it happened from `moment` on. With no time of day, whether it may have."""
        if self.incident.time is None:
            return self.incident.occurred_at + timedelta(days=1) > moment
        return self.incident.occurred_at >= moment.replace(second=0, microsecond=0)

    def lasted_past(self, moment: datetime) -> bool:
        return self.state != Blockage.OPEN or bool(self.turns and self.turns[-1][0] > moment)


class Period:
    def __init__(self, office: Office, start: datetime, end: datetime) -> None:
        self.office, self.start, self.end = office, start, end
        since, local = start - FOLLOWED_FOR, office.regional.local
        rows = Incident.objects.distinct_slides().filter(
            Q(date__gte=local(since).date())
            | Q(closed_at__isnull=False, reopened_at=None)
            | Q(reopened_at__gte=since)
            | Q(closed_at=None, closed_hours__gte=FOLLOWED_FOR.days * 24),
            road__office=office,
            date__lte=local(end).date() + timedelta(days=1),  # A phone's clock may run fast.
        )
        states = defaultdict(list)
        merged = Incident.objects.filter(merged_into__in=rows).exclude(merge_record={})
        said = RoadState.objects.filter(Q(incident__in=rows) | Q(incident__in=merged))
        for state in said.select_related("incident"):
            states[state.incident.merged_into_id or state.incident_id].append(state)
        self.followed = [
            Story(each, [turn for turn in series.turns_of(each, states[each.pk]) if turn[0] <= end])
            for each in rows.with_place().order_by("road__code", "station_m", "pk")
            if min(each.occurred_at, each.received_at) <= end
        ]
        self.stories = [s for s in self.followed if s.began_after(start) or s.lasted_past(start)]

    @property
    def known(self) -> Known:
        return {str(story.incident.uuid): story.known for story in self.followed}

    def hours_closed(self) -> dict[Road, Decimal]:
        """Count, for each road, the hours of the period in which it was closed anywhere."""
        first, last = self.start.timestamp(), self.end.timestamp()
        spans = defaultdict(list)
        for story in self.stories:
            for start, end in story.incident.closed_spans:
                if (cut := [max(start, first), min(end or last, last)])[0] < cut[1]:
                    spans[story.incident.road].append(cut)
        return {road: hours_in(each) for road, each in spans.items()}

    def untimed(self) -> list[Incident]:
        """List the closures that can't be laid on the clock."""
        found = (story.incident for story in self.stories)
        return [i for i in found if i.blockage == Blockage.CLOSED and not i.closed_spans]
