"""Recording what a transaction changes, whichever code changes it, and taking that back.

Bulk writes send no signals, so the statements themselves are watched. Before the first one that
alters a table's rows, the database copies that table; the difference is the record.
"""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import connection
from django.db.models import AutoField, Max, Model, Q, QuerySet
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import BATCH_SIZE, name_of, save_many_as, update_many

# By model: `added` ranges of keys, `former` rows that were changed or deleted, and a `digest`.
Journal = dict[str, dict[str, Any]]
# Rows that the system makes by itself, such as an untouched task. They go with their subject.
by_products = list[Callable[[], QuerySet[Any]]]()
_WRITE = re.compile(r'\s*(INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')


def _is_history(model: Any) -> bool:
    return hasattr(model, "instance_type")


def _rows(model: Any) -> QuerySet[Any]:
    rows: QuerySet[Any] = model._base_manager.order_by()
    return rows


class _Watcher:
    def __init__(self, ignored: Iterable[type[Model]]) -> None:
        self.models = {
            model._meta.db_table: model
            for model in apps.get_models(include_auto_created=True)
            if not _is_history(model) and model._meta.app_label != "common" and model not in ignored
        }
        self.last_keys: dict[str, int] = {}
        self.copied: set[str] = set()

    def __call__(self, execute: Any, sql: str, *arguments: Any) -> Any:
        if (write := _WRITE.match(sql)) and (table := write[2]) in self.models:
            model = self.models[table]
            if table not in self.last_keys:
                if connection.vendor == "postgresql":  # As SQLite's write lock does.
                    _run(f'LOCK TABLE "{table}" IN SHARE ROW EXCLUSIVE MODE')
                self.last_keys[table] = _rows(model).aggregate(last=Max("pk"))["last"] or 0
            only_adds = write[1].startswith("INSERT") and " DO UPDATE " not in sql
            if table not in self.copied and not (only_adds and _counts_up(model)):
                self.copied.add(table)
                _run(
                    f'CREATE TEMPORARY TABLE "former_{table}" AS SELECT * FROM "{table}" '
                    f'WHERE "{model._meta.pk.column}" <= {self.last_keys[table]:d}'
                )
        return execute(sql, *arguments)

    def entry(self, table: str) -> dict[str, Any]:
        model, former = self.models[table], []
        key = model._meta.pk.column
        added = f'SELECT "{key}" FROM "{table}" WHERE "{key}" > {self.last_keys[table]:d}'
        if table in self.copied:
            added = f'SELECT "{key}" FROM "{table}" EXCEPT SELECT "{key}" FROM "former_{table}"'
            differing = f'SELECT * FROM "former_{table}" EXCEPT SELECT * FROM "{table}"'
            former = [_values(record) for record in _rows(model).raw(differing).iterator()]
        entry: dict[str, Any] = {"added": _ranges(key for (key,) in _run(added)), "former": former}
        if table in self.copied:
            _run(f'DROP TABLE "former_{table}"')
        return entry | {"digest": _digest(model, entry)}


def _counts_up(model: Any) -> bool:
    return isinstance(model._meta.pk, AutoField)


def _run(sql: str) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return list(cursor.fetchall()) if cursor.description else []


@contextmanager
def recording(*ignored: type[Model]) -> Iterator[Journal]:
    """Inside a transaction. The journal is filled when the block ends."""
    journal: Journal = {}
    watcher = _Watcher(ignored)
    with connection.execute_wrapper(watcher):
        yield journal
    for table in watcher.last_keys:
        if (entry := watcher.entry(table))["added"] or entry["former"]:
            journal[watcher.models[table]._meta.label] = entry


def _values(record: Model) -> dict[str, Any]:
    return {
        field.attname: None
        if field.value_from_object(record) is None
        else field.value_to_string(record)
        for field in record._meta.concrete_fields
    }


def _record(model: Any, values: dict[str, Any]) -> Any:
    fields = (field for field in model._meta.concrete_fields if field.attname in values)
    return model(**{f.attname: _parsed(f, values[f.attname]) for f in fields})


def _parsed(field: Any, text: Any) -> Any:
    return None if text is None else field.to_python(text)


def _ranges(keys: Iterable[int]) -> list[list[int]]:
    ranges: list[list[int]] = []
    for key in sorted(keys):
        if ranges and ranges[-1][1] == key - 1:
            ranges[-1][1] = key
        else:
            ranges.append([key, key])
    return ranges


