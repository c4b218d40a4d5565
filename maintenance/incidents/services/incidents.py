"""Reporting incidents, following the road's state, and merging reports of one slide."""

import hashlib
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person, Road, Site
from inventory.photos.services import PhotoService
from inventory.sites.services import save_site
from inventory.writing import Changes, apply, create_once, editing, lock_as
from maintenance.incidents.choices import Blockage
from maintenance.incidents.locating import Locator
from maintenance.incidents.models import hours_between
from maintenance.incidents.services import follow_ups
from maintenance.models import Incident, IncidentPhoto, MaintenanceRules
from maintenance.rules.dates import CLOCK_SLACK, check_past

photos = PhotoService(IncidentPhoto, "incident")


def fingerprint(*facts: object) -> str:
    return hashlib.sha256("\x1f".join(map(str, facts)).encode()).hexdigest()


def prepare(incident: Incident) -> None:
    """Check a placed incident and work out its hours closed, with no query."""
    incident.clean_fields(exclude=["road", "site", "reported_by", "merged_into"])
    check_past(incident.office, incident.date, incident.time)
    if incident.closed_hours and not incident.blockage:
        incident.blockage = Blockage.CLOSED
    _check_times(incident)
    if incident.blockage != Blockage.CLOSED:
        if incident.closed_hours:
            message = _("The road was not closed, so it has no hours closed.")
            raise ValidationError({"closed_hours": message})
    elif incident.closed_at:
        end = incident.lane_opened_at or incident.reopened_at
        incident.closed_hours = hours_between(incident.closed_at, end) if end else None
    incident.clean_fields(exclude=["road", "site", "reported_by", "merged_into"])


def _check_times(incident: Incident) -> None:
    latest = timezone.now() + CLOCK_SLACK
    if incident.closed_at and incident.blockage not in (Blockage.ONE_LANE, Blockage.CLOSED):
        message = _("The road was not blocked, so leave the times empty.")
        raise ValidationError({"closed_at": message})
    if incident.lane_opened_at and incident.blockage != Blockage.CLOSED:
        message = _("The road was never fully closed, so leave this empty.")
        raise ValidationError({"lane_opened_at": message})
    before = incident.closed_at
    for field in ("closed_at", "lane_opened_at", "reopened_at"):
        if (moment := getattr(incident, field)) is None:
            continue
        if before is None:
            raise ValidationError({"closed_at": _("Say from when the road was blocked.")})
        if moment > latest:
            raise ValidationError({field: _("This time is in the future.")})
        if moment < before:
            raise ValidationError({field: _("This is earlier than the time before it.")})
        before = moment


@transaction.atomic
def report(actor: Person | None, incident: Incident) -> Incident:
    """Store a new report, which needs a site, a road and station, or a position.

    A blocked road goes on the board, unless the report says when it reopened or for how long it
    was closed.
    """
    Locator(Road.objects.visible_to(actor)).place(incident)
    with editing(actor, incident, Role.INSPECTOR):
        if getattr(incident, "date", None) is None:
            now = incident.office.regional.local(timezone.now())
            incident.date, incident.time = now.date(), now.time().replace(second=0, microsecond=0)
        incident.reported_by = actor
        is_blocked = incident.blockage in (Blockage.ONE_LANE, Blockage.CLOSED)
        if is_blocked and incident.closed_at is None and incident.closed_hours is None:
            check_past(incident.office, incident.date, incident.time)
            incident.closed_at = min(incident.occurred_at, timezone.now())
        prepare(incident)
    follow_ups.announce_incident(incident)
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


def _require_unmerged(incident: Incident) -> None:
    if incident.merged_into:
        message = _("This report was merged into “%(other)s”. Change that one.")
        raise ConflictError(message % {"other": incident.merged_into}, code="merged")


@transaction.atomic
def save_incident(actor: Person | None, incident: Incident, changes: Changes) -> Incident:
    """Report or correct an incident. A new place finds its site again, unless that changes too."""
    if incident.pk is None:
        return report(actor, apply(incident, changes))
    stored: Any
    with editing(actor, incident, partial(role_to_change, actor), changes) as stored:
        _require_unmerged(incident)
        if incident.road_id != stored.road_id:
            message = _("An incident stays on its road. Report it again instead.")
            raise ValidationError({"road": message})
        places = [(each.station_m, each.latitude, each.longitude) for each in (incident, stored)]
        if places[0] != places[1] and incident.site_id == stored.site_id:
            incident.site = None
        if places[0] != places[1] or (incident.site and incident.site_id != stored.site_id):
            Locator([incident.road]).place(incident)
        if stored.closed_at and incident.closed_hours == stored.closed_hours:
            incident.closed_hours = None  # It came from the times, and follows them.
        prepare(incident)
    follow_ups.announce_incident(incident, former_site=stored.site)
    return incident


@transaction.atomic
def set_road(
    actor: Person | None, incident: Incident, state: str, at: datetime | None = None
) -> Incident:
    """Record what the road is like from `at` (now) on. Any inspector may."""
    with editing(actor, incident, Role.INSPECTOR):
        _require_unmerged(incident)
        was, at = incident.road_now, at or timezone.now()
        if state == was:
            return incident
        if state == Blockage.OPEN:
            incident.reopened_at = at
        elif was == Blockage.CLOSED:
            incident.lane_opened_at = at
        elif incident.blockage == Blockage.CLOSED or incident.reopened_at:
            # One pair of times can't hold two closures without counting the hours between them.
            message = _("The road had reopened. Report the new blockage as a new incident.")
            raise ConflictError(message)
        else:
            incident.blockage, incident.closed_at, incident.closed_hours = state, at, None
        prepare(incident)
    follow_ups.announce_road_state(incident)
    return incident


