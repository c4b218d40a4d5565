"""Roads, centre lines and km posts. When they change, sites stay where they are on the ground."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, Min
from django.utils.translation import gettext as _

from common.geodesy import checked_position, distance_m
from common.history import save_as, save_many_as
from inventory import writing
from inventory.choices import Role, Side
from inventory.models import KmPost, Person, Road, Site
from inventory.roads.alignment import Alignment
from inventory.roads.placing import FARTHEST_M, SAME_PLACE_M, place, position_from_station
from inventory.signals import sites_changed
from inventory.stations import stretch_text
from inventory.writing import NO_CHANGES, Changes, editing

FARTHEST_POST_M = 100
PLACE_FIELDS = ["from_m", "until_m", "side", "latitude", "longitude", "has_own_position"]


class Move(NamedTuple):
    site: str
    before: str
    after: str
    shift_m: int

    def __str__(self) -> str:
        return f"{self.site}: {self.before} → {self.after} ({self.shift_m:+d} m)"


@contextmanager
def noting_moves(road_code: str) -> Iterator[list[Move]]:
    """Collect the sites that the block moves.

    When the block ends, the list holds the road's sites whose stations or side it changed.
    """
    sites = Site.objects.filter(road__code__iexact=road_code)
    places = sites.values_list("code", "from_m", "until_m", "side")
    before = {place[0]: place for place in places.all()}
    moves: list[Move] = []
    yield moves
    for new in places.all():
        if (old := before.get(new[0], new)) != new:
            turns = old[3] != new[3]
            texts = (
                stretch_text(start, end) + (f", {Side(side).label}" if turns else "")
                for _code, start, end, side in (old, new)
            )
            moves.append(Move(new[0], next(texts), next(texts), new[1] - old[1]))


@transaction.atomic
def save_road(actor: Person | None, road: Road, changes: Changes = NO_CHANGES) -> Road:
    """Add or change a road. A new centre line or first station renumbers its sites."""
    with editing(actor, road, Role.ENGINEER, changes) as stored:
        if stored and road.code != stored.code:
            raise ValidationError(_("A road keeps its code and its office."))
        _measure(road)
    if stored and (stored.centre_line, stored.start_m) != (road.centre_line, road.start_m):
        _restation_sites(actor, road, stored.alignment)
    _check_site_stations(road)
    return road


def delete_road(actor: Person | None, road: Road) -> None:
    in_use = _("%(road)s has sites or other records, so it stays.") % {"road": road.code}
    writing.delete(actor, road, Role.MANAGER, in_use)


def add_posts(actor: Person | None, road: Road, posts: list[KmPost]) -> None:
    with _changing_posts(actor, road):
        for post in posts:
            post.road = road
            check_post(post)
            save_as(post, actor)


def check_post(post: KmPost) -> None:
    if post.road.alignment is None:
        raise ValidationError(_("Load the road’s centre line first."))
    if checked_position(post.latitude, post.longitude) is None:
        raise ValidationError(_("0, 0 means no position."))
    if (offset := post.road.alignment.locate(post.position).offset_m) > FARTHEST_POST_M:
        message = _("%(post)s is %(metres)d m from the centre line.")
        raise ValidationError(message % {"post": post, "metres": offset})


def delete_post(actor: Person | None, post: KmPost) -> None:
    with _changing_posts(actor, post.road):
        writing.delete(actor, post, Role.ENGINEER)


@contextmanager
def _changing_posts(actor: Person | None, road: Road) -> Iterator[None]:
    """Measure the road again after the block has changed its km posts."""
    with transaction.atomic():
        with editing(actor, road, Role.ENGINEER):
            former, posts = road.alignment, list(road.posts.values_list())
            yield
            _measure(road)
        if posts != list(road.posts.values_list()):
            _restation_sites(actor, road, former)
        _check_site_stations(road)


def _restation_sites(actor: Person | None, road: Road, former: Alignment | None) -> None:
    if road.alignment is None:
        return
    sites = list(road.sites.all())
    for site in sites:
        restation(site, former)
    save_many_as(sites, actor, _("The road was measured anew."), fields=PLACE_FIELDS)
    sites_changed.send(Site, site_ids=[site.pk for site in sites], actor=actor)


def _check_site_stations(road: Road) -> None:
    for station in road.sites.aggregate(Min("from_m"), Max("until_m")).values():
        if station is not None:
            road.check_station(station)


def _measure(road: Road) -> None:
    """Take the last station from the centre line and the km posts."""
    vars(road).pop("alignment", None)
    if road.alignment:
        road.end_m = road.alignment.end_m


def restation(site: Site, former: Alignment | None) -> None:
    """Give `site` the stations that its road now has at the place where the site is."""
    alignment = site.road.alignment
    if former is None or alignment is None or site.position is None:
        try:
            place(site, site.position)
        except ValidationError as error:
            raise ValidationError(f"{site}: {' '.join(error.messages)}") from error
        return
    start, end = (alignment.locate(former.position(m)) for m in (site.from_m, site.until_m))
    if max(start.offset_m, end.offset_m) > FARTHEST_M:
        raise ValidationError(
            _("The new centre line passes %(km).1f km from %(site)s. Is it the same road?")
            % {"km": max(start.offset_m, end.offset_m) / 1000, "site": site}
        )
    if site.side in (Side.LEFT, Side.RIGHT):
        # Two points well to the left and right of the old line show whether it was turned round.
        left, right = (former.position(site.from_m, side, 10) for side in (Side.LEFT, Side.RIGHT))
        new_left = alignment.position(start.station_m, Side.LEFT, 10)
        new_right = alignment.position(start.station_m, Side.RIGHT, 10)
        agreement = sum((a - b) * (c - d) for a, b, c, d in zip(left, right, new_left, new_right))  # noqa: B905
        if agreement < 0:
            site.side = Side.RIGHT if site.side == Side.LEFT else Side.LEFT
    site.from_m, site.until_m = sorted([start.station_m, end.station_m])
    derived = position_from_station(site)
    site.has_own_position = derived is None or distance_m(site.position, derived) > SAME_PLACE_M
