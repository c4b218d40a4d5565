"""The `results` table: sheet 4."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy

from common.tables.writing import Export
from inventory.models import Site
from inventory.stations import stretch_text
from inventory.transfer.kinds import Kind, Scope
from inventory.transfer.options import RoadOption
from reports import register
from reports.rendering.content import LazyRows, Row


def _rows(ids: Sequence[int]) -> list[Row]:
    parts = register.standing_parts(ids)
    sites = register.with_plan(Site.objects.filter(pk__in=ids)).order_by(*register.ALONG_THE_ROAD)
    values = sites.values_list(
        "pk", "road__code", "s_no", "from_m", "until_m", "rank", "plan__total"
    )
    return [
        [road, s_no, stretch_text(start, end), ";".join(p.key for p in parts[pk]), rank, cost]
        for pk, road, s_no, start, end, rank, cost in values
    ]


def export_results(scope: Scope) -> Export:
    ids = list(scope.sites().order_by(*register.ALONG_THE_ROAD).values_list("pk", flat=True))
    headings = ["road", "s_no", "location", "measures", "rank", "cost"]
    return Export("results", headings, LazyRows(ids, _rows))


KIND = Kind(
    name="results",
    label=gettext_lazy("Inspection result (sheet 4)"),
    export=export_results,
    export_options=RoadOption,
)
