"""Keeping incidents at the site where they happened, as sites are registered and moved.

A site that was found follows from the station, so a change of it leaves no row in the history.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from django.db.models import F, QuerySet

from common.history import BATCH_SIZE, batches
from inspections.models import Cause
from inspections.schedule.services.task_rules import drop_causes
from inventory.loading.undoing import Undo
from inventory.models import Road, Site
from maintenance.incidents.choices import SiteBasis
from maintenance.incidents.locating import Locator, gap_m
from maintenance.incidents.services import follow_ups
from maintenance.models import Incident


def _found() -> QuerySet[Incident]:
    return Incident.objects.slope_events().filter(site_basis=SiteBasis.FOUND)


def follow_sites(site_ids: Sequence[int], **_signal: Any) -> None:
    """Find the sites of the incidents that these sites have, or now lie near."""
    by_road = defaultdict(list)
    for batch in batches(site_ids):
        for pk, road in Site.objects.filter(pk__in=batch).values_list("pk", "road"):
            by_road[road].append(pk)
    for road, keys in by_road.items():
        _find_again(road, set(keys))


def _find_again(road_id: int, changed: Collection[int] | None = None) -> None:
    incidents = list(_found().filter(road=road_id).select_related("site"))
    if not incidents:
        return
    road = Road.objects.select_related("office").defer("centre_line").get(pk=road_id)
    locator, moved = Locator([road]), []
    reach = locator.rules(road).site_reach_m
    for incident in incidents:
        incident.road, former = road, incident.site
        nearest = locator.site_at(incident)
        if changed is not None and not any(s and s.pk in changed for s in (former, nearest)):
            continue
        if former and (gap := gap_m(former, incident.station_m)) <= reach:
            is_nearer = nearest and (former.retired_on or gap_m(nearest, incident.station_m) < gap)
            nearest = nearest if is_nearer else former
        if nearest != former:
            incident.site = nearest
            incident.own_values.pop("site", None)
            moved.append((incident, former))
    Incident.objects.bulk_update([each for each, _ in moved], ["site", "own_values"], BATCH_SIZE)
    since = follow_ups.news_since(road.office)
    for incident, former in moved:
        if incident.date >= since:
            follow_ups.follow_site(incident, former)


def follow_undo(undo: Undo, **_signal: Any) -> None:
    """Free a load's sites of the earlier incidents that they took in."""
    roads: set[int] = set()
    for keys in undo.added(Site):
        taken = _found().filter(site__in=keys, received_at__lt=F("site__added_at"))
        roads.update(taken.values_list("road", flat=True))
        named = [str(uuid) for uuid in taken.values_list("uuid", flat=True)]
        for batch in batches(named):
            drop_causes(Cause.objects.filter(task__site__in=keys, event__key__in=batch))
        taken.update(site=None)
    for keys in undo.changed(Site):
        roads.update(Site.objects.filter(pk__in=keys).values_list("road", flat=True))
    undo.afterwards += [partial(_find_again, road) for road in roads]
