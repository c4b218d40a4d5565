"""Running a load or an export, whoever asks for it."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.http import HttpResponse
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.pages import download
from common.tables.writing import CONTENT_TYPES
from inventory.access import require_anywhere
from inventory.models import Person
from inventory.signals import file_loaded
from inventory.transfer.kinds import Exported, Kind, Load, Report, Scope
from inventory.transfer.options import read_answers


def read_options(form_class: type[forms.Form], given: Mapping[str, Any]) -> dict[str, Any]:
    form = form_class(given)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form.cleaned_data


def load_file(
    actor: Person | None, kind: Kind, content: bytes, file_name: str, given: Mapping[str, Any]
) -> Report:
    """`given` holds `office`, `dry_run`, `skip_bad_rows` and the kind's own options."""
    assert kind.load
    if actor is not None:
        require_anywhere(actor, kind.load_role)
    options = read_options(kind.load_options, given)
    flag = forms.BooleanField().to_python
    load = Load(
        Scope(actor, given.get("office") or "", options, kind.load_role),
        content,
        file_name,
        is_dry_run=flag(given.get("dry_run")),
        skips_bad_rows=flag(given.get("skip_bad_rows")),
        answers=read_answers(given),
    )
    try:
        report = kind.load(load)
    except IntegrityError as error:
        message = _("Someone changed these records meanwhile. Nothing was saved; load it again.")
        raise ConflictError(message) from error
    report.notes[:0] = load.answers.notes
    if report.is_saved:
        file_loaded.send(Kind, kind=kind.name)
    return report


def export(actor: Person | None, kind: Kind, given: Mapping[str, Any]) -> Exported:
    assert kind.export
    options = read_options(kind.export_options, given)
    return kind.export(Scope(actor, given.get("office") or "", options))


def export_response(actor: Person, kind: Kind, given: Mapping[str, Any]) -> HttpResponse:
    extension = given.get("extension") or kind.export_formats[0]
    content = export(actor, kind, given).file(extension)
    return download(content, f"{kind.name}.{extension}", CONTENT_TYPES[extension])
