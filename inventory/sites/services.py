"""Adding, changing and retiring sites and countermeasures."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, ProtectedError
from django.utils.translation import gettext as _

from common.history import delete_as, save_as
from common.locks import lock_row
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.roads.placing import place
from inventory.signals import sites_changed
from inventory.sites.models import HAZARDS, site_code, validate_hazards


def role_to_change(actor: Person | None, site: Site) -> Role:
    """An inspector may mend their own entry until a rank rests on it."""
    is_own_entry = actor is not None and site.added_by_id == actor.pk and not site.rank
    return Role.INSPECTOR if is_own_entry else Role.ENGINEER


def prepare_site(site: Site, saved: Site | None) -> None:
    """All that is checked and worked out with no query, for a form, the API or a loaded row."""
    try:
        validate_hazards(site.hazards)
    except ValidationError as error:
        raise ValidationError({"hazards": error.messages}) from error
    site.hazards = [hazard for hazard in HAZARDS if hazard in site.hazards]
    site.code = site_code(site.road, site.s_no)
    site.clean_fields(exclude=["road", "added_by", "code", "from_m", "until_m"])
    place(site, saved.position if saved else None)


@transaction.atomic
def save_site(actor: Person | None, site: Site, reason: str = "") -> Site:
    """A new site with no S.No gets the road's next."""
    saved = Site.objects.select_for_update().get(pk=site.pk) if site.pk else None
    if saved is None:
        require(actor, Role.INSPECTOR, site.office)
        _number(site)
        site.added_by = actor
    else:
        require(actor, role_to_change(actor, saved), saved.office)
        if (site.road_id, site.s_no) != (saved.road_id, saved.s_no):
            raise ValidationError(_("A site keeps its road and S.No, which its sheets name."))
    prepare_site(site, saved)
    save_as(site, actor, reason)
    announce(actor, site)
    return site


def _number(site: Site) -> None:
    lock_row(site.road)  # One at a time per road.
    if not site.s_no:
        site.s_no = (site.road.sites.aggregate(last=Max("s_no"))["last"] or 0) + 1
    elif site.road.sites.filter(s_no=site.s_no).exists():
        message = _("%(code)s exists. Leave this empty to get the next number.")
        raise ValidationError({"s_no": message % {"code": site_code(site.road, site.s_no)}})


def announce(actor: Person | None, site: Site) -> None:
    sites_changed.send(Site, site_ids=[site.pk], actor=actor)
    site.refresh_from_db(fields=["condition", "rated_on", "rank"])


@transaction.atomic
def retire_site(actor: Person | None, site: Site, reason: str) -> Site:
    require(actor, Role.ENGINEER, site.office)
    site.retired_on = site.retired_on or site.office.regional.today()
    return save_site(actor, site, reason)


@transaction.atomic
def reinstate_site(actor: Person | None, site: Site) -> Site:
    require(actor, Role.ENGINEER, site.office)
    site.retired_on = None
    return save_site(actor, site)


@transaction.atomic
def delete_site(actor: Person | None, site: Site) -> None:
    require(actor, role_to_change(actor, site), site.office)
    try:
        delete_as(site, actor)
    except ProtectedError as error:
        message = _("%(site)s has sheets or other records. Retire it instead.")
        raise ValidationError(message % {"site": site}) from error


@transaction.atomic
def save_countermeasure(
    actor: Person | None, countermeasure: Countermeasure, reason: str = ""
) -> Countermeasure:
    site = countermeasure.site
    role = role_to_change(actor, site) if countermeasure.pk else Role.INSPECTOR
    require(actor, role, site.office)
    lock_row(site)
    same_kind = Countermeasure.objects.filter(site=site, kind=countermeasure.kind)
    if countermeasure.pk is None:
        countermeasure.number = (same_kind.aggregate(last=Max("number"))["last"] or 0) + 1
    elif not same_kind.filter(pk=countermeasure.pk).exists():
        raise ValidationError(_("A countermeasure keeps its site and kind. Add another instead."))
    today = site.office.regional.today()
    if (countermeasure.year_built or 0) > today.year:
        raise ValidationError({"year_built": _("This year is to come. Give the Western year.")})
    if countermeasure.removed_on and countermeasure.removed_on > today:
        raise ValidationError({"removed_on": _("This date is in the future.")})
    save_as(countermeasure, actor, reason)
    announce(actor, site)
    return countermeasure


@transaction.atomic
def delete_countermeasure(actor: Person | None, countermeasure: Countermeasure) -> None:
    site = countermeasure.site
    require(actor, role_to_change(actor, site), site.office)
    try:
        delete_as(countermeasure, actor)
    except ProtectedError as error:
        message = _("%(part)s is on a sheet or in another record. Mark it as removed instead.")
        raise ValidationError(message % {"part": countermeasure}) from error
