"""Where should we look that we never have? Steep gullies and high slopes with no site."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.errors import ConflictError
from inventory.choices import Hazard, Role, Side
from inventory.models import Person, Road, RoadTerrain, Site, TerrainSettings
from inventory.signals import first_visit_wanted
from inventory.sites.services import save_site
from inventory.stations import stretch_text
from inventory.terrain import wording
from inventory.terrain.models import SITE_REACH_M
from inventory.terrain.slopes import SIDES, STEP_M, Slope, stored_slopes
from inventory.writing import lock_as

LONGEST_M = 500  # A longer slope is listed in pieces, as one visit could not cover it.
KINDS = {"gully": gettext_lazy("Steep gully"), "slope": gettext_lazy("High slope")}
HAZARDS = {"gully": Hazard.DEBRIS_FLOW.value, "slope": Hazard.SLOPE_FAILURE.value}


@dataclass(frozen=True)
class Place:
    road: Road
    kind: str
    side: str
    from_m: int
    until_m: int
    height_m: float  # Of the slope, or of the gully's catchment above the road.
    is_partial: bool
    text: str
    angle_deg: int | None = None
    area_km2: float | None = None
    melton: float | None = None

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.side}-{self.from_m}-{self.until_m}"

    @property
    def label(self) -> str:
        return str(KINDS[self.kind])

    @property
    def stations(self) -> str:
        return stretch_text(self.from_m, self.until_m)

    @property
    def side_text(self) -> str:
        return str(Side(self.side).label)


def _on_side(sites: QuerySet[Site], side: str) -> QuerySet[Site]:
    return sites.filter(side__in=[side, Side.BOTH, ""])


def _have_sites(sites: QuerySet[Site], stations: list[int]) -> list[bool]:
    """Tell of each station whether one of these sites is at it."""
    ends = np.array(
        [(-np.inf, -np.inf), *sites.order_by("from_m").values_list("from_m", "until_m")]
    )
    last_begun = np.searchsorted(ends[:, 0] - SITE_REACH_M, stations, "right") - 1
    return list(np.maximum.accumulate(ends[:, 1])[last_begun] + SITE_REACH_M >= stations)


def _gullies(road: Road, side: str, settings: TerrainSettings) -> Iterator[Place]:
    crossings = list(road.crossings.filter(side=side).with_sites().defer("outline"))
    retired = _on_side(road.sites.exclude(retired_on=None), side)
    were_seen = _have_sites(retired, [each.station_m for each in crossings])
    for each, was_seen in zip(crossings, were_seen, strict=True):
        if each.melton >= settings.least_melton and not each.site_code and not was_seen:
            yield Place(
                *(road, "gully", side, each.station_m, each.station_m),
                *(each.relief_m, each.is_partial, wording.of_crossing(each)),
                area_km2=each.area_km2,
                melton=round(each.melton, 3),
            )


def is_high(slope: Slope, settings: TerrainSettings) -> bool:
    return slope.height_m >= settings.least_height_m and slope.angle_deg >= settings.least_angle_deg


def _slopes(survey: RoadTerrain, side: str, settings: TerrainSettings) -> Iterator[Place]:
    road, slopes = survey.road, list(stored_slopes(survey.slopes, side))
    were_seen = _have_sites(_on_side(road.sites.all(), side), [each.station_m for each in slopes])
    unseen = [
        (index, each)
        for index, (each, was_seen) in enumerate(zip(slopes, were_seen, strict=True))
        if is_high(each, settings) and not was_seen
    ]
    runs = groupby(enumerate(unseen), lambda p: (p[1][0] - p[0], p[1][1].station_m // LONGEST_M))
    for _key, run in runs:
        own = [slope for _place, (_index, slope) in run]
        top = max(own, key=lambda each: each.height_m)
        top = top._replace(angle_deg=max(each.angle_deg for each in own))
        first = max(own[0].station_m - STEP_M // 2, road.start_m)
        last = min(own[-1].station_m + STEP_M // 2, road.end_m or 0)
        facts = top.height_m, top.is_partial, wording.of_slope(top), top.angle_deg
        yield Place(road, "slope", side, first, last, *facts)


def unseen_places(roads: QuerySet[Road]) -> list[Place]:
    """List the places, the highest ground first. A retired site counts as having been looked at."""
    places: list[Place] = []
    surveys = RoadTerrain.objects.filter(road__in=roads).select_related("road__office")
    for survey in surveys.defer("road__centre_line"):
        settings = TerrainSettings.of(survey.road.office)
        for side in SIDES:
            places += [*_gullies(survey.road, side, settings), *_slopes(survey, side, settings)]
    return sorted(places, key=lambda each: (-each.height_m, each.road.code, each.from_m))


@transaction.atomic
def register(actor: Person | None, road: Road, key: str) -> Site:
    """Make the site of a place on the list, and call for its first visit.

    If someone has just done so, it returns their site.
    """
    lock_as(actor, road, Role.INSPECTOR)
    places = {each.key: each for each in unseen_places(Road.objects.filter(pk=road.pk))}
    if (place := places.get(key)) is None:
        kind, _dash, rest = key.partition("-")
        for site in road.sites.active():
            if f"{site.side}-{site.from_m}-{site.until_m}" == rest and (
                HAZARDS.get(kind) in site.hazards
            ):
                return site
        raise ConflictError(_("This place is no longer on the list. Look at the list again."))
    site = Site(road=road, from_m=place.from_m, until_m=place.until_m, side=place.side)
    site.hazards = [HAZARDS[place.kind]]
    site.description = (
        f"{_('%(kind)s, found from the terrain.') % {'kind': place.label}} {place.text}"
    )
    save_site(actor, site)
    first_visit_wanted.send(Site, site=site)
    return site
