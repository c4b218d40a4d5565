"""A load's footprint: which records it added and changed, and where its rows lie in the history.

Keys only count up, and every write holds its office's lock. So whatever an office has past the
marks that were taken under that lock was written since.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, NotRequired, TypedDict

from django.apps import apps
from django.db import connection
from django.db.models import Exists, Max, Model, OuterRef, Q

from common.history import batches, stored_beside
from inventory.models import FileImport, Membership, Office

Ranges = list[list[int]]  # Of keys, each as its first and last.
Marks = dict[Any, int]  # The last key of each model.
# What version 0.1.0 could change, of the fields that keep no history and can't be worked out again.
_UNTRACKED_IN_0_1_0 = {"hours", "entered_at", "fingerprint", "key"}


class Entry(TypedDict):
    added: Ranges
    changed: NotRequired[Ranges]
    history: NotRequired[list[int]]  # The last history row before the load, and its own last.
    former: NotRequired[list[dict[str, Any]]]  # Overwritten values that the history lacks.


Footprint = dict[str, Entry]  # By the label of the model.


def _office_models() -> list[Any]:
    return [model for model in apps.get_models() if hasattr(model, "office_path")]


def take_marks() -> Marks:
    """Read the last key of every table that offices own, and of its history, in one query."""
    models = _office_models()
    models += [model.history.model for model in models if hasattr(model, "history")]
    quote = connection.ops.quote_name
    lasts = (
        f"(SELECT MAX({quote(model._meta.pk.column)}) FROM {quote(model._meta.db_table)})"
        for model in models
    )
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {', '.join(lasts)}")
        return {model: last or 0 for model, last in zip(models, cursor.fetchone(), strict=True)}


def _rows_between(model: Any, offices: Sequence[Office], before: Marks, after: Marks) -> Any:
    """Select the offices' rows between the marks, of a model or of a model's history."""
    if before[model] == after[model]:
        return model._base_manager.none()
    path = getattr(model, "instance_type", model).office_path
    owned = Q(**{f"{'id' if path == 'pk' else path}__in": [office.pk for office in offices]})
    return model._base_manager.filter(owned, pk__gt=before[model]).order_by()


def has_changed(offices: Sequence[Office], marks: Marks, labels: Sequence[str] = ()) -> bool:
    """Tell whether anyone has saved or deleted a record of these offices since the marks.

    With `labels`, only records of those apps and models count.
    """
    now = take_marks()
    histories = (model for model in marks if hasattr(model, "instance_type"))
    return any(
        _rows_between(model, offices, marks, now).exists()
        for model in histories
        if not labels or {model._meta.app_label, model.instance_type._meta.label} & {*labels}
    )


@contextmanager
def recording(offices: Iterable[Office], overwritten: Sequence[Model]) -> Iterator[Footprint]:
    """Record what the block writes in the locked offices. The footprint is filled when it ends.

    `overwritten` are the stored records that it will change, with their new values. `offices` is
    read afterwards, since a load may make its office.
    """
    footprint: Footprint = {}
    former, before = list(_values_without_history(overwritten)), take_marks()
    yield footprint
    after, offices = take_marks(), list(offices)
    for model in _office_models():
        if model in (Office, Membership, FileImport):
            continue
        added = _rows_between(model, offices, before, after)
        entry = Entry(added=_ranges(added, "pk"))
        if hasattr(model, "history"):
            history = model.history.model
            rows = _rows_between(history, offices, before, after)
            entry["changed"] = _ranges(rows.filter(id__lte=before[model]), "id")
            entry["history"] = [before[history], after[history]]
            entry["former"] = [values for owner, values in former if owner is model]
        if entry["added"] or entry.get("changed"):
            footprint[model._meta.label] = entry


def _values_without_history(records: Sequence[Any]) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Yield the stored values about to be lost: their field keeps no history, or their record."""
    for model in {type(record) for record in records}:
        fields, tracked = model._meta.concrete_fields, model.history.model.tracked_fields
        history = model.history.filter(id=OuterRef("pk"))
        rows = model._base_manager.annotate(has_history=Exists(history))
        if len(fields) == len(tracked):
            rows = rows.filter(has_history=False)
        for stored, record in stored_beside([e for e in records if type(e) is model], rows):
            lost = {
                field.attname: _text(field, stored)
                for field in fields
                if not (stored.has_history and field in tracked)
                and field.value_from_object(stored) != field.value_from_object(record)
            }
            if lost:
                yield model, lost | {"id": stored.pk}


def _text(field: Any, record: Model) -> Any:
    return None if field.value_from_object(record) is None else field.value_to_string(record)


def _ranges(rows: Any, name: str) -> Ranges:
    return _as_ranges(rows.order_by(name).values_list(name, flat=True).iterator())


def _as_ranges(sorted_keys: Iterable[int]) -> Ranges:
    ranges: Ranges = []
    for key in sorted_keys:
        if ranges and key - ranges[-1][1] <= 1:
            ranges[-1][1] = key
        else:
            ranges.append([key, key])
    return ranges


def keys_in(ranges: Ranges) -> Iterator[Sequence[int]]:
    """Yield the keys in batches that fit one query."""
    return batches([key for first, last in ranges for key in range(first, last + 1)])


def entries_of(record: FileImport) -> dict[Any, Entry]:
    """Read a load's footprint by model, also from the journal that version 0.1.0 kept."""
    entries = {}
    for label, entry in record.footprint.items():
        model = apps.get_model(label)
        is_journal = "digest" in entry
        entries[model] = _from_journal(model, entry, record.saved_at) if is_journal else entry
    return entries


def _from_journal(model: Any, entry: dict[str, Any], saved_at: datetime | None) -> Entry:
    """Convert a journal's entry, which holds whole former rows and no place in the history."""
    if not hasattr(model, "history"):
        return Entry(added=entry["added"])
    names = {field.attname for field in model.history.model.tracked_fields} | _UNTRACKED_IN_0_1_0
    former = [{name: row[name] for name in row.keys() & names} for row in entry["former"]]
    last = model.history.filter(history_date__lte=saved_at).aggregate(last=Max("history_id"))
    return Entry(
        added=entry["added"],
        changed=_as_ranges(sorted(int(row["id"]) for row in former)),
        history=[0, last["last"] or 0],
        former=former,
    )