def _among(ranges: list[list[int]], path: str = "pk") -> Iterator[Q]:
    """Conditions that together cover the ranges, each short enough for any database."""
    for start in range(0, len(ranges), 200):
        some = ranges[start : start + 200]
        parts = (Q(**{f"{path}__gte": first, f"{path}__lte": last}) for first, last in some)
        yield Q(*parts, _connector=Q.OR)


def _former_keys(model: Any, entry: dict[str, Any]) -> list[list[int]]:
    return _ranges(int(values[model._meta.pk.attname]) for values in entry["former"])


def _digest(model: Any, entry: dict[str, Any]) -> str:
    digest = hashlib.sha256()
    for condition in _among(_former_keys(model, entry) + entry["added"]):
        for row in _rows(model).filter(condition).order_by("pk").values_list().iterator(2000):
            digest.update(repr(row).encode())
    return digest.hexdigest()


def touched(journal: Journal, model: type[Model]) -> set[int]:
    """The keys of `model` whose rows, or the rows that point straight at them, are in `journal`."""
    keys: set[int] = set()
    for label, entry in journal.items():
        owner = apps.get_model(label)
        paths = [f.attname for f in owner._meta.concrete_fields if f.related_model is model]
        for path in ["pk"] if owner is model else paths:
            for condition in _among(_former_keys(owner, entry) + entry["added"]):
                keys |= set(_rows(owner).filter(condition).values_list(path, flat=True))
    return keys - {None}


def check_undo(journal: Journal) -> list[QuerySet[Any]]:
    """Refuse if anything rests on the change. Returns the by-products that would go with it."""
    spare = {rows.model: rows for rows in (select() for select in by_products)}
    leftovers = []
    for label, entry in journal.items():
        model = apps.get_model(label)
        for relation in model._meta.get_fields(include_hidden=True):
            other: Any = relation.related_model
            if relation.concrete or not other or relation.many_to_many or _is_history(other):
                continue
            for condition in _among(entry["added"], f"{relation.remote_field.name}__pk"):
                resting = _rows(other).filter(condition)
                for own in _among(journal.get(other._meta.label, {}).get("added", [])):
                    resting = resting.exclude(own)
                if other._meta.label in journal:  # The undo points these elsewhere again.
                    for own in _among(_former_keys(other, journal[other._meta.label])):
                        resting = resting.exclude(own)
                if other in spare:
                    leftovers.append(resting.filter(pk__in=spare[other].values("pk")))
                    resting = resting.exclude(pk__in=spare[other].values("pk"))
                if first := resting.first():
                    message = _(
                        "This can’t be undone, because a later %(kind)s rests on it: %(record)s."
                    )
                    facts = {"kind": name_of(other._meta), "record": first}
                    raise ConflictError(message % facts, code="in_use")
    for label, entry in journal.items():
        model = apps.get_model(label)
        if model not in spare and _digest(model, entry) != entry["digest"]:
            message = _("This can’t be undone, because its %(kind)s records were changed later.")
            raise ConflictError(message % {"kind": name_of(model._meta)}, code="changed")
    return leftovers


def undo(journal: Journal, actor: Model | None, reason: str) -> None:
    """Inside a transaction. What was added goes with its history; the rest gets a new entry."""
    for rows in check_undo(journal):
        rows.delete()
    models: dict[Any, dict[str, Any]] = {apps.get_model(k): entry for k, entry in journal.items()}
    for model, entry in models.items():
        # `delete` would fetch each row and write its history. Keys are checked at the commit.
        for condition in _among(entry["added"]):
            _rows(model).filter(condition)._raw_delete(connection.alias)
        if hasattr(model, "history"):
            for condition in _among(entry["added"], model._meta.pk.attname):
                model.history.filter(condition).delete()
    for model, entry in models.items():
        _restore(model, [_record(model, values) for values in entry["former"]], actor, reason)


def _restore(model: Any, records: list[Any], actor: Model | None, reason: str) -> None:
    present = set(_rows(model).values_list("pk", flat=True)) if records else set()
    _rows(model).bulk_create([each for each in records if each.pk not in present], BATCH_SIZE)
    fields = [field.name for field in model._meta.concrete_fields if not field.primary_key]
    if hasattr(model, "history"):
        save_many_as(records, actor, reason, fields=fields)
    else:
        update_many(records, fields)
