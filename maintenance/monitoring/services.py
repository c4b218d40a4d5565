"""Monitoring points, and their readings from the pages, the phone, the API or a table."""

from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import NO_CHANGES, Changes, editing
from maintenance.models import MaintenanceRules, Point, Reading
from maintenance.monitoring import series
from maintenance.monitoring.measures import UNITS, Measure, convert, parse_unit
from maintenance.monitoring.restating import restate
from maintenance.rules.dates import check_past

LIMITS = ["upper_limit", "lower_limit", "rate_limit"]


@transaction.atomic
def save_point(actor: Person | None, point: Point, changes: Changes = NO_CHANGES) -> Point:
    """Add or change a point, and try its limits on the readings that it has."""
    with editing(actor, point, Role.ENGINEER, changes) as stored:
        point.clean_fields(exclude=["latest"])
        point.unit = parse_unit(point.measure, point.unit or UNITS[point.measure][0])
        if stored and point.site_id != stored.site_id:
            raise ValidationError({"site": _("A point stays at its site.")})
        if stored and stored.latest_id and point.measure != stored.measure:
            raise ValidationError({"measure": _("It has readings. Add another point instead.")})
        if point.site.points.filter(name__iexact=point.name).exclude(pk=point.pk).exists():
            raise ValidationError({"name": _("This site has a point of that name.")})
        if stored and stored.measure == point.measure:
            _convert_limits(point, stored)
        low, high = point.lower_limit, point.upper_limit
        if low is not None and high is not None and low >= high:
            raise ValidationError({"lower_limit": _("This must be below the upper limit.")})
    if stored and any(getattr(point, name) != getattr(stored, name) for name in ["unit", *LIMITS]):
        restate(point)
    return point


def _convert_limits(point: Point, stored: Point) -> None:
    """Keep the size of each limit in a new unit, unless it was changed along with the unit."""
    for name in LIMITS:
        limit = getattr(point, name)
        if point.unit != stored.unit and limit is not None and limit == getattr(stored, name):
            setattr(point, name, convert(limit, stored.unit, point.unit))


def delete_point(actor: Person | None, point: Point) -> None:
    in_use = _("%(point)s has readings. Mark it as out of use instead.") % {"point": point}
    writing.delete(actor, point, Role.ENGINEER, in_use)


def prepare_reading(reading: Reading) -> None:
    """Check a reading and settle its unit, with no query, so that a load can do many."""
    point = reading.point
    reading.unit = parse_unit(point.measure, reading.unit or point.unit)
    reading.clean_fields(exclude=["point", "read_by"])
    check_past(point.office, reading.date, reading.time)
    if reading.value < 0 and point.measure == Measure.DRAIN_DISCHARGE:
        raise ValidationError({"value": _("A discharge is never below zero.")})
    series.in_unit_of(point, reading)


def role_to_change(actor: Person | None, reading: Reading) -> Role:
    is_own = actor is not None and reading.read_by_id == actor.pk
    return Role.INSPECTOR if is_own else Role.ENGINEER


@transaction.atomic
def save_reading(actor: Person | None, reading: Reading, changes: Changes = NO_CHANGES) -> Reading:
    """Add or correct a reading, and work its point's series out again."""
    role = partial(role_to_change, actor) if reading.pk else Role.INSPECTOR
    with editing(actor, reading, role, changes) as stored:
        point = reading.point
        if stored is None:
            reading.read_by = actor
        elif stored.point_id != point.pk:
            raise ValidationError({"point": _("A reading stays with its point.")})
        prepare_reading(reading)
        before = point.readings.filter(date__lte=reading.date).exclude(pk=reading.pk).reverse()
        last = next(
            (each for each in before.iterator(50) if each.local_time <= reading.local_time), None
        )
        series.query_slip(point, reading, last, MaintenanceRules.of(point.office).slip_factor)
        reading.alarm = ""
    moments = [each.local_time for each in (reading, stored) if each]
    restate(point, [stored.date] if stored and stored.alarm else [], moments)
    reading.refresh_from_db(fields=["total", "rate", "alarm"])
    return reading


@transaction.atomic
def delete_reading(actor: Person | None, reading: Reading) -> None:
    writing.delete(actor, reading, partial(role_to_change, actor))
    restate(reading.point, [reading.date] if reading.alarm else [], [reading.local_time])
