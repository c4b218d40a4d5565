"""The `priority` and `programme` tables."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.flags import with_flag
from common.tables.writing import Export
from inventory.loading.kinds import Kind, Scope
from inventory.loading.options import RoadOption
from inventory.models import Office
from reports.budget.options import ProgrammeOptions
from reports.budget.report import find_programme
from reports.models import RiskSettings
from reports.risk.ordering import in_order, read_entries
from reports.risk.priority import figures


def export_priority(scope: Scope) -> Export:
    """Export the priority list. Each office's list in turn, since each has its own assumptions."""
    sites = scope.sites().values_list("pk", "road__code", "s_no")
    names = {pk: (road, s_no) for pk, road, s_no in sites}
    rows: list[list[Any]] = []
    for office in scope.narrow(Office.objects.all()):
        assumed = RiskSettings.of(office).assumptions
        entries = in_order(read_entries(scope.sites().filter(road__office=office)), assumed)
        rows += [
            [order, *names[entry.site_id], entry.rank, *figures(entry, assumed)]
            for order, entry in enumerate(entries, 1)
        ]
    headings = ["order", "road", "s_no", "rank", "annual_risk", "cost", "benefit"]
    return Export("priority", headings, rows)


def export_programme(scope: Scope) -> Export:
    worked = find_programme(scope)
    if worked is None:
        message = _("No programme is approved for that year. Approve one, or give a budget.")
        raise ValidationError(with_flag(message, "--budget"))
    rows = [
        [year + 1, line.road, line.s_no, cost, benefit]
        for year, line, cost, benefit in worked.lists.spending()
    ]
    return Export("programme", ["year", "road", "s_no", "cost", "benefit"], rows)


PRIORITY = Kind(
    name="priority",
    label=gettext_lazy("Priority list"),
    export=export_priority,
    export_options=RoadOption,
)
PROGRAMME = Kind(
    name="programme",
    label=gettext_lazy("Approved programme"),
    export=export_programme,
    export_options=ProgrammeOptions,
)
