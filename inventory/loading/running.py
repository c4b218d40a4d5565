"""Running a load or an export, whoever asks for it."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.pages.downloads import download
from common.tables.writing import CONTENT_TYPES
from inventory.access import require_anywhere
from inventory.loading import findings
from inventory.loading.kinds import Exported, Kind, Load, Report, Scope
from inventory.loading.options import pairs, read_answers
from inventory.models import FileImport, Office, Person
from inventory.signals import file_loaded


def read_options(form_class: type[forms.Form], given: Mapping[str, Any]) -> dict[str, Any]:
    form = form_class(given)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form.cleaned_data


def prepare(
    actor: Person | None,
    kind: Kind,
    content: bytes,
    file_name: str,
    given: Mapping[str, Any],
    record: FileImport | None = None,
) -> Load:
    """`given` holds `office`, `dry_run`, `skip_bad_rows`, the kind's own options, and answers."""
    if actor is not None:
        require_anywhere(actor, kind.load_role)
    options = read_options(kind.load_options, given)
    scope = Scope(actor, given.get("office") or "", options, kind.load_role)
    answers = read_answers(given, kind.questions)
    offices = Office.objects.visible_to(actor, kind.load_role)
    offices = offices.filter(name__iexact=scope.office_name) if scope.office_name else offices
    answers.uses_bikram_sambat = not offices or any(o.regional.uses_bikram_sambat for o in offices)
    answers.currency = offices[0].currency if len({o.currency for o in offices}) == 1 else ""
    if record is None:
        record = FileImport(kind=kind.name, file_name=file_name[-255:])
        record.given = {"column": pairs(answers.columns), "word": pairs(answers.words)}
    flag = forms.BooleanField().to_python
    is_dry_run, skips = flag(given.get("dry_run")), flag(given.get("skip_bad_rows"))
    return Load(scope, content, file_name, is_dry_run, skips, answers, record)


def run(kind: Kind, load: Load) -> Report:
    assert kind.load
    try:
        report = kind.load(load)
    except IntegrityError as error:
        message = _("Someone changed these records meanwhile. Nothing was saved; load it again.")
        raise ConflictError(message) from error
    report.notes[:0] = load.answers.notes
    if report.is_saved:
        if load.record.is_draft:  # It wrote without `Load.saving`, so it can't be undone.
            load.log()
        load.record.upload.delete()
        findings.keep(load.record, load.answers, report, [])
        file_loaded.send(Kind, kind=kind.name)
    return report


def load_file(
    actor: Person | None, kind: Kind, content: bytes, file_name: str, given: Mapping[str, Any]
) -> Report:
    return run(kind, prepare(actor, kind, content, file_name, given))


def bad_rows_response(record: FileImport) -> HttpResponse:
    if not record.bad_rows:
        raise Http404
    content = findings.bad_rows_workbook(record)
    return download(content, f"{record.kind}-bad-rows.xlsx", CONTENT_TYPES["xlsx"])


def export(actor: Person | None, kind: Kind, given: Mapping[str, Any]) -> Exported:
    assert kind.export
    options = read_options(kind.export_options, given)
    return kind.export(Scope(actor, given.get("office") or "", options))


def export_response(actor: Person, kind: Kind, given: Mapping[str, Any]) -> HttpResponse:
    extension = given.get("extension") or kind.formats[0]
    content = export(actor, kind, given).file(extension)
    return download(content, f"{kind.name}.{extension}", CONTENT_TYPES[extension])
