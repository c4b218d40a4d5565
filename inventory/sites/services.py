"""Adding, changing and retiring sites and countermeasures."""

from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.roads.models import site_code
from inventory.roads.placing import follow_station, place
from inventory.signals import sites_changed, sites_placed
from inventory.sites.models import EARLIEST_BUILT, HAZARDS, validate_hazards
from inventory.writing import NO_CHANGES, Changes, editing, lock_as

PLACE_FIELDS = ("from_m", "until_m", "retired_on")


def role_to_change(actor: Person | None, site: Site) -> Role:
    """Return the role needed: an inspector may mend their own entry until a rank rests on it."""
    is_own_entry = actor is not None and site.added_by_id == actor.pk and not site.rank
    return Role.INSPECTOR if is_own_entry else Role.ENGINEER


def prepare_site(site: Site, saved: Site | None) -> None:
    """Check a site and work out its code and place, with no query, so that a load can do many."""
    try:
        validate_hazards(site.hazards)
    except ValidationError as error:
        raise ValidationError({"hazards": error.messages}) from error
    site.hazards = [hazard for hazard in HAZARDS if hazard in site.hazards]
    site.name = " ".join(site.name.split())
    site.code = site_code(site.road, site.s_no)
    site.clean_fields(exclude=["road", "added_by", "code", "from_m", "until_m"])
    if saved:
        follow_station(site, saved)
    place(site, saved.position if saved else None)


@transaction.atomic
def save_site(
    actor: Person | None, site: Site, changes: Changes = NO_CHANGES, reason: str = ""
) -> Site:
    """Add or change a site. A new one with no S.No gets the road's next."""
    role = partial(role_to_change, actor) if site.pk else Role.INSPECTOR
    with editing(actor, site, role, changes, reason) as stored:
        if stored is None:
            _number(site)
            site.added_by = actor
        elif (site.road_id, site.s_no) != (stored.road_id, stored.s_no):
            raise ValidationError(_("A site keeps its road and S.No, which its sheets name."))
        elif stored.from_m == stored.until_m == site.until_m and (
            "until_m" not in changes or (site.from_m or 0) > site.until_m
        ):
            site.until_m = site.from_m  # A point moves whole.
        prepare_site(site, stored)
    if not stored or any(getattr(site, name) != getattr(stored, name) for name in PLACE_FIELDS):
        sites_placed.send(Site, site_ids=[site.pk])
    _announce(actor, site)
    return site


def _number(site: Site) -> None:
    if not site.s_no:
        site.s_no = (site.road.sites.aggregate(last=Max("s_no"))["last"] or 0) + 1
    elif site.road.sites.filter(s_no=site.s_no).exists():
        message = _("%(code)s exists. Leave this empty to get the next number.")
        raise ValidationError({"s_no": message % {"code": site_code(site.road, site.s_no)}})


def _announce(actor: Person | None, site: Site) -> None:
    sites_changed.send(Site, site_ids=[site.pk], actor=actor)
    site.refresh_from_db(fields=["condition", "rated_on", "rank"])


@transaction.atomic
def retire_site(actor: Person | None, site: Site, reason: str) -> Site:
    lock_as(actor, site, Role.ENGINEER)
    retired_on = site.retired_on or site.office.regional.today()
    return save_site(actor, site, {"retired_on": retired_on}, reason)


def reinstate_site(actor: Person | None, site: Site) -> Site:
    require(actor, Role.ENGINEER, site.office)
    return save_site(actor, site, {"retired_on": None})


def delete_site(actor: Person | None, site: Site) -> None:
    in_use = _("%(site)s has sheets or other records. Retire it instead.") % {"site": site}
    writing.delete(actor, site, partial(role_to_change, actor), in_use)


@transaction.atomic
def save_countermeasure(
    actor: Person | None, built: Countermeasure, changes: Changes = NO_CHANGES, reason: str = ""
) -> Countermeasure:
    """Add or change a countermeasure. A new one gets the next number of its kind at its site."""
    role = partial(_role_to_change_part, actor) if built.pk else Role.INSPECTOR
    with editing(actor, built, role, changes, reason) as stored:
        if stored is None:
            same_kind = built.site.countermeasures.filter(kind=built.kind)
            built.number = (same_kind.aggregate(last=Max("number"))["last"] or 0) + 1
        elif (built.site_id, built.kind) != (stored.site_id, stored.kind):
            message = _("A countermeasure keeps its site and kind. Add another instead.")
            raise ValidationError(message)
        today = built.site.office.regional.today()
        if (built.year_built or 0) > today.year:
            raise ValidationError({"year_built": _("This year is to come. Give the Western year.")})
        if built.removed_on and built.removed_on > today:
            raise ValidationError({"removed_on": _("This date is in the future.")})
        if built.removed_on and built.removed_on.year < (built.year_built or EARLIEST_BUILT):
            raise ValidationError({"removed_on": _("This is before it was built. Check the year.")})
    _announce(actor, built.site)
    return built


def _role_to_change_part(actor: Person | None, built: Countermeasure) -> Role:
    return role_to_change(actor, built.site)


def delete_countermeasure(actor: Person | None, built: Countermeasure) -> None:
    in_use = _("%(part)s is on a sheet or in another record. Mark it as removed instead.")
    writing.delete(actor, built, partial(_role_to_change_part, actor), in_use % {"part": built})
