"""Monitoring points, and their readings from the pages, the phone, the API or a table."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import BATCH_SIZE, delete_as, save_as
from common.locks import lock_row
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from maintenance.models import MaintenanceRules, Point, Reading
from maintenance.monitoring import follow_ups, series
from maintenance.monitoring.measures import UNITS, Measure, parse_unit
from maintenance.rules.dates import check_past


@transaction.atomic
def save_point(actor: Person | None, point: Point) -> Point:
    require(actor, Role.ENGINEER, point.office)
    lock_row(point.office)
    point.clean_fields(exclude=["latest"])
    usual = next(iter(UNITS[point.measure]))
    point.unit = parse_unit(point.measure, point.unit or usual)
    if point.pk:
        stored = Point.objects.get(pk=point.pk)
        point.latest_id = stored.latest_id
        if point.site_id != stored.site_id:
            raise ValidationError({"site": _("A point stays at its site.")})
        if point.measure != stored.measure and stored.latest_id:
            raise ValidationError({"measure": _("It has readings. Add another point instead.")})
    if point.site.points.filter(name__iexact=point.name).exclude(pk=point.pk).exists():
        raise ValidationError({"name": _("This site has a point of that name.")})
    low, high = point.lower_limit, point.upper_limit
    if low is not None and high is not None and low >= high:
        raise ValidationError({"lower_limit": _("This must be below the upper limit.")})
    save_as(point, actor)
    restate(point)
    return point


@transaction.atomic
def delete_point(actor: Person | None, point: Point) -> None:
    require(actor, Role.ENGINEER, point.office)
    try:
        delete_as(point, actor)
    except ProtectedError as error:
        message = _("%(point)s has readings. Mark it as out of use instead.")
        raise ValidationError(message % {"point": point}) from error


def prepare_reading(reading: Reading) -> None:
    """All that is checked with no query, for a form, the API or a loaded row."""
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
def save_reading(actor: Person | None, reading: Reading) -> Reading:
    point = reading.point
    role = role_to_change(actor, reading) if reading.pk else Role.INSPECTOR
    require(actor, role, point.office)
    lock_row(point.office)
    point.refresh_from_db()
    was_alarmed = set()
    if reading.pk is None:
        reading.read_by = actor
        if Reading.objects.filter(uuid=reading.uuid).exists():
            raise ConflictError(_("This reading has just arrived. Send it again to see it."))
    elif stored := point.readings.filter(pk=reading.pk).first():
        was_alarmed = {stored.date} if stored.alarm else set()
    else:
        raise ValidationError({"point": _("A reading stays with its point.")})
    prepare_reading(reading)
    before = point.readings.filter(date__lte=reading.date).exclude(pk=reading.pk).reverse()
    last = next(
        (each for each in before.iterator(50) if each.local_time <= reading.local_time), None
    )
    series.query_slip(point, reading, last, MaintenanceRules.of(point.office).slip_factor)
    reading.alarm = ""
    save_as(reading, actor)
    restate(point, was_alarmed)
    reading.refresh_from_db(fields=["total", "rate", "alarm"])
    return reading


@transaction.atomic
def delete_reading(actor: Person | None, reading: Reading) -> None:
    point = reading.point
    require(actor, role_to_change(actor, reading), point.office)
    lock_row(point.office)
    delete_as(reading, actor)
    restate(point, [reading.date] if reading.alarm else [])


def restate(point: Point, was_alarmed: Collection[date] = ()) -> None:
    """Work the series out afresh, raise its latest new alarm, and withdraw those that are gone.

    `was_alarmed` holds the days of alarms whose readings have just been changed or deleted.
    """
    readings = list(point.readings.all())
    before = {each.pk: (each.total, each.rate, each.alarm) for each in readings}
    alarmed_days = {each.date for each in readings if each.alarm}.union(was_alarmed)
    series.work_out(point, readings)
    changed = [each for each in readings if before[each.pk] != (each.total, each.rate, each.alarm)]
    Reading.objects.bulk_update(changed, ["total", "rate", "alarm"], batch_size=BATCH_SIZE)
    point.latest = readings[-1] if readings else None
    Point.objects.filter(pk=point.pk).update(latest=point.latest)
    follow_ups.withdraw_alarms(point, alarmed_days - {each.date for each in readings if each.alarm})
    new = [each for each in changed if each.alarm and not before[each.pk][2]]
    if new and point.is_active:
        follow_ups.after_alarm(point, new[-1])
