"""The part of a method's form that its site fills, and keeps in step with what is typed."""

import json
from typing import Any

from django.core.exceptions import BadRequest, ValidationError
from django.utils.translation import gettext as _

from design.calculations.filling.filling import Filling
from design.calculations.filling.paths import held
from design.calculations.form.lists import read_number
from design.calculations.form.texts import Fields, Texts, from_texts
from design.calculations.origins import Origin
from design.methods.frame import Method
from inventory.models import Site

SECTION = "bench-section"
TOE = "bench-toe"
SUPPLIED = "bench-supplied"  # What the site last gave, as JSON. Empty: it gives nothing.


def supplied_in(texts: Texts) -> dict[str, Any]:
    try:
        supplied = json.loads(texts.get(SUPPLIED) or "{}")
    except (ValueError, RecursionError):
        supplied = None
    if not isinstance(supplied, dict):
        raise BadRequest(_("The request was too large, or not understood."))
    return supplied


def texts_of(filling: Filling | None) -> Texts:
    """Give the texts from which `filling_for` finds a filling again."""
    place = filling and filling.place
    toe = place and place.toe_offset_m
    return {
        SUPPLIED: json.dumps(filling.values) if filling else "",
        SECTION: place.section["uuid"] if place else "",
        TOE: "" if toe is None else str(toe),
    }


def filling_for(
    site: Site, method: Method[Any, Any], texts: Texts, data: dict[str, Any]
) -> Filling:
    """Gather what the site gives now, for the section and the toe that the form names."""
    key = texts.get(SECTION, "")
    section = next((each for each in site.sections.all() if str(each.uuid) == key), None)
    if key and section is None:
        raise ValidationError({SECTION: _("This section was deleted. Choose another, or none.")})
    try:
        toe = read_number(texts[TOE]) if texts.get(TOE, "").strip() else None
        return Filling.of(site, method, section, toe, data, supplied_in(texts))
    except ValidationError as error:
        raise ValidationError({TOE: error.messages}) from error


def sources(
    fields: Fields, texts: Texts, filling: Filling | None, taken: list[Origin]
) -> dict[str, str]:
    """Name by path the site's record, or the earlier result, whose value a form still holds."""
    try:
        data = from_texts(fields, texts)
    except ValidationError:
        return {}
    found = filling.sources(data) if filling else {}
    return found | {path: each.name for each in taken for path in held(data, each.inputs)}
