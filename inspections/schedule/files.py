"""`export tasks`."""

from django.utils.translation import gettext_lazy

from common.tables.writing import Export
from inspections.models import Task
from inventory.loading.kinds import Kind, Scope
from inventory.loading.options import RoadOption

HEADINGS = ["road", "s_no", "reason", "event_date", "due", "status"]


def export_tasks(scope: Scope) -> Export:
    tasks = scope.narrow(Task.objects.all())
    if code := scope.options.get("road"):
        tasks = tasks.filter(site__road=scope.road(code))
    columns = ["site__road__code", "site__s_no", *HEADINGS[2:]]
    rows = tasks.order_by(*columns[:2], "event_date", "pk").values_list(*columns)
    return Export("tasks", HEADINGS, rows.iterator(5000))


KIND = Kind(
    name="tasks", label=gettext_lazy("Tasks"), export=export_tasks, export_options=RoadOption
)
