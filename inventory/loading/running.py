"""Running a load or an export, whoever asks for it."""

import hashlib
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from common import lanes
from common.errors import ConflictError
from common.history import stored_beside
from common.locks import lock_offices
from common.pages.downloads import download
from common.tables.writing import CONTENT_TYPES
from inventory.access import require_anywhere
from inventory.loading import findings, footprints
from inventory.loading.kinds import Exported, Kind, Load, Outcome, Report, Scope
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
    """Set up a load from `given`: `office`, `dry_run`, `skip_bad_rows`, options and answers."""
    if actor is not None:
        require_anywhere(actor, kind.load_role)
    options = read_options(kind.load_options, given)
    scope = Scope(actor, given.get("office") or "", options, kind.load_role)
    answers = read_answers(given, kind.own_questions)
    offices = list(scope.offices())
    answers.uses_bikram_sambat = not offices or any(o.regional.uses_bikram_sambat for o in offices)
    answers.currency = offices[0].currency if len({o.currency for o in offices}) == 1 else ""
    answers.time_zone = offices[0].time_zone if len({o.time_zone for o in offices}) == 1 else ""
    if record is None:
        record = FileImport(kind=kind.name, file_name=file_name[-255:])
        record.given = {"column": pairs(answers.columns), "word": pairs(answers.words)}
    flag = forms.BooleanField().to_python
    is_dry_run, skips = flag(given.get("dry_run")), flag(given.get("skip_bad_rows"))
    return Load(scope, content, file_name, is_dry_run, skips, answers, record)


@lanes.long_write()
def run(kind: Kind, load: Load) -> Report:
    """Check a file and, unless it is a dry run, save it.

    The check is slow, so it holds no lock. If anyone wrote meanwhile what the load rests on, the
    file is checked again under the offices' lock. So nothing is saved from stale records.
    """
    if load.is_dry_run:
        return _check(kind, load)
    offices, answers = list(load.scope.offices()), deepcopy(load.answers)
    with transaction.atomic():
        lock_offices(offices)
        marks = footprints.take_marks()
    try:
        report = _check_and_save(kind, load, offices, marks)
        if report is None:
            with transaction.atomic():
                lock_offices(offices)
                name = load.scope.office_name
                if name and offices:  # It may have been renamed.
                    name = Office.objects.get(pk=offices[0].pk).name
                load.scope, load.answers = replace(load.scope, office_name=name), answers
                report = _check_and_save(kind, load, offices, None)
    except IntegrityError as error:
        message = _("Someone changed these records meanwhile. Nothing was saved; load it again.")
        raise ConflictError(message) from error
    assert report
    if report.is_saved:
        load.record.upload.delete(save=False)
        FileImport.objects.filter(pk=load.record.pk).update(upload="")
        try:
            report.notes += kind.finish(load)
        finally:
            findings.keep(load.record, load.answers, report, [])
        file_loaded.send_robust(FileImport, offices=list(load.scope.offices()))
    return report


def _check(kind: Kind, load: Load) -> Report:
    assert kind.load
    report = kind.load(load)
    report.notes[:0] = load.answers.notes
    if load.is_dry_run or load.was_previewed:
        _pin_outcome(load, report)
    return report


def _pin_outcome(load: Load, report: Report) -> None:
    """Complete the preview's digest: the file, how it was read, and each value it would replace."""
    report.pin(hashlib.sha256(load.content).digest(), [report.counts[each] for each in Outcome])
    report.pin(sorted((key, each.answer) for key, each in load.answers.questions.items()))
    report.pin(sorted(report.notes), [row[:3] for row in report.bad_rows], report.moves)
    models: dict[Any, None] = dict.fromkeys(map(type, report.overwritten))
    for model in models:
        names = [field.attname for field in model.history.model.tracked_fields]
        records = [record for record in report.overwritten if type(record) is model]
        for stored, record in stored_beside(records, model._base_manager):
            values = ((name, getattr(stored, name), getattr(record, name)) for name in names)
            report.pin(stored.pk, [(name, old) for name, old, new in values if old != new])


def _check_and_save(
    kind: Kind, load: Load, offices: Sequence[Office], marks: footprints.Marks | None
) -> Report | None:
    """Return the report, or None if the offices' records have changed since `marks`."""
    _require_draft(load.record)
    report = _check(kind, load)
    report.is_stale = load.was_previewed is not None and not load.was_previewed(report)
    if report.is_stale or (report.bad_rows and not load.skips_bad_rows):
        return report
    load.progress(_("Saving"), 0, 0)
    with report.storing(), transaction.atomic():
        lock_offices(offices)
        if marks and footprints.has_changed(offices, marks, kind.rests_on):
            return None
        _require_draft(load.record)
        in_scope = offices or Office.objects.filter(name=load.scope.office_name)
        with footprints.recording(in_scope, report.overwritten) as footprint:
            report.write()
        report.is_saved = True
        _log(load, footprint)
    del report.write, report.storing, report.overwritten  # Frees the loader's records.
    return report


def _require_draft(record: FileImport) -> None:
    if record.pk and not FileImport.objects.filter(pk=record.pk, state=FileImport.State.DRAFT):
        raise ConflictError(_("This file has been loaded already."))


def _log(load: Load, footprint: footprints.Footprint) -> None:
    record, offices = load.record, load.scope.offices()
    record.state, record.saved_at = FileImport.State.SAVED, timezone.now()
    record.person, record.footprint = load.scope.actor, footprint
    record.office = record.office or (offices[0] if len(offices) == 1 else None)
    record.save()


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
    lanes.enter_if_reading(lanes.EXPORTS)
    extension = given.get("extension") or kind.formats[0]
    content = export(actor, kind, given).file(extension)
    return download(content, f"{kind.name}.{extension}", CONTENT_TYPES[extension])
