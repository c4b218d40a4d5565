"""Taking turns: behind a row, or behind a name where there is no row."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import Model


def _key(names: tuple[object, ...]) -> int:
    return int.from_bytes(hashlib.sha256(" ".join(map(str, names)).encode()).digest()[:7])


@contextmanager
def in_turn(*names: object) -> Iterator[None]:
    """A transaction that waits for any other with these names. On SQLite every one does."""
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_key(names)])
        yield


@contextmanager
def one_process(*names: object) -> Iterator[None]:
    """For long work of many transactions, which the web processes on PostgreSQL all begin."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SET lock_timeout = 0")
        cursor.execute("SELECT pg_advisory_lock(%s)", [_key(names)])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_key(names)])
            cursor.execute("RESET lock_timeout")


def lock_row(record: Model) -> None:
    """Hold it until the transaction ends. Others wait to lock it, but may still refer to it."""
    rows = type(record)._base_manager.filter(pk=record.pk)
    list(rows.select_for_update(no_key=True).order_by().values("pk"))
