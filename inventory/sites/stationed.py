"""How a site follows a road that is measured again. Its marker stays where it is."""

from collections.abc import Sequence

from common.geodesy import distance_m
from inventory.choices import Side
from inventory.models import Person, Site
from inventory.roads.placing import SAME_PLACE_M, position_from_station
from inventory.roads.remeasuring import Shift, Stationed
from inventory.signals import sites_changed


def _follow(site: Site, shift: Shift) -> None:
    if site.side in (Side.LEFT, Side.RIGHT) and shift.is_turned_at(shift.stored.from_m):
        site.side = Side.RIGHT if site.side == Side.LEFT else Side.LEFT
    derived = position_from_station(site)
    assert derived
    site.latitude, site.longitude = marker = site.position or derived
    site.has_own_position = distance_m(marker, derived) > SAME_PLACE_M


def _announce(actor: Person | None, sites: Sequence[Site]) -> None:
    sites_changed.send(Site, site_ids=[site.pk for site in sites], actor=actor)


SITES = Stationed(
    Site,
    ("from_m", "until_m"),
    is_in_use=lambda site: site.retired_on is None,
    follow=_follow,
    following=("side", "latitude", "longitude", "has_own_position"),
    after=_announce,
)
