"""Naming, changing and deleting an office's soils."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.wiring import wiring
from inventory import writing
from inventory.choices import Role
from inventory.ground.models import SOIL_VALUES, Borehole, Section, Soil, Source
from inventory.ground.soil_table import TABLE
from inventory.models import Office, Person
from inventory.writing import NO_CHANGES, Changes, editing

# Changes that are no fields. Each fills the values that are empty, the first that can.
SPT_RULES = {"spt_of_sand": "friction_angle_deg", "spt_of_clay": "cohesion_kpa"}
ESTIMATES = (*SPT_RULES, "table_row")


def save_soil(actor: Person | None, soil: Soil, changes: Changes = NO_CHANGES) -> Soil:
    fields = {name: value for name, value in changes.items() if name not in ESTIMATES}
    with editing(actor, soil, Role.ENGINEER, fields):
        for key, name in SPT_RULES.items():
            if changes.get(key) is not None:
                _fill(soil, key, {name: _from_spt(key, changes[key])}, Source.SPT)
        if key := changes.get("table_row", ""):
            _fill(soil, "table_row", TABLE[key].values, Source.TABLE)
            soil.name = soil.name or _name_of(key)
        for name, source in SOIL_VALUES.items():
            if getattr(soil, name) is None:
                setattr(soil, source, "")
            elif not getattr(soil, source):
                raise ValidationError({source: _("Say where this value came from.")})
        if soil.office.soils.filter(name__iexact=soil.name).exclude(pk=soil.pk).exists():
            raise ValidationError({"name": _("The office has a soil of this name.")})
    return soil


def _name_of(table_row: str) -> str:
    return str(TABLE[table_row].name)


def _from_spt(key: str, blows: float) -> float:
    try:
        return round(float(wiring().FROM_SPT[SPT_RULES[key]](blows)), 1)
    except ValueError as error:
        raise ValidationError({key: _("The guide’s rule does not hold for this N.")}) from error


def _fill(soil: Soil, key: str, values: Mapping[str, float], source: Source) -> None:
    empty = [name for name in values if getattr(soil, name) is None]
    if not empty:
        raise ValidationError({key: _("First empty the values that this is to replace.")})
    for name in empty:
        setattr(soil, name, values[name])
        setattr(soil, SOIL_VALUES[name], source.value)


def soil_from_table(actor: Person | None, office: Office, table_row: str) -> Soil:
    """Return the office's soil that is named after a row of the table, and add it if need be."""
    named = office.soils.filter(name__iexact=_name_of(table_row)).first()
    return named or save_soil(actor, Soil(office=office), {"table_row": table_row})


def uses_of(soil: Soil) -> list[Any]:
    """List the sections and boreholes that have a layer of this soil."""
    lookup = {"site__road__office": soil.office_id, "layers__icontains": str(soil.uuid)}
    return [
        record
        for rows in (Section.objects, Borehole.objects)
        for record in rows.filter(**lookup).select_related("site")
    ]


@transaction.atomic
def delete_soil(actor: Person | None, soil: Soil) -> None:
    writing.lock_as(actor, soil, Role.ENGINEER)
    if uses := uses_of(soil):
        message = _("%(soil)s is a layer of “%(record)s” at %(site)s. Change that first.")
        raise ValidationError(message % {"soil": soil, "record": uses[0], "site": uses[0].site})
    writing.delete(actor, soil, Role.ENGINEER)
