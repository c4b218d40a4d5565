"""Recording and correcting what a road was like, and keeping its incident's figures in step."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from datetime import datetime
from functools import partial
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import delete_as, save_as, save_many_as, stored_beside
from common.locks import lock
from inventory import writing
from inventory.access import require
from inventory.choices import Role
from inventory.loading.undoing import Undo
from inventory.models import Person
from inventory.writing import Changes, apply, create_once, editing, lock_as
from maintenance.incidents import series
from maintenance.incidents.choices import Blockage
from maintenance.incidents.services import follow_ups
from maintenance.models import Incident, RoadState
from maintenance.rules.dates import CLOCK_SLACK
from maintenance.watch.services.messages import tell_of


def require_unmerged(incident: Incident) -> None:
    if incident.merged_into:
        message = _("This report was merged into “%(other)s”. Change that one.")
        raise ConflictError(message % {"other": incident.merged_into}, code="merged")


def role_to_correct(actor: Person | None, state: RoadState) -> Role:
    is_own = actor is not None and state.said_by_id == actor.pk
    return Role.INSPECTOR if is_own else Role.ENGINEER


def not_after_now(at: datetime, field: str) -> datetime:
    """Refuse a time to come, and put a fast clock's back, or it would outlast later news."""
    if at > timezone.now() + CLOCK_SLACK:
        raise ValidationError({field: _("This time is in the future.")})
    return min(at, timezone.now())


def derive(incident: Incident) -> None:
    """Set, without saving, the fields that follow from the incident's states."""
    apply(incident, series.summary(incident, list(RoadState.objects.of(incident))))


def refresh(actor: Person | None, incident: Incident) -> None:
    """Store what follows from an incident's states, and tell the office if the road changed."""
    with editing(actor, incident, Role.INSPECTOR):
        was = incident.road_now
        derive(incident)
    if incident.merged_into is None:
        follow_ups.announce_road_state(incident, was)


def _refresh_with_its_incident(actor: Person | None, report: Incident) -> None:
    refresh(actor, report)
    if report.merged_into:
        refresh(actor, report.merged_into)
    tell_of(report.road)


@transaction.atomic
def set_road(
    actor: Person | None, incident: Incident, state: str, at: datetime | None = None
) -> Incident:
    """Record what the road is like from `at` (now) on. Any inspector may."""
    lock_as(actor, incident, Role.INSPECTOR)
    require_unmerged(incident)
    said = RoadState.objects.of(incident).filter(state=state, at=at)
    if not (said.exists() if at else state == incident.road_now):
        save_state(actor, RoadState(), {"incident": incident, "state": state, "at": at})
        lock(incident)
    return incident


@transaction.atomic
def save_state(actor: Person | None, state: RoadState, changes: Changes) -> RoadState:
    """Add a state, in whatever order it arrives, or correct one."""
    role = partial(role_to_correct, actor) if state.pk else Role.INSPECTOR
    with editing(actor, state, role, changes) as stored:
        if stored is None:
            _check_new(state)
            state.said_by = actor
        elif state.incident_id != stored.incident_id:
            raise ValidationError({"incident": _("A road’s state stays with its report.")})
        elif state.at != stored.at:
            if state.at is None or stored.at is None:
                raise ValidationError({"at": _("Edit the incident to give or remove its times.")})
            state.at = not_after_now(state.at, "at")
            _check_order(state, stored.at, "at")
        if stored and state.state != stored.state:
            state.hours = None
    _refresh_with_its_incident(actor, state.incident)
    return state


def record_once(actor: Person | None, uuid: UUID, values: Changes) -> tuple[RoadState, bool]:
    """Store the state that a device has named, and say whether it is new."""
    if RoadState.history.filter(uuid=uuid, history_type="-").exists():
        raise ConflictError(_("The office had this, and has taken it back."), code="withdrawn")
    create = partial(save_state, actor, RoadState(uuid=uuid), values)
    state, is_new = create_once(actor, RoadState, uuid, {"state": values["state"]}, create)
    require(actor, Role.INSPECTOR, state.incident.office)
    return state, is_new


def _check_new(state: RoadState) -> None:
    incident = state.incident.merged_into or state.incident
    if not state.incident.merge_record:
        state.incident = incident
    state.at = not_after_now(state.at or timezone.now(), "at")
    known = [each.at for each in RoadState.objects.of(incident) if each.at]
    if state.at < min(known, default=min(incident.occurred_at, incident.received_at)):
        raise ValidationError({"at": _("This is earlier than the time before it.")})


