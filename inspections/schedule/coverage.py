"""Which sites a gauge, a model cell or an earthquake reaches."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from common.geodesy import WGS84, Position
from inspections.models import Gauge, ScheduleRules
from inventory.models import Site

CELLS_PER_DEGREE = 10  # About 11 km, near the grid of the weather models.
SHORTEST_DEGREE_KM = 110.5  # Of latitude, at the equator.


def cell_of(position: Position) -> Position:
    """Round a position to the centre of its cell in the weather model's grid."""
    return Position(*(round(each * CELLS_PER_DEGREE) / CELLS_PER_DEGREE for each in position))


class Coverage:
    """An office's active sites, read once and only if asked for. Distances are in km."""

    def __init__(self, rules: ScheduleRules) -> None:
        self.rules = rules
        self.sites = Site.objects.active().filter(road__office=rules.office).order_by()

    @cached_property
    def _placed(self) -> np.ndarray:
        rows = self.sites.exclude(latitude=None).values_list("pk", "latitude", "longitude")
        return np.array(list(rows), dtype=float).reshape(-1, 3)

    @cached_property
    def _ties(self) -> list[tuple[int, int]]:
        tied = self.sites.filter(tied_gauges__isnull=False)
        return list(tied.values_list("tied_gauges", "pk"))

    @cached_property
    def cells(self) -> dict[Position, list[int]]:
        """The sites in each cell of the model's grid."""
        cells: dict[Position, list[int]] = {}
        for pk, latitude, longitude in self._placed.tolist():
            cells.setdefault(cell_of(Position(latitude, longitude)), []).append(int(pk))
        return cells

    @property
    def bounds(self) -> tuple[Position, Position] | None:
        """The south-west and north-east corners."""
        points = self._placed[:, 1:]
        if not len(points):
            return None
        return Position(*points.min(axis=0).tolist()), Position(*points.max(axis=0).tolist())

    @staticmethod
    def _distances(centre: Position, rows: np.ndarray) -> dict[int, float]:
        if not len(rows):
            return {}
        latitudes, longitudes = rows[:, 1].tolist(), rows[:, 2].tolist()
        here = [centre.longitude] * len(rows), [centre.latitude] * len(rows)
        metres = WGS84.inv(*here, longitudes, latitudes)[2]
        return {int(pk): each / 1000 for pk, each in zip(rows[:, 0], metres, strict=True)}

    def within(self, centre: Position, reach_km: float) -> dict[int, float]:
        """Measure the distance, by site id, to each site within reach of a point."""
        if reach_km <= 0:
            return {}
        is_in_band = abs(self._placed[:, 1] - centre.latitude) <= reach_km / SHORTEST_DEGREE_KM
        band = self._placed[is_in_band]
        east = abs((band[:, 2] - centre.longitude + 180) % 360 - 180)
        narrowest = np.cos(
            np.radians(min(abs(centre.latitude) + reach_km / SHORTEST_DEGREE_KM, 90))
        )
        distances = self._distances(centre, band[east * narrowest * SHORTEST_DEGREE_KM <= reach_km])
        return {pk: km for pk, km in distances.items() if km <= reach_km}

    def of(self, gauge: Gauge) -> dict[int, float | None]:
        """Find the sites that a gauge covers, with distances where both have a position."""
        centre = gauge.position
        if gauge.is_modelled and centre:
            return dict.fromkeys(self.cells.get(cell_of(centre), []))
        tied = [site_id for gauge_id, site_id in self._ties if gauge_id == gauge.pk]
        found: dict[int, float | None] = dict.fromkeys(tied)
        if centre and tied:
            found.update(self._distances(centre, self._placed[np.isin(self._placed[:, 0], tied)]))
        if centre:
            found.update(self.within(centre, float(self.rules.gauge_reach_km)))
        return found

    def covered_by(self, gauges: Iterable[Gauge]) -> set[int]:
        return {site_id for gauge in gauges for site_id in self.of(gauge)}

    def blind_spots(self) -> tuple[list[int], list[int]]:
        """List the sites that no gauge covers, and those whose gauges are silent, by station."""
        gauges = self.rules.office.gauges.in_use()
        silent = list(gauges.silent())
        heard = self.covered_by(gauge for gauge in gauges if gauge not in silent)
        unheard = self.covered_by(silent) - heard
        ordered = self.sites.order_by("road__code", "from_m", "s_no").values_list("pk", flat=True)
        blind = [pk for pk in ordered if pk not in heard]
        return [pk for pk in blind if pk not in unheard], [pk for pk in blind if pk in unheard]
