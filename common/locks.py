"""Locks, and the version token that detects a stale edit.

Every write locks its office's row first, and holds it until the transaction ends. Its road, site
and record follow, so two writes never wait for each other in a circle. On SQLite any transaction
holds the whole database, and these locks add nothing.
"""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, reduce
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, transaction
from django.db.models import Max, Model
from django.utils import functional
from django.utils.translation import gettext as _

from common.errors import ConflictError


def _key(names: tuple[object, ...]) -> int:
    return int.from_bytes(hashlib.sha256(" ".join(map(str, names)).encode()).digest()[:7])


@contextmanager
def advisory_lock(*names: object) -> Iterator[None]:
    """Open a transaction that waits for any other with these names, where no row can be locked."""
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_key(names)])
        yield


@contextmanager
def session_lock(*names: object) -> Iterator[None]:
    """Hold a lock across many transactions, for long work that every web process begins."""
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


def office_of(record: Any) -> Any:
    """Follow a record's `office_path` to the office that owns it. None if no office does."""
    path = getattr(record, "office_path", None)
    return record if path == "pk" else path and reduce(getattr, path.split("__"), record)


def lock_offices(offices: Iterable[Model]) -> None:
    """Lock offices against other writers, in the order of their keys, inside a transaction."""
    if connection.features.has_select_for_update and (offices := list(offices)):
        rows = type(offices[0])._base_manager.filter(pk__in=[office.pk for office in offices])
        list(rows.select_for_update(no_key=True).order_by("pk").values("pk"))


@contextmanager
def office_lock(office: Model) -> Iterator[None]:
    """Open a transaction that holds an office's lock, for a write to many of its records."""
    with transaction.atomic():
        lock_offices([office])
        yield


def lock(record: Model, version: str | None = None, stale: str = "") -> None:
    """Lock a record's office and then the record, and reload it in place, inside a transaction.

    Whatever the caller had set on a stored record is dropped. A new one keeps its values, and
    reads its parents again. With `version`, refuse a record that was changed since, with
    the sentence `stale` if there is one.
    """
    try:
        if office := office_of(record):
            lock_offices([office])
        if record.pk is None:
            _forget_parents(record)
            office_of(record)  # Raises if a parent was deleted while this waited for the lock.
        else:
            rows = type(record)._base_manager.select_for_update(no_key=True)
            record.refresh_from_db(from_queryset=rows)
    except ObjectDoesNotExist as error:
        raise ConflictError(_("Someone has deleted this record."), code="stale") from error
    for name in list(vars(record)):
        if isinstance(
            getattr(type(record), name, None), cached_property | functional.cached_property
        ):
            delattr(record, name)
    if version is not None and version != version_of(record):
        raise ConflictError(
            stale
            or _(
                "Someone else changed this while you were editing, so nothing was "
                "saved. Look at their change in another tab; saving again replaces it."
            ),
            code="stale",
        )


def _forget_parents(record: Model) -> None:
    for field in record._meta.concrete_fields:
        parent: Any = field
        if field.is_relation and parent.is_cached(record) and getattr(record, field.attname):
            parent.delete_cached_value(record)


def version_of(record: Any) -> str:
    """Return the token that differs after every save of a record that keeps a history."""
    if getattr(record, "pk", None) is None or not hasattr(record, "history"):
        return ""
    return str(record.history.aggregate(last=Max("history_id"))["last"])
