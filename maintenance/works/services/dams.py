"""Recording how full a dam is."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from inventory import writing
from inventory.choices import Role
from inventory.models import Countermeasure, Person
from inventory.writing import NO_CHANGES, Changes, editing, lock_as
from maintenance.models import Dam, DamFill
from maintenance.rules.dates import check_past
from maintenance.works.models.dams import DAM_KINDS


def _check_dam(countermeasure: Countermeasure) -> None:
    if countermeasure.kind not in DAM_KINDS:
        raise ValidationError({"countermeasure": _("This is not a sabo or check dam.")})


@transaction.atomic
def save_dam(actor: Person | None, countermeasure: Countermeasure, changes: Changes) -> Dam:
    """Set a dam's capacity and distance from the road."""
    lock_as(actor, countermeasure, Role.ENGINEER)
    _check_dam(countermeasure)
    return writing.save(actor, Dam.of(countermeasure), Role.ENGINEER, changes)


def record_fill(actor: Person | None, fill: DamFill, changes: Changes = NO_CHANGES) -> DamFill:
    with editing(actor, fill, Role.INSPECTOR, changes):
        _check_dam(fill.countermeasure)
        check_past(fill.countermeasure.site.office, fill.date)
        fill.recorded_by = actor
    return fill


def delete_fill(actor: Person | None, fill: DamFill) -> None:
    is_own = actor is not None and fill.recorded_by_id == actor.pk
    writing.delete(actor, fill, Role.INSPECTOR if is_own else Role.ENGINEER)
