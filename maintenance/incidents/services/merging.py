"""Counting several reports of one slide as one incident, and parting them again exactly.

A merge moves no state of the road: the incident reads those of all its reports. Of its other facts
it keeps its own in `own_values`, and each report's `merge_record` says what that report brought.
"""

from collections.abc import Callable, Sequence
from datetime import time, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.errors import ConflictError
from inventory import writing
from inventory.choices import Role
from inventory.models import Person, Site
from inventory.writing import editing, lock_as
from maintenance.incidents.models import NIGHT_FIGURES
from maintenance.incidents.services import follow_ups, road_states
from maintenance.models import Incident, MaintenanceRules
from maintenance.watch.services.messages import tell_of

Values = tuple[Any, ...]


def _earliest(values: Sequence[Values]) -> Values:
    return min(values, key=lambda each: (each[0], each[1] is None, each[1] or time.min))


def _first_known(values: Sequence[Values]) -> Values:
    return next((each for each in values if each[0]), values[0])


def _highest(values: Sequence[Values]) -> Values:
    return max((each for each in values if each[0] is not None), default=values[0])


# Each fact's fields, and how one is chosen from the reports. Nothing is added up.
FACTS: dict[str, tuple[tuple[str, ...], Callable[[Sequence[Values]], Values]]] = {
    "moment": (("date", "time"), _earliest),
    "hazard": (("hazard",), _first_known),
    "site": (("site_id",), _first_known),
    **{name: ((name,), _highest) for name in ("deaths", "injured", "volume_m3", "cost")},
    **{name: ((name,), _highest) for name in NIGHT_FIGURES},
}


def _values(report: Incident, fact: str) -> Values:
    return tuple(getattr(report, name) for name in FACTS[fact][0])


def look_alikes(incident: Incident) -> QuerySet[Incident]:
    """List the other reports that are near enough in place and time to be of the same slide."""
    rules = MaintenanceRules.of(incident.office)
    days, metres = timedelta(days=rules.same_slide_days), rules.same_slide_m
    return (
        Incident.objects.distinct_slides()
        .filter(
            road=incident.road,
            kind=incident.kind,
            date__range=(incident.date - days, incident.date + days),
            station_m__range=(incident.station_m - metres, incident.station_m + metres),
        )
        .exclude(pk=incident.pk)
        .with_place()
    )


def _combine(incident: Incident) -> None:
    """Set each fact from the incident's own value and the reports that still have a say in it."""
    keys = {key for own in incident.own_values.values() for key in own["with"]}
    reports = Incident.objects.in_bulk(keys)
    for fact, own in list(incident.own_values.items()):
        names, choose = FACTS[fact]
        fields: list[Any] = [Incident._meta.get_field(name) for name in names]
        mine = tuple(f.to_python(text) for f, text in zip(fields, own["values"], strict=True))
        chosen = choose([mine, *(_values(reports[key], fact) for key in own["with"])])
        for name, value in zip(names, chosen, strict=True):
            setattr(incident, name, value)
        if not own["with"]:
            del incident.own_values[fact]


def keep_corrections(stored: Incident, incident: Incident) -> None:
    """Make the facts that an edit changed the incident's own, which no separating takes back."""
    for fact in list(incident.own_values):
        if _values(stored, fact) != _values(incident, fact):
            del incident.own_values[fact]


@transaction.atomic
def merge(actor: Person | None, incident: Incident, other: Incident) -> Incident:
    """Make `other` a further report of `incident`."""
    if incident.road_id != other.road_id or incident.pk == other.pk:
        raise ValidationError({"other": _("Choose another report on the same road.")})
    if incident.is_precaution or other.is_precaution:
        raise ValidationError({"other": _("A precaution is not merged. Lift or delete it.")})
    if incident.kind != other.kind:
        raise ValidationError({"other": _("These are of different kinds. Correct one first.")})
    lock_as(actor, other, Role.ENGINEER)
    reason = _("Merged with “%(other)s”") % {"other": other}
    with editing(actor, incident, Role.ENGINEER, reason=reason):
        for each in (incident, other):
            road_states.require_unmerged(each)
        former_site, was = incident.site, incident.road_now
        for fact in FACTS:
            texts = [None if value is None else str(value) for value in _values(incident, fact)]
            own = incident.own_values.setdefault(fact, {"values": texts, "with": []})
            own["with"].append(other.pk)
        _combine(incident)
        orders, reports = list(other.work_orders.all()), list(other.other_reports.all())
        record = {"orders": [each.pk for each in orders], "reports": [each.pk for each in reports]}
        for each in reports:
            writing.save(actor, each, Role.ENGINEER, {"merged_into": incident})
        writing.save(actor, other, Role.ENGINEER, {"merged_into": incident, "merge_record": record})
        for order in orders:
            writing.save(actor, order, Role.ENGINEER, {"incident": incident})
        road_states.derive(incident)
    road_states.refresh(actor, other)
    _announce(incident, was, former_site)
    follow_ups.withdraw_incident_task(other, _("Its report was merged into another."))
    tell_of(incident.road)
    return incident


def _announce(incident: Incident, was: str, former_site: Site | None) -> None:
    follow_ups.announce_road_state(incident, was)
    follow_ups.follow_site(incident, former_site)


@transaction.atomic
def separate(actor: Person | None, report: Incident) -> Incident:
    """Undo a merge. The report takes back its states, its facts, its orders and its own reports."""
    tell_of(part(actor, report).road)
    return report


def part(actor: Person | None, report: Incident) -> Incident:
    """Undo a merge as one step of a change, which tells the road's contacts when it is whole."""
    lock_as(actor, report, Role.ENGINEER)
    if (incident := report.merged_into) is None:
        raise ConflictError(_("This report is not merged into another."))
    brought = {"orders": [], "reports": []} | report.merge_record
    writing.save(actor, report, Role.ENGINEER, {"merged_into": None, "merge_record": {}})
    for each in incident.other_reports.filter(pk__in=brought["reports"]):
        writing.save(actor, each, Role.ENGINEER, {"merged_into": report})
    for order in incident.work_orders.filter(pk__in=brought["orders"]):
        writing.save(actor, order, Role.ENGINEER, {"incident": report})
    # It may have come in through other reports. The innermost of those has the fewest of its own.
    through = [
        each
        for each in incident.other_reports.all()
        if report.pk in each.merge_record.get("reports", ())
    ]
    through.sort(key=lambda each: len(each.merge_record["reports"]))
    former_site, was = incident.site, incident.road_now
    reason = _("Separated from “%(other)s”") % {"other": report}
    for holder in [*through, incident]:
        with editing(actor, holder, Role.ENGINEER, reason=reason):
            _forget(holder, report.pk, brought)
    road_states.refresh(actor, report)
    _announce(incident, was, former_site)
    follow_ups.follow_site(report)
    return report


def _forget(holder: Incident, key: int, brought: dict[str, list[int]]) -> None:
    gone = brought | {"reports": [key, *brought["reports"]]}
    holder.merge_record = {
        kind: [each for each in keys if each not in gone[kind]]
        for kind, keys in holder.merge_record.items()
    }
    for own in holder.own_values.values():
        own["with"] = [each for each in own["with"] if each != key]
    _combine(holder)
    road_states.derive(holder)
