"""Roads, centre lines and km posts. When they change, all stays where it is on the ground."""

from collections.abc import Callable, Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils.translation import gettext as _

from common.geodesy import checked_position
from common.history import save_as, save_many_as
from common.wiring import wiring
from inventory import writing
from inventory.choices import Role
from inventory.models import KmPost, Person, Road, Site
from inventory.roads.placing import marker_station, place
from inventory.roads.remeasuring import (
    Remeasurement,
    extent_text,
    follow_line,
    remeasure,
    some_of,
    stray_warnings,
)
from inventory.signals import sites_changed
from inventory.stations import MAX_STATION_M
from inventory.writing import NO_CHANGES, Changes, editing

FARTHEST_POST_M = 100


def save_road(actor: Person | None, road: Road, changes: Changes = NO_CHANGES) -> Road:
    """Add or change a road."""
    change_road(actor, road, changes)
    return road


@transaction.atomic
def change_road(actor: Person | None, road: Road, changes: Changes) -> Remeasurement:
    """Add or change a road, and say what a new centre line or first station renumbered."""
    with editing(actor, road, Role.ENGINEER, changes) as stored:
        if stored and road.code != stored.code:
            raise ValidationError(_("A road keeps its code and its office."))
        _measure(road)
    done = Remeasurement()
    if bool(stored and stored.centre_line) != bool(road.centre_line):
        follow_line(road)
    if stored and road.alignment:
        if stored.alignment is None:
            done = _place_sites(actor, road)
        elif (stored.centre_line, stored.start_m) != (road.centre_line, road.start_m):
            done = remeasure(actor, road, stored.alignment)
    if stored and (stored.start_m, stored.end_m) != (road.start_m, road.end_m):
        done.warnings += _check_ends(road)
    return done


def preview(change: Callable[[], Remeasurement]) -> Remeasurement:
    """Say what a change would renumber, by making it and taking it back."""
    with transaction.atomic():
        done = change()
        transaction.set_rollback(True)
    return done


@transaction.atomic
def delete_road(actor: Person | None, road: Road) -> None:
    in_use = _("%(road)s has sites or other records, so it stays.") % {"road": road.code}
    writing.lock_as(actor, road, Role.MANAGER)
    follow_line(road)
    writing.delete(actor, road, Role.MANAGER, in_use)


@transaction.atomic
def change_posts(
    actor: Person | None, road: Road, added: Sequence[KmPost] = (), removed: Sequence[KmPost] = ()
) -> Remeasurement:
    """Add, move or remove km posts, and measure the road again."""
    with editing(actor, road, Role.ENGINEER):
        former, posts = road.alignment, list(road.posts.values_list())
        for post in removed:
            writing.delete(actor, post, Role.ENGINEER)
        for post in added:
            post.road = road
            check_post(post)
            save_as(post, actor)
        _measure(road)
    if former is None or posts == list(road.posts.values_list()):
        return Remeasurement()
    return remeasure(actor, road, former)


def add_posts(actor: Person | None, road: Road, posts: Sequence[KmPost]) -> Remeasurement:
    return change_posts(actor, road, added=posts)


def check_post(post: KmPost) -> None:
    if post.road.alignment is None:
        raise ValidationError(_("Load the road’s centre line first."))
    if checked_position(post.latitude, post.longitude) is None:
        raise ValidationError(_("0, 0 means no position."))
    if (offset := post.road.alignment.locate(post.position).offset_m) > FARTHEST_POST_M:
        message = _("%(post)s is %(metres)d m from the centre line.")
        raise ValidationError(message % {"post": post, "metres": offset})


def delete_post(actor: Person | None, post: KmPost) -> Remeasurement:
    return change_posts(actor, post.road, removed=[post])


def _place_sites(actor: Person | None, road: Road) -> Remeasurement:
    """Put the sites on a road's first line. All stations stay, having had no ground before."""
    sites = list(road.sites.all())
    for site in sites:
        try:
            place(site, site.position)
        except ValidationError as error:
            raise ValidationError(f"{site}: {' '.join(error.messages)}") from error
    fields = ["latitude", "longitude", "has_own_position"]
    save_many_as(sites, actor, _("The road was measured anew."), fields=fields)
    sites_changed.send(Site, site_ids=[site.pk for site in sites], actor=actor)
    strays = [site.code for site in sites if marker_station(site) is not None]
    return Remeasurement(extent_text(road), warnings=stray_warnings(strays))


def _check_ends(road: Road) -> list[str]:
    """Refuse ends that leave out a site, and name any other record that they leave out."""
    for station in road.sites.aggregate(Min("from_m"), Max("until_m")).values():
        if station is not None:
            road.check_station(station)
    outside: list[str] = []
    for kind in wiring().STATIONED:
        before = Q(**{f"{kind.fields[0]}__lt": road.start_m})
        beyond = Q(**{f"{kind.fields[-1]}__gt": road.end_m or MAX_STATION_M})
        outside += map(kind.name, kind.on(road).filter(before | beyond))
    message = _("These lie past an end of the road: %(names)s.")
    return [message % {"names": some_of(outside)}] if outside else []


def _measure(road: Road) -> None:
    """Take the last station from the centre line and the km posts."""
    vars(road).pop("alignment", None)
    if road.alignment:
        road.end_m = road.alignment.end_m
