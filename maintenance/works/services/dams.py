"""Recording how full a dam is."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.history import delete_as, save_as
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person
from maintenance.models import Dam, DamFill
from maintenance.rules.dates import check_past
from maintenance.works.models.dams import DAM_KINDS


def _check_dam(countermeasure: Countermeasure) -> None:
    if countermeasure.kind not in DAM_KINDS:
        raise ValidationError({"countermeasure": _("This is not a sabo or check dam.")})


@transaction.atomic
def save_dam(actor: Person | None, dam: Dam) -> Dam:
    require(actor, Role.ENGINEER, dam.countermeasure.site.office)
    _check_dam(dam.countermeasure)
    return save_as(dam, actor)


@transaction.atomic
def record_fill(actor: Person | None, fill: DamFill) -> DamFill:
    office = fill.countermeasure.site.office
    require(actor, Role.INSPECTOR, office)
    _check_dam(fill.countermeasure)
    check_past(office, fill.date)
    fill.recorded_by = actor
    return save_as(fill, actor)


@transaction.atomic
def delete_fill(actor: Person | None, fill: DamFill) -> None:
    is_own = actor is not None and fill.recorded_by_id == actor.pk
    require(actor, Role.INSPECTOR if is_own else Role.ENGINEER, fill.countermeasure.site.office)
    delete_as(fill, actor)
