"""A road as a strip: for each length of it, the sites left and right, incidents and works."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import BooleanField, ExpressionWrapper, Q
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from common.charts import round_step
from inventory.choices import Side
from inventory.models import Road
from inventory.stations import station_text
from maintenance.incidents.choices import Blockage
from maintenance.models import Incident, WorkOrder

MOST_CELLS = 40
LABEL_EVERY = 5
WORST_FIRST = ["A", "B", "", "C", "D"]  # The unknown is never hidden behind the good.


class Mark(NamedTuple):
    name: str
    address: str
    kind: str = ""  # A site's rank, or "closed" for an incident that blocks the road now.


@dataclass
class Cell:
    marks: list[Mark] = field(default_factory=list)
    address: str = ""  # Of a list, where there is one.

    @property
    def first(self) -> Mark:
        return self.marks[0]

    @property
    def link(self) -> str:
        return self.address if len(self.marks) > 1 and self.address else self.first.address

    @property
    def label(self) -> str:
        return ", ".join([mark.name for mark in self.marks[:4]] + ["…"] * (len(self.marks) > 4))


@dataclass(frozen=True)
class Strip:
    road: Road
    step_m: int
    rows: dict[str, list[Cell]]
    labels: list[tuple[str, int]]  # A station, and the cells that it spans.


def strip_of(road: Road, is_known: Q, today: date) -> Strip | None:
    """Lay a road out as a strip.

    Incidents are those of the last year, and works those that are open.
    """
    sites = road.sites.active().annotate(known=ExpressionWrapper(is_known, BooleanField()))
    places = list(sites.values_list("code", "from_m", "side", "rank", "known"))
    recent = Q(date__gt=today - timedelta(days=365)) | Q(pk__in=road.incidents.blocking_now())
    incidents = list(Incident.objects.distinct_slides().filter(recent, road=road))
    orders = list(
        WorkOrder.objects.open().filter(road=road).only("uuid", "number", "title", "from_m")
    )
    stations = [
        *(place[1] for place in places),
        *(incident.station_m for incident in incidents),
        *(order.from_m for order in orders),
    ]
    if not stations:
        return None
    low, high = min(road.start_m, *stations), max(road.end_m or 0, *stations)
    step = int(round_step(max(high - low, 10 * MOST_CELLS), MOST_CELLS))
    starts = range(low // step * step, high + 1, step)
    names = (Side.LEFT.value, "incidents", Side.RIGHT.value, "no_side", "works")
    rows = {name: [Cell() for _start in starts] for name in names}

    def add(row: str, station_m: int, mark: Mark) -> None:
        rows[row][(station_m - starts[0]) // step].marks.append(mark)

    page = reverse("site", args=["CODE"])
    for code, from_m, side, rank, known in places:
        mark = Mark(
            f"{code} ({rank if known else _('Unknown')})",
            page.replace("CODE", code),
            rank if known else "",
        )
        for row in (Side.LEFT, Side.RIGHT) if side == Side.BOTH else [side or "no_side"]:
            add(row, from_m, mark)
    for each in sorted(incidents, key=lambda each: each.road_now == Blockage.OPEN):
        kind = "" if each.road_now == Blockage.OPEN else "closed"
        add(
            "incidents",
            each.station_m,
            Mark(f"{each.what} {each.station}", each.get_absolute_url(), kind),
        )
    for order in orders:
        add("works", order.from_m, Mark(str(order), order.get_absolute_url()))

    for index, start in enumerate(starts):
        query = {"road": road.code, "after": station_text(start), "sort": "rank"}
        query["before"] = station_text(start + step - 1)
        for row in (Side.LEFT, Side.RIGHT, "no_side"):
            rows[row][index].marks.sort(key=lambda mark: WORST_FIRST.index(mark.kind))
            rows[row][index].address = f"{reverse('site-list')}?{urlencode(query)}"
    if not any(cell.marks for cell in rows["no_side"]):
        del rows["no_side"]
    labels = [
        (station_text(start), min(LABEL_EVERY, len(starts) - index * LABEL_EVERY))
        for index, start in enumerate(starts[::LABEL_EVERY])
    ]
    return Strip(road, step, rows, labels)
