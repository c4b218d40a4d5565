"""Reporting incidents, following the road's state, and merging reports of one slide."""

import hashlib
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import delete_as, save_as
from common.locks import lock_row
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person, Road, Site
from inventory.photos.services import PhotoService
from inventory.sites.services import save_site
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
    """All that is checked and worked out of a placed incident, with no query."""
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


def report(actor: Person | None, incident: Incident, sent: str = "") -> tuple[Incident, bool]:
    """Store a new report, and say whether it is new. `sent` is the fingerprint of a device's.

    It needs a site, a road and station, or a position. A blocked road goes on the board, unless
    the report says when it reopened or for how long it was closed.
    """
    with transaction.atomic():
        if resent := _resent(actor, incident, sent):
            return resent, False
        Locator(Road.objects.visible_to(actor)).place(incident)
        require(actor, Role.INSPECTOR, incident.office)
        lock_row(incident.office)
        if resent := _resent(actor, incident, sent):
            return resent, False
        if getattr(incident, "date", None) is None:
            now = incident.office.regional.local(timezone.now())
            incident.date, incident.time = now.date(), now.time().replace(second=0, microsecond=0)
        incident.reported_by, incident.fingerprint = actor, sent
        is_blocked = incident.blockage in (Blockage.ONE_LANE, Blockage.CLOSED)
        if is_blocked and incident.closed_at is None and incident.closed_hours is None:
            check_past(incident.office, incident.date, incident.time)
            incident.closed_at = min(incident.occurred_at, timezone.now())
        prepare(incident)
        save_as(incident, actor)
        follow_ups.after_incident(incident)
        return incident, True


def _resent(actor: Person | None, incident: Incident, sent: str) -> Incident | None:
    stored = Incident.objects.filter(uuid=incident.uuid).first()
    if stored is None:
        return None
    is_visible = actor is None or actor.has_role(Role.VIEWER, stored.office)
    if not (is_visible and sent and stored.fingerprint == sent):
        message = _("The office has this report already, in other words. Change it on its page.")
        raise ConflictError(message, code="other_incident")
    require(actor, Role.INSPECTOR, stored.office)
    return stored


def role_to_change(actor: Person | None, incident: Incident) -> Role:
    is_own = actor is not None and incident.reported_by_id == actor.pk
    return Role.INSPECTOR if is_own else Role.ENGINEER


def _locked(actor: Person | None, incident: Incident, role: Role) -> Incident:
    require(actor, role, incident.office)
    lock_row(incident.office)
    stored = Incident.objects.get(pk=incident.pk)
    if stored.merged_into:
        message = _("This report was merged into “%(other)s”. Change that one.")
        raise ConflictError(message % {"other": stored.merged_into}, code="merged")
    return stored


@transaction.atomic
def change(actor: Person | None, incident: Incident) -> Incident:
    """A new station or position finds its site again, unless the site was changed too."""
    stored = _locked(actor, Incident.objects.get(pk=incident.pk), role_to_change(actor, incident))
    if incident.road_id != stored.road_id:
        raise ValidationError(
            {"road": _("An incident stays on its road. Report it again instead.")}
        )
    places = [(each.station_m, each.latitude, each.longitude) for each in (incident, stored)]
    if places[0] != places[1] and incident.site_id == stored.site_id:
        incident.site = None
    if places[0] != places[1] or (incident.site and incident.site_id != stored.site_id):
        Locator([incident.road]).place(incident)
    if stored.closed_at and incident.closed_hours == stored.closed_hours:
        incident.closed_hours = None  # It came from the times, and follows them.
    prepare(incident)
    save_as(incident, actor)
    follow_ups.after_incident(incident, former_site=stored.site)
    return incident


@transaction.atomic
def set_road(
    actor: Person | None, incident: Incident, state: str, at: datetime | None = None
) -> Incident:
    """Record what the road is like from `at` (now) on. Any inspector may."""
    incident = _locked(actor, incident, Role.INSPECTOR)
    was = incident.road_now
    if state == was:
        return incident
    at = at or timezone.now()
    if state == Blockage.OPEN:
        incident.reopened_at = at
    elif was == Blockage.CLOSED:
        incident.lane_opened_at = at
    elif incident.blockage == Blockage.CLOSED or incident.reopened_at:
        # One pair of times can't hold two closures without counting the hours between them.
        raise ConflictError(_("The road had reopened. Report the new blockage as a new incident."))
    else:
        incident.blockage, incident.closed_at, incident.closed_hours = state, at, None
    prepare(incident)
    save_as(incident, actor)
    follow_ups.after_road_changed(incident)
    return incident


@transaction.atomic
def make_site(actor: Person | None, incident: Incident) -> Site:
    incident = _locked(actor, incident, Role.INSPECTOR)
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
        each.site = site
        save_as(each, actor)
        if each.merged_into_id is None:
            follow_ups.visit_after_incident(each)
    return site


def look_alikes(incident: Incident) -> QuerySet[Incident]:
    """Other reports that are near enough in place and time to be of the same slide."""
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
    """`other` becomes a further report of `incident`. Both saw one slide, so nothing is added up.

    The earliest time, the worst blockage and the highest counts are kept.
    """
    if incident.road_id != other.road_id or incident.pk == other.pk:
        raise ValidationError({"other": _("Choose another report on the same road.")})
    incident, other = (_locked(actor, each, Role.ENGINEER) for each in (incident, other))
    former_site, both = incident.site, (incident, other)
    first = min(both, key=lambda each: (each.date, each.time is None, each.occurred_at))
    incident.date, incident.time = first.date, first.time
    incident.hazard, incident.site = incident.hazard or other.hazard, incident.site or other.site
    for field in ("deaths", "injured", "volume_m3", "cost"):
        setattr(incident, field, max(_known(getattr(each, field) for each in both), default=None))
    _merge_closures(incident, other)
    prepare(incident)
    save_as(incident, actor, _("Merged with “%(other)s”") % {"other": other})
    for each in [*other.other_reports.all(), other]:
        each.merged_into = incident
        save_as(each, actor)
    for order in other.work_orders.all():
        order.incident = incident
        save_as(order, actor)
    follow_ups.after_incident(incident, former_site=former_site)
    follow_ups.withdraw_after_incident(other, _("Its report was merged into another."))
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
    require(actor, Role.ENGINEER, incident.office)
    lock_row(incident.office)
    incident.refresh_from_db()
    if incident.merged_into is None:
        raise ConflictError(_("This report is not merged into another."))
    incident.merged_into = None
    save_as(incident, actor)
    follow_ups.visit_after_incident(incident)
    return incident


@transaction.atomic
def delete(actor: Person | None, incident: Incident) -> None:
    """For a false report."""
    require(actor, Role.ENGINEER, incident.office)
    follow_ups.withdraw_after_incident(incident, _("Its incident was deleted."))
    try:
        delete_as(incident, actor)
    except ProtectedError as error:
        message = _("It has work orders or merged reports, so it can’t be deleted.")
        raise ValidationError(message) from error
