"""Writing many records in little time, since other writers wait for it.

Django's `bulk_create` and `bulk_update` spend most of theirs on building the statement.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import Any

from django.db import connection, connections, models

MOST_VALUES = 30_000  # In one statement. SQLite on Windows takes 32,766.


def _preparer(field: Any) -> Callable[[Any], Any]:
    """Give the function from a field's value to the database's. Most columns repeat a few."""
    prepare = partial(field.get_db_prep_save, connection=connections[connection.alias])
    is_varied = field.unique or isinstance(field, models.JSONField | models.FileField)
    return prepare if is_varied else lru_cache(20_000, typed=True)(prepare)


def insert_many(records: Sequence[Any]) -> None:
    """Insert new records of one model, and give each its key."""
    if not records:
        return
    meta, quote = records[0]._meta, connection.ops.quote_name
    fields = [field for field in meta.concrete_fields if field is not meta.pk]
    preparers = [(field.pre_save, _preparer(field)) for field in fields]
    head = f"INSERT INTO {quote(meta.db_table)} ({', '.join(quote(f.column) for f in fields)})"
    row, size = f"({', '.join(['%s'] * len(fields))})", min(500, MOST_VALUES // len(fields))
    for start in range(0, len(records), size):
        batch, values = records[start : start + size], []
        for record in batch:
            record._prepare_related_fields_for_save("insert_many")  # Takes a new parent's key.
            values += [prepare(read(record, True)) for read, prepare in preparers]
        with connection.cursor() as cursor:
            rows = ", ".join([row] * len(batch))
            cursor.execute(f"{head} VALUES {rows} RETURNING {quote(meta.pk.column)}", values)
            keys, alias = sorted(cursor.fetchall()), connection.alias
        for record, (key,) in zip(batch, keys, strict=True):
            record.pk, record._state.adding, record._state.db = key, False, alias


def update_many(records: Sequence[models.Model], fields: Iterable[str]) -> None:
    """Save these fields of stored records of one model."""
    if not records:
        return
    meta, quote = records[0]._meta, connection.ops.quote_name
    columns: list[Any] = [*map(meta.get_field, fields), meta.pk]
    *changes, key = (f"{quote(field.column)} = %s" for field in columns)
    preparers = [(field.attname, _preparer(field)) for field in columns]
    statement = f"UPDATE {quote(meta.db_table)} SET {', '.join(changes)} WHERE {key}"
    for start in range(0, len(records), 500):
        batch = records[start : start + 500]
        values = [[prepare(getattr(each, name)) for name, prepare in preparers] for each in batch]
        with connection.cursor() as cursor:
            cursor.executemany(statement, values)
