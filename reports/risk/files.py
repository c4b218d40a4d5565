"""The `priority` and `hotspots` tables."""

from typing import Any

from django.utils.translation import gettext_lazy

from common.pages.lists import Columns, table_of
from common.tables.writing import Export
from inventory.loading.kinds import Kind, Scope
from inventory.loading.options import RoadOption
from inventory.models import Office, Road
from inventory.stations import station_text
from reports.models import RiskSettings
from reports.risk.hotspots import RoadRecord
from reports.risk.ordering import by_life, in_order, read_entries
from reports.risk.priority import SortOption, figures

HOT_SPOT_COLUMNS: Columns = {
    "road": "road.code",
    "from": lambda spot: station_text(spot.from_m),
    "until": lambda spot: station_text(spot.until_m),
    **{name: name for name in ("incidents", "hours_closed", "site")},
}


class PriorityExportOptions(SortOption, RoadOption):
    pass


def export_priority(scope: Scope) -> Export:
    """Export the priority list. Each office's list in turn, since each has its own assumptions."""
    sites = scope.sites().values_list("pk", "road__code", "s_no")
    names = {pk: (road, s_no) for pk, road, s_no in sites}
    rows: list[list[Any]] = []
    for office in scope.narrow(Office.objects.all()):
        settings = RiskSettings.of(office)
        assumed, own = settings.assumptions, scope.sites().filter(road__office=office)
        entries = in_order(read_entries(own, settings), assumed)
        if scope.options.get("sort") == "life":
            entries = by_life(entries, assumed)
        rows += [
            [order, *names[e.site_id], e.rank, *figures(e, assumed), *assumed.parts(e.exposure)]
            for order, e in enumerate(entries, 1)
        ]
    headings = ["order", "road", "s_no", "rank", "annual_risk", "cost", "benefit"]
    return Export("priority", [*headings, "failure_risk", "closure_risk", "life_risk"], rows)


def export_hot_spots(scope: Scope) -> Export:
    code = scope.options.get("road")
    roads = Road.objects.select_related("office").defer("centre_line")
    spots = [
        spot
        for road in ([scope.road(code)] if code else scope.narrow(roads))
        for spot in RoadRecord(road, RiskSettings.of(road.office)).hot_spots
    ]
    return table_of("hotspots", sorted(spots, key=lambda spot: -spot.incidents), HOT_SPOT_COLUMNS)


PRIORITY = Kind(
    name="priority",
    label=gettext_lazy("Priority list"),
    export=export_priority,
    export_options=PriorityExportOptions,
)
HOT_SPOTS = Kind(
    name="hotspots",
    label=gettext_lazy("Hot spots"),
    export=export_hot_spots,
    export_options=RoadOption,
)
