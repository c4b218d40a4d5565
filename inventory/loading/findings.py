"""What a reading of a file found, as the JSON that the import page and the API show."""

import json
from collections import defaultdict
from dataclasses import asdict
from typing import Any

from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from common.tables.questions import Answers
from common.tables.writing import Cell, Export, typed_cell, workbook_of
from inventory.loading.kinds import MOST_SHOWN, Outcome, Report
from inventory.models import FileImport


def keep(record: FileImport, answers: Answers, report: Report | None, refusal: list[str]) -> None:
    """Store what a reading found. `report` is None where a question or a refusal stopped it."""
    row = FileImport.objects.filter(pk=record.pk, state=record.state)
    if not row.exists():  # It was loaded or discarded while this check ran.
        return
    record.findings = {
        "layout": answers.layout,
        "questions": [asdict(question) for question in answers.questions.values()],
        "headings": [asdict(heading) for heading in answers.headings],
        "words": [asdict(word) for word in answers.unknown_words.values()],
        "refusal": refusal,
        "report": report and report_data(report),
    }
    record.summary = report.summary() if report else ""
    record.bad_rows.delete(save=False)
    if report and report.bad_rows:
        content = json.dumps({"headings": report.source_headings, "rows": report.bad_rows})
        record.bad_rows.save(f"{record.uuid}-bad.json", ContentFile(content.encode()), save=False)
    fields = ("findings", "summary", "given")
    row.update(
        bad_rows=record.bad_rows.name or "", **{name: getattr(record, name) for name in fields}
    )


def report_data(report: Report) -> dict[str, Any]:
    return {
        "counts": {outcome.value: report.counts[outcome] for outcome in Outcome}
        | {"bad": len(report.bad_rows)},
        "notes": report.notes[:MOST_SHOWN],
        "warnings": report.warnings[:MOST_SHOWN],
        "bad_rows": [row._asdict() for row in report.bad_rows[:MOST_SHOWN]],
        "rows": [asdict(row) for row in report.rows],
        "points": report.points,
        "line": report.line,
        "left_out": report.left_out,
        "moves": [move._asdict() for move in report.moves[: MOST_SHOWN * 10]],
        "move_count": len(report.moves),
        "digest": report.digest,
    }


def is_shown(record: FileImport, digest: str, report: Report) -> bool:
    """Tell whether `report` is the preview with this digest, or else the one that is stored.

    A preview of version 0.1.0 has no digest, so what it showed is compared.
    """
    shown = record.findings.get("report") or {}
    if digest := digest or shown.get("digest", ""):
        return report.digest == digest
    fresh = json.loads(json.dumps(report_data(report)))
    return bool(shown) and all(fresh.get(key) == value for key, value in shown.items())


def bad_rows_workbook(record: FileImport) -> bytes:
    """Write the bad rows as typed, each with its cause, to be mended and loaded by themselves."""
    with record.bad_rows.open("rb") as file:
        kept = json.load(file)
    sheets: dict[str, list[list[Cell]]] = defaultdict(list)
    for number, causes, sheet, source in kept["rows"]:
        sheets[sheet].append([number, " ".join(causes), *map(typed_cell, source)])
    first = [_("Row in the file"), _("What is wrong")]
    return workbook_of(
        Export(name or record.kind, first + kept["headings"].get(name, []), rows)
        for name, rows in sheets.items()
    )
