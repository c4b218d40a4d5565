"""Reporting, correcting and deleting incidents."""

import hashlib
from functools import partial
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import save_many_as
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person, Road, Site
from inventory.photos.services import PhotoService
from inventory.sites.services import save_site
from inventory.writing import Changes, apply, create_once, editing, lock_as
from maintenance.incidents import series
from maintenance.incidents.choices import Blockage, SiteBasis
from maintenance.incidents.locating import Locator
from maintenance.incidents.services import follow_ups, merging, road_states
from maintenance.models import Incident, IncidentPhoto, MaintenanceRules
from maintenance.rules.dates import check_past
from maintenance.watch.services.messages import tell_of

photos = PhotoService(IncidentPhoto, "incident")


def fingerprint(*facts: object) -> str:
    return hashlib.sha256("\x1f".join(map(str, facts)).encode()).hexdigest()


def prepare(incident: Incident) -> None:
    """Check a placed incident and work out its hours closed, with no query."""
    _check(incident)
    apply(incident, series.summary(incident, series.first_states(incident)))
    incident.clean_fields(exclude=["road", "site", "reported_by", "merged_into"])


def _check(incident: Incident) -> None:
    incident.clean_fields(exclude=["road", "site", "reported_by", "merged_into"])
    check_past(incident.office, incident.date, incident.time)
    if incident.closed_hours and not incident.blockage:
        incident.blockage = Blockage.CLOSED
    _check_times(incident)
    _check_kind(incident)
    if incident.closed_hours and incident.blockage != Blockage.CLOSED:
        message = _("The road was not closed, so it has no hours closed.")
        raise ValidationError({"closed_hours": message})


def _check_kind(incident: Incident) -> None:
    if not incident.is_slope_event and incident.hazard:
        raise ValidationError({"hazard": _("Only a slide or a fall has this. Leave it empty.")})
    for name in ("until_m", "authority", "reopen_when"):
        if not incident.is_precaution and getattr(incident, name) not in (None, ""):
            raise ValidationError({name: _("Only a precaution has this. Leave it empty.")})
    if incident.until_m is not None:
        try:
            incident.road.check_station(incident.until_m)
        except ValidationError as error:
            raise ValidationError({"until_m": error.messages}) from error
        if incident.until_m < incident.station_m:
            raise ValidationError({"until_m": _("The stretch ends before it begins.")})


def _complete_precaution(incident: Any) -> None:
    """Close the road unless it says otherwise. With no place, that is the whole road."""
    incident.blockage = incident.blockage or Blockage.CLOSED
    if incident.blockage == Blockage.OPEN:
        raise ValidationError({"blockage": _("A precaution closes the road or leaves one lane.")})
    has_place = incident.station_m is not None or incident.site or incident.latitude
    if incident.road_id and not has_place:
        incident.station_m = incident.road.start_m
        if incident.until_m is None:
            incident.until_m = incident.road.end_m
        if incident.until_m is None:
            raise ValidationError({"until_m": _("This road has no last station. Give one here.")})


def _check_times(incident: Incident) -> None:
    if incident.closed_at and incident.blockage not in (Blockage.ONE_LANE, Blockage.CLOSED):
        message = _("The road was not blocked, so leave the times empty.")
        raise ValidationError({"closed_at": message})
    if incident.lane_opened_at and incident.blockage != Blockage.CLOSED:
        message = _("The road was never fully closed, so leave this empty.")
        raise ValidationError({"lane_opened_at": message})
    before = incident.closed_at
    for field in series.TIMES:
        if (moment := getattr(incident, field)) is None:
            continue
        if before is None:
            raise ValidationError({"closed_at": _("Say from when the road was blocked.")})
        moment = road_states.not_after_now(moment, field)
        setattr(incident, field, moment)
        if moment < before:
            raise ValidationError({field: _("This is earlier than the time before it.")})
        before = moment


@transaction.atomic
def report(actor: Person | None, incident: Incident) -> Incident:
    """Store a new report, which needs a site, a road and station, or a position.

    A blocked road goes on the board, unless the report says when it reopened or for how long it
    was closed.
    """
    if incident.is_precaution:
        _complete_precaution(incident)
    Locator(Road.objects.visible_to(actor)).place(incident)
    with editing(actor, incident, Role.INSPECTOR):
        if getattr(incident, "date", None) is None:
            now = incident.office.regional.local(timezone.now())
            incident.date, incident.time = now.date(), now.time().replace(second=0, microsecond=0)
        incident.reported_by = actor
        is_blocked = incident.blockage in (Blockage.ONE_LANE, Blockage.CLOSED)
        if is_blocked and incident.closed_at is None and incident.closed_hours is None:
            check_past(incident.office, incident.date, incident.time)
            incident.closed_at = min(incident.occurred_at, incident.received_at)
        prepare(incident)
    save_many_as(series.first_states(incident), actor)
    follow_ups.announce_incident(incident)
    tell_of(incident.road)
    return incident