def _check_order(state: RoadState, was_at: datetime, field: str) -> None:
    """Refuse to move a state past a different one, as a reopening to before its closure."""
    assert state.at
    others = RoadState.objects.of(state.incident.merged_into or state.incident)
    for other in others.exclude(pk=state.pk).exclude(state=state.state):
        if other.at and ((other.at, other.pk) < (was_at, state.pk)) != (
            (other.at, other.pk) < (state.at, state.pk)
        ):
            message = _("This time lies on the other side of “%(state)s”. Correct that first.")
            raise ValidationError({field: message % {"state": other}})


@transaction.atomic
def delete_state(actor: Person | None, state: RoadState) -> None:
    """Take back a state that was wrong. The one before it then holds."""
    writing.delete(actor, state, partial(role_to_correct, actor))
    _refresh_with_its_incident(actor, state.incident)


def follow_fields(actor: Person | None, stored: Incident, incident: Incident) -> None:
    """Correct the states that an incident's changed fields stand for, and derive the rest.

    Call it inside the incident's edit. It refuses where other states would overrule the change.
    """
    asked = {
        name: value
        for name in ("blockage", *series.TIMES)
        if (value := getattr(incident, name)) != getattr(stored, name)
    }
    rows = list(RoadState.objects.of(incident))
    first = next((row for row in rows if began_with(row.at, stored)), None)
    is_moved = incident.occurred_at != stored.occurred_at
    touched = []
    for old, new in zip(*map(series.statements_in, (stored, incident)), strict=True):
        if old == new:
            continue
        row = next((row for row in rows if (row.state, row.at, row.hours) == old), None)
        if row:
            rows.remove(row)
            touched.append(row.incident)
        elif incident.blockage == stored.blockage == Blockage.OPEN:
            continue  # Nobody said that it was open at the incident's own time.
        if new:
            row = row or RoadState(incident=incident, said_by=actor)
            save_as(apply(row, new._asdict()), actor)
        elif row:
            delete_as(row, actor)
    if is_moved and first and first.at and first in rows and first.at != stored.closed_at:
        was_at, first.at = first.at, min(incident.occurred_at, timezone.now())
        _check_order(first, was_at, "time")
        touched.append(save_as(first, actor).incident)
    derive(incident)
    for name, value in asked.items():
        if getattr(incident, name) != value:
            message = _("Other states of the road say otherwise. Correct them on its page.")
            raise ValidationError({name: message})
    for report in set(touched) - {incident}:
        refresh(actor, report)


def began_with(at: datetime | None, incident: Incident) -> bool:
    """Tell whether a time was taken from the incident's own, which a fast clock had put ahead."""
    began, received = incident.occurred_at, incident.received_at
    return at is not None and (at == began or received <= at < began)


@contextmanager
def following_load(
    incidents: Sequence[Incident], actor: Person | None, reason: str
) -> Iterator[None]:
    """Store the states of the prepared incidents that the block saves in bulk."""
    new = [each for each in incidents if each.pk is None]
    changed = list(stored_beside(incidents, Incident.objects.with_place()))
    yield
    save_many_as([state for each in new for state in series.first_states(each)], actor, reason)
    for stored, incident in changed:
        if series.statements_in(stored) != series.statements_in(incident):
            follow_fields(actor, stored, incident)
            save_many_as([incident], actor, reason, fields=series.DERIVED)


def follow_undo(undo: Undo) -> None:
    """Have the states follow an undone load. Those of a load by 0.1.0 are not in its footprint."""
    migrated = RoadState.objects.exclude(
        pk__in=RoadState.history.filter(history_type="+").values("id")
    )
    for keys in undo.added(Incident):
        migrated.filter(incident__in=keys).delete()
    loaded = [
        each for keys in undo.changed(Incident) for each in Incident.objects.filter(pk__in=keys)
    ]

    def restate() -> None:
        for before in loaded:
            with editing(undo.actor, incident := copy(before), Role.INSPECTOR):
                if RoadState not in undo.entries:
                    follow_fields(undo.actor, before, incident)
                derive(incident)

    undo.afterwards.append(restate)
