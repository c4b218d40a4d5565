"""A road as a strip: for each length of it, the sites left and right, incidents and works."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import BooleanField, ExpressionWrapper, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from common.charts import round_step
from inventory.choices import Side
from inventory.models import Road
from inventory.stations import station_text
from maintenance.incidents.choices import Blockage, IncidentKind
from maintenance.models import Incident, WorkOrder
from reports.dashboard.concerns import INCIDENTS, ORDERS, SITES, Listing
from reports.dashboard.ground_above import GroundAbove, ground_above

MOST_CELLS = 40
LABEL_EVERY = 5
WORST_FIRST = ["A", "B", "", "C", "D"]  # The unknown is never hidden behind the good.


class StripRow(NamedTuple):
    """One row of the strip. Its cells, and the lists that they open, divide `select` by station."""

    label: StrOrPromise
    select: Callable[[Road], QuerySet[Any]]
    station: str
    listing: Listing
    last_station: str = ""  # Of a record that is drawn along all of its length.

    def between(self, road: Road, from_m: int, until_m: int) -> QuerySet[Any]:
        within = Q(**{f"{self.station}__range": (from_m, until_m)})
        if self.last_station:
            within |= Q(**{f"{self.station}__lt": from_m, f"{self.last_station}__gte": from_m})
        return self.select(road).filter(within)


def _sites(label: StrOrPromise, *sides: str) -> StripRow:
    return StripRow(label, lambda road: road.sites.active().filter(side__in=sides), "from_m", SITES)


def _incidents(road: Road) -> QuerySet[Incident]:
    since = road.office.regional.today() - timedelta(days=365)
    recent = Q(date__gt=since) & ~Q(kind=IncidentKind.PRECAUTION)
    recent |= Q(pk__in=road.incidents.blocking_now())
    return Incident.objects.distinct_slides().filter(recent, road=road)


ROWS = {
    "left": _sites(gettext_lazy("Left"), Side.LEFT, Side.BOTH),
    "incidents": StripRow(gettext_lazy("Incidents"), _incidents, "station_m", INCIDENTS, "until_m"),
    "right": _sites(gettext_lazy("Right"), Side.RIGHT, Side.BOTH),
    "no_side": _sites(gettext_lazy("No side"), ""),
    "works": StripRow(
        gettext_lazy("Works"),
        lambda road: WorkOrder.objects.open().filter(road=road),
        "from_m",
        ORDERS,
    ),
}


class Mark(NamedTuple):
    name: str
    address: str
    kind: str = ""  # A site's rank, or "closed" for an incident that blocks the road now.
    length_m: int = 0  # Of a stretch that is closed as a precaution.


@dataclass
class Cell:
    marks: list[Mark] = field(default_factory=list)
    address: str = ""  # Of its list.

    @property
    def first(self) -> Mark:
        return self.marks[0]

    @property
    def link(self) -> str:
        return self.address if len(self.marks) > 1 else self.first.address

    @property
    def label(self) -> str:
        return ", ".join([mark.name for mark in self.marks[:4]] + ["…"] * (len(self.marks) > 4))


@dataclass(frozen=True)
class Strip:
    road: Road
    first_m: int
    step_m: int
    rows: dict[str, list[Cell]]
    labels: list[tuple[str, int]]  # A station, and the cells that it spans.
    ground: GroundAbove | None


def _marks(row: StripRow, road: Road, is_known: Q) -> list[tuple[int, Mark]]:
    """Read a row's marks with their stations, the worst first."""
    rows: Any = row.select(road)
    if row.listing is ORDERS:
        orders = rows.only("uuid", "number", "title", "from_m")
        return [(each.from_m, Mark(str(each), each.get_absolute_url())) for each in orders]
    if row.listing is INCIDENTS:
        return [
            (
                each.station_m,
                Mark(
                    f"{each.what} {each.station}",
                    each.get_absolute_url(),
                    "" if each.road_now == Blockage.OPEN else "closed",
                    each.last_m - each.station_m,
                ),
            )
            for each in sorted(rows, key=lambda each: each.road_now == Blockage.OPEN)
        ]
    page, unknown = reverse("site", args=["CODE"]), _("Unknown")
    sites = rows.annotate(known=ExpressionWrapper(is_known, BooleanField()))
    marks = [
        (
            from_m,
            Mark(
                f"{code} ({rank if known else unknown})",
                page.replace("CODE", code),
                rank if known else "",
            ),
        )
        for code, from_m, rank, known in sites.values_list("code", "from_m", "rank", "known")
    ]
    return sorted(marks, key=lambda pair: WORST_FIRST.index(pair[1].kind))


def strip_of(road: Road, is_known: Q) -> Strip | None:
    """Lay a road out as a strip.

    Incidents are those of the last year and the precautions in force. Works are the open ones.
    """
    marks = {name: _marks(row, road, is_known) for name, row in ROWS.items()}
    stations = [at + m for row in marks.values() for at, mark in row for m in {0, mark.length_m}]
    if not stations:
        return None
    low, high = min(road.start_m, *stations), max(road.end_m or 0, *stations)
    step = int(round_step(max(high - low, 10 * MOST_CELLS), MOST_CELLS))
    starts = range(low // step * step, high + 1, step)
    if not marks["no_side"]:
        del marks["no_side"]
    rows = {name: [Cell() for _start in starts] for name in marks}
    for name, cells in rows.items():
        for station, mark in marks[name]:
            first, last = ((station + m - starts[0]) // step for m in (0, mark.length_m))
            for cell in cells[first : last + 1]:
                cell.marks.append(mark)
        for start, cell in zip(starts, cells, strict=True):
            if cell.marks:
                cell.address = reverse(
                    "strip-list", args=[road.code, name, start, start + step - 1]
                )
    labels = [
        (station_text(start), min(LABEL_EVERY, len(starts) - index * LABEL_EVERY))
        for index, start in enumerate(starts[::LABEL_EVERY])
    ]
    return Strip(road, starts[0], step, rows, labels, ground_above(road, starts))