@transaction.atomic
def make_site(actor: Person | None, incident: Incident) -> Site:
    """Register an incident's place as a site, which takes in the other incidents near it."""
    lock_as(actor, incident, Role.INSPECTOR)
    _require_unmerged(incident)
    if incident.site:
        raise ConflictError(_("It is at %(site)s already.") % {"site": incident.site})
    site = Site(road=incident.road, from_m=incident.station_m, description=incident.description)
    site.hazards = [incident.hazard] if incident.hazard else []
    if incident.blockage == Blockage.CLOSED or incident.deaths or incident.injured:
        site.consequence = "high"
    save_site(actor, site, reason=str(incident))
    reach = MaintenanceRules.of(incident.office).site_reach_m
    near = (incident.station_m - reach, incident.station_m + reach)
    for each in incident.road.incidents.filter(site=None, station_m__range=near):
        writing.save(actor, each, Role.INSPECTOR, {"site": site})
        if each.merged_into_id is None:
            follow_ups.visit_after_incident(each)
    return site


def look_alikes(incident: Incident) -> QuerySet[Incident]:
    """List the other reports that are near enough in place and time to be of the same slide."""
    rules = MaintenanceRules.of(incident.office)
    days, metres = timedelta(days=rules.same_slide_days), rules.same_slide_m
    return (
        Incident.objects.distinct_slides()
        .filter(
            road=incident.road,
            date__range=(incident.date - days, incident.date + days),
            station_m__range=(incident.station_m - metres, incident.station_m + metres),
        )
        .exclude(pk=incident.pk)
        .with_place()
    )


def _known(values: Iterable[Any]) -> list[Any]:
    return [value for value in values if value not in (None, "")]


@transaction.atomic
def merge(actor: Person | None, incident: Incident, other: Incident) -> Incident:
    """Make `other` a further report of `incident`. Both saw one slide, so nothing is added up.

    The earliest time, the worst blockage and the highest counts are kept.
    """
    if incident.road_id != other.road_id or incident.pk == other.pk:
        raise ValidationError({"other": _("Choose another report on the same road.")})
    lock_as(actor, other, Role.ENGINEER)
    reason = _("Merged with “%(other)s”") % {"other": other}
    with editing(actor, incident, Role.ENGINEER, reason=reason):
        former_site, both = incident.site, (incident, other)
        for each in both:
            _require_unmerged(each)
        first = min(both, key=lambda each: (each.date, each.time is None, each.occurred_at))
        incident.date, incident.time = first.date, first.time
        incident.hazard, incident.site = incident.hazard or other.hazard, former_site or other.site
        for field in ("deaths", "injured", "volume_m3", "cost"):
            highest = max(_known(getattr(each, field) for each in both), default=None)
            setattr(incident, field, highest)
        _merge_closures(incident, other)
        prepare(incident)
    for each in [*other.other_reports.all(), other]:
        writing.save(actor, each, Role.ENGINEER, {"merged_into": incident})
    for order in other.work_orders.all():
        writing.save(actor, order, Role.ENGINEER, {"incident": incident})
    follow_ups.announce_incident(incident, former_site=former_site)
    follow_ups.withdraw_incident_task(other, _("Its report was merged into another."))
    return incident


def _merge_closures(incident: Incident, other: Incident) -> None:
    both = (incident, other)
    worst = max(_known(each.blockage for each in both), key=Blockage.values.index, default="")
    at_worst = [each for each in both if each.blockage == worst]
    start = min(_known(each.closed_at for each in at_worst), default=None)
    last_seen = max(_known(each.closed_at for each in at_worst), default=None)
    hours: Decimal | None = max(_known(each.closed_hours for each in at_worst), default=None)
    # An opening counts only if nobody found the road blocked after it.
    lane, reopened = (
        max(
            (at for at in _known(getattr(each, field) for each in both) if at >= last_seen),
            default=None,
        )
        if last_seen
        else None
        for field in ("lane_opened_at", "reopened_at")
    )
    incident.blockage, incident.closed_at, incident.closed_hours = worst, start, hours
    incident.lane_opened_at = None if lane and reopened and lane > reopened else lane
    incident.reopened_at = reopened


@transaction.atomic
def separate(actor: Person | None, incident: Incident) -> Incident:
    """Undo a merge. What the other incident took from this report stays there."""
    with editing(actor, incident, Role.ENGINEER):
        if incident.merged_into is None:
            raise ConflictError(_("This report is not merged into another."))
        incident.merged_into = None
    follow_ups.visit_after_incident(incident)
    return incident


@transaction.atomic
def delete_incident(actor: Person | None, incident: Incident) -> None:
    """Delete a false report, and withdraw the visit that it called for."""
    in_use = _("It has work orders or merged reports, so it can’t be deleted.")
    writing.delete(actor, incident, Role.ENGINEER, in_use)
    follow_ups.withdraw_incident_task(incident, _("Its incident was deleted."))
