"""The columns in which the schedule's lists are downloaded."""

from collections.abc import Callable

from common.pages.lists import Columns
from inspections.models import Event
from inspections.schedule.models.tasks import TaskStatus, progress_by_event

SITE: Columns = {"road": "road.code", "s_no": "s_no", "from": "get_from_m_display", "rank": "rank"}
POSITION: Columns = {"latitude": "latitude", "longitude": "longitude"}
SITES: Columns = {**SITE, **POSITION}
TASKS: Columns = {
    **{heading: f"site.{path}" for heading, path in SITE.items()},
    **{name: name for name in ("reason", "event_date", "due", "status", "assignee", "why")},
    **{heading: f"site.{path}" for heading, path in POSITION.items()},
}
GAUGES: Columns = {"code": "code", "name": "name", **POSITION}
EARTHQUAKES: Columns = {
    "time": lambda each: f"{each.occurred_at:%Y-%m-%dT%H:%M:%S}Z",
    **POSITION,
    **{"depth": "depth_km", "mag": "magnitude", "id": "catalogue_id", "place": "place"},
}
STRETCHES: Columns = {
    "road": "road.code",
    "from": "get_from_m_display",
    "until": "get_until_m_display",
    "inspector": "assignee",
}
NOTICES: Columns = {
    "date": lambda each: each.office.regional.local(each.created_at).date(),
    **{name: name for name in ("office", "title", "text")},
    "read": lambda each: each.read_at is not None,
}


def event_columns(events: list[Event]) -> Columns:
    progress = progress_by_event(events)

    def tasks(status: str) -> Callable[[Event], int]:
        return lambda event: getattr(progress[event.pk], status)

    return {
        "event": str,
        **{name: name for name in ("office", "reason", "date", "due")},
        **{status: tasks(status) for status in TaskStatus.values},
    }
