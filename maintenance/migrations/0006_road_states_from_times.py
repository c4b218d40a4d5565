"""Turn each incident's times into states of the road, with who entered them. No figure changes."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db import migrations

TIMES = ("closed_at", "lane_opened_at", "reopened_at")


def add_states(apps: Any, schema_editor: Any) -> None:
    incidents = apps.get_model("maintenance", "Incident").objects
    road_state = apps.get_model("maintenance", "RoadState")
    zones = dict(apps.get_model("inventory", "Road").objects.values_list("pk", "office__time_zone"))
    history = apps.get_model("maintenance", "HistoricalIncident").objects.exclude(closed_at=None)
    entered = {
        (row["id"], name, row[name]): (row["history_user"], row["history_date"])
        for row in history.order_by("-history_id").values(
            "id", "history_user", "history_date", *TIMES
        )
        for name in TIMES
    }
    states, closed = [], []
    for each in incidents.exclude(blockage="").defer("description").order_by("pk"):
        began = each.time and datetime.combine(each.date, each.time, ZoneInfo(zones[each.road_id]))
        start, lane, end = (getattr(each, name) for name in TIMES)
        hours = None if start else each.closed_hours
        first = min(began, each.received_at) if began and each.blockage == "open" else start
        said = zip(TIMES, (each.blockage, "one-lane", "open"), (first, lane, end), strict=True)
        for name, state, at in said:
            if at or name == "closed_at":
                reporter = (each.reported_by_id, each.received_at)
                person, when = entered.get((each.pk, name, at), reporter)
                values = {"state": state, "at": at, "hours": hours, "received_at": when}
                states.append(road_state(incident=each, said_by_id=person, **values))
        if start and each.blockage == "closed":
            each.closed_spans = [[start.timestamp(), (lane or end) and (lane or end).timestamp()]]
        elif hours and began:
            each.closed_spans = [[began.timestamp(), began.timestamp() + float(hours) * 3600]]
        if each.closed_spans:
            closed.append(each)
    road_state.objects.bulk_create(states, batch_size=500)
    incidents.bulk_update(closed, ["closed_spans"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("maintenance", "0005_road_states")]

    operations = [migrations.RunPython(add_states, migrations.RunPython.noop)]