def report_once(actor: Person | None, uuid: UUID, values: Changes) -> tuple[Incident, bool]:
    """Store the report that a device has named, and say whether it is new.

    A resend is known by its fingerprint, since what was sent is completed before it is stored.
    Stored reports hold theirs, so the way in which it is worked out must never change.
    """
    sent = {
        "fingerprint": fingerprint(*sorted((k, getattr(v, "pk", v)) for k, v in values.items()))
    }
    message = _("The office has this report already, in other words. Change it on its page.")
    create = partial(report, actor, Incident(uuid=uuid, **sent, **values))
    other = ConflictError(message, code="other_incident")
    incident, is_new = create_once(actor, Incident, uuid, sent, create, other)
    require(actor, Role.INSPECTOR, incident.office)
    return incident, is_new


def role_to_change(actor: Person | None, incident: Incident) -> Role:
    is_own = actor is not None and incident.reported_by_id == actor.pk
    return Role.INSPECTOR if is_own else Role.ENGINEER


@transaction.atomic
def save_incident(actor: Person | None, incident: Incident, changes: Changes) -> Incident:
    """Report or correct an incident. A new place finds its site again, unless that changes too."""
    if incident.pk is None:
        return report(actor, apply(incident, changes))
    stored: Any
    with editing(actor, incident, partial(role_to_change, actor), changes) as stored:
        road_states.require_unmerged(incident)
        if incident.road_id != stored.road_id:
            message = _("An incident stays on its road. Report it again instead.")
            raise ValidationError({"road": message})
        if incident.is_precaution != stored.is_precaution:
            raise ValidationError({"kind": _("A precaution and a slide are separate records.")})
        places = [(each.station_m, each.latitude, each.longitude) for each in (incident, stored)]
        if places[0] != places[1] and incident.site_id == stored.site_id:
            incident.site = None
        if places[0] != places[1] or (incident.site and incident.site_id != stored.site_id):
            Locator([incident.road]).place(incident)
        elif incident.site_id != stored.site_id:
            incident.site_basis = SiteBasis.NAMED
        if stored.closed_at and incident.closed_hours == stored.closed_hours:
            incident.closed_hours = None  # It came from the times, and follows them.
        _follow_time(stored, incident)
        _check(incident)
        road_states.follow_fields(actor, stored, incident)
        merging.keep_corrections(stored, incident)
    follow_ups.announce_road_state(incident, stored.road_now)
    if stored.is_slope_event and not incident.is_slope_event:
        follow_ups.withdraw_incident_task(incident, _("Its incident was no slide or fall."))
    follow_ups.follow_site(incident, stored.site)
    tell_of(incident.road)
    return incident


def _follow_time(stored: Incident, incident: Incident) -> None:
    """Move “blocked from” with a corrected date or time, if it was taken from them."""
    is_kept = incident.closed_at == stored.closed_at
    if is_kept and incident.occurred_at != stored.occurred_at:
        check_past(incident.office, incident.date, incident.time)
        if road_states.began_with(stored.closed_at, stored):
            incident.closed_at = incident.occurred_at


@transaction.atomic
def make_site(actor: Person | None, incident: Incident) -> Site:
    """Register an incident's place as a site, which takes in the other incidents near it."""
    lock_as(actor, incident, Role.INSPECTOR)
    road_states.require_unmerged(incident)
    if not incident.is_slope_event:
        raise ConflictError(_("Only a slide or a fall makes a site."))
    if incident.site:
        raise ConflictError(_("It is at %(site)s already.") % {"site": incident.site})
    site = Site(road=incident.road, from_m=incident.station_m, description=incident.description)
    site.hazards = [incident.hazard] if incident.hazard else []
    if incident.blockage == Blockage.CLOSED or incident.deaths or incident.injured:
        site.consequence = "high"
    reach = MaintenanceRules.of(incident.office).site_reach_m
    near = (incident.station_m - reach, incident.station_m + reach)
    unplaced = list(incident.road.incidents.filter(site=None, station_m__range=near))
    save_site(actor, site, reason=str(incident))
    for each in (each for each in unplaced if not each.is_precaution):
        own = {fact: kept for fact, kept in each.own_values.items() if fact != "site"}
        writing.save(actor, each, Role.INSPECTOR, {"site": site, "own_values": own})
        if each.merged_into_id is None:
            follow_ups.visit_after_incident(each)
    return site


@transaction.atomic
def delete_incident(actor: Person | None, incident: Incident) -> None:
    """Delete a false report, and withdraw the visit that it called for."""
    in_use = _("It has work orders or merged reports, so it can’t be deleted.")
    lock_as(actor, incident, Role.ENGINEER)
    if incident.merged_into:
        merging.part(actor, incident)
    writing.delete(actor, incident, Role.ENGINEER, in_use)
    follow_ups.withdraw_incident_task(incident, _("Its incident was deleted."))
    follow_ups.announce_deletion(incident)
    tell_of(incident.road)
