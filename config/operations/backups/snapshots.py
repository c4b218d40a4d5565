"""Moving every row between the install's database and a SQLite file.

The tables are those of the migrations that a database has had, not of today's models. So a new
model needs nothing here, and a database can be saved before it is migrated.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler

from common.faults import fault_of

Database = Any  # A Django connection.
Model = Any

# They concern this running server. A session would also let a backup's reader sign in.
LEFT_OUT = ("axes.", "sessions.", "common.clock", "common.job", "common.receipt", "common.steprun")


def live() -> Database:
    return connections[DEFAULT_DB_ALIAS]


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    options = {"init_command": "PRAGMA journal_mode=DELETE; PRAGMA synchronous=OFF"}
    chosen = {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": options}
    with closing(ConnectionHandler({DEFAULT_DB_ALIAS: chosen})[DEFAULT_DB_ALIAS]) as database:
        yield database


@contextmanager
def _as_default(database: Database) -> Iterator[None]:
    """Make a connection the default one.

    For this thread only. A data migration then needs no care about which database it is in.
    """
    usual = live()
    connections[DEFAULT_DB_ALIAS] = database
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = usual


def _loader(database: Database) -> MigrationLoader:
    with _as_default(database):  # It finds its database by alias.
        return MigrationLoader(database)


def _applied(loader: MigrationLoader) -> list[tuple[str, str]]:
    """Return the latest migration of each app that the database has had."""
    applied = {key for key in loader.applied_migrations if key in loader.graph.nodes}
    return [
        key
        for key in sorted(applied)
        if not any(
            child.key in applied and child.key[0] == key[0]
            for child in loader.graph.node_map[key].children
        )
    ]


def unknown_migrations(database: Database) -> list[str]:
    loader = _loader(database)
    known = set(loader.disk_migrations)
    known |= {key for each in loader.disk_migrations.values() for key in each.replaces}
    return [".".join(key) for key in sorted(loader.applied_migrations.keys() - known)]


def tables_of(database: Database) -> list[Model]:
    loader = _loader(database)
    applied = _applied(loader)
    is_current = applied == loader.graph.leaf_nodes()  # Then today's models are the same, and made.
    registry = apps if is_current else loader.project_state(applied).apps
    found = registry.get_models(include_auto_created=True)
    return [model for model in found if model._meta.managed and not model._meta.proxy]


def is_left_out(model: Model) -> bool:
    label = model._meta.label_lower
    return label in LEFT_OUT or label.partition(".")[0] + "." in LEFT_OUT


def migrate(snapshot: Database) -> None:
    with _as_default(snapshot):
        executor = MigrationExecutor(snapshot)
        if executor.migration_plan(latest := executor.loader.graph.leaf_nodes()):
            executor.migrate(latest)


def _create(tables: list[Model], source: Database, snapshot: Database) -> None:
    """Create a snapshot's tables.

    As the source's migrations would leave it, but many times quicker than running them.
    """
    applied = list(_loader(source).applied_migrations)
    with _as_default(snapshot):
        with snapshot.schema_editor() as editor:
            for model in tables:
                if not model._meta.auto_created:  # Those come with the model that has the field.
                    editor.create_model(model)
        recorder = MigrationRecorder(snapshot)
        for app, name in applied:
            recorder.record_applied(app, name)


class DamagedError(Exception):
    """A database does not hold together."""


def check(snapshot: Database, *, with_indexes: bool) -> None:
    """Read every page of a snapshot. A restore builds its own indexes, so it need not mind them."""
    try:
        with snapshot.cursor() as cursor:
            pragma = "integrity_check" if with_indexes else "quick_check"
            (finding,) = cursor.execute(f"PRAGMA {pragma}(1)").fetchone()
            if finding == "ok" and (row := cursor.execute("PRAGMA foreign_key_check").fetchone()):
                finding = f"row {row[1]} of {row[0]} names a row that is missing"
    except (DatabaseError, sqlite3.Error) as error:
        if (fault := fault_of(error)) and fault.code != "database_damaged":
            raise
        finding = str(error)
    if finding != "ok":
        raise DamagedError(finding)


def copy_pages(path: Path) -> None:
    source = live()
    assert not source.in_atomic_block  # SQLite would wait for its own lock for ever.
    source.ensure_connection()
    path.touch(mode=0o600)
    with closing(sqlite3.connect(path)) as copy, source.wrap_database_errors:
        source.connection.backup(copy)


def take(path: Path) -> None:
    """Write the database as it is at one moment, while people go on working, and check it."""
    source = live()
    if source.vendor == "sqlite":
        copy_pages(path)
        with opened(path) as snapshot:
            check(snapshot, with_indexes=True)
            with snapshot.cursor() as cursor:
                cursor.execute("PRAGMA secure_delete=ON")
                for model in filter(is_left_out, tables_of(snapshot)):
                    cursor.execute(f"DELETE FROM {snapshot.ops.quote_name(model._meta.db_table)}")
        return
    with opened(path) as snapshot:
        tables = tables_of(source)
        _create(tables, source, snapshot)
        with transaction.atomic(durable=True):
            with source.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            with _as_default(snapshot), transaction.atomic():
                _replace(tables, source, snapshot)
        check(snapshot, with_indexes=True)


def put_back(snapshot: Database) -> None:
    """Replace every row of the install's database, or none. Both have the same migrations."""
    tables = tables_of(snapshot)
    with transaction.atomic():
        _replace(tables, snapshot, live())


def put_over(snapshot: Database, staying: list[models.Model]) -> None:
    """Replace a database that is in use, and may be damaged, but for the rows of `staying`."""
    tables, target = tables_of(snapshot), live()
    with _as_default(snapshot), transaction.atomic():
        for row in staying:
            for key in row._meta.concrete_fields:
                parent: Any = key.related_model
                if parent and not parent._base_manager.filter(pk=key.value_from_object(row)):
                    setattr(row, key.name, None)
            row.save()
        _skip_deleted_keys(tables, snapshot)
    if target.vendor == "sqlite":  # Page for page, since a damaged table can't be emptied.
        with target.wrap_database_errors:
            snapshot.connection.backup(target.connection)
    else:
        with transaction.atomic():
            _replace(tables, snapshot, target, whole=True)


def rows(model: Model, fields: list[Any], source: Database) -> Iterator[Any]:
    query = model._base_manager.order_by().values_list(*(each.attname for each in fields)).query
    found: Iterator[Any] = query.get_compiler(connection=source).results_iter(chunked_fetch=True)
    return found


def _replace(
    tables: list[Model], source: Database, target: Database, *, whole: bool = False
) -> None:
    """Replace the target with the source.

    Inside a transaction of `target`, whose foreign keys are checked when it ends.
    """
    names = [model._meta.db_table for model in tables]
    with target.cursor() as cursor:
        for statement in target.ops.sql_flush(no_style(), names):
            cursor.execute(statement)
        for model in tables:
            if whole or not is_left_out(model):
                _copy(model, source, target)
        for statement in target.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)
        _skip_deleted_keys(tables, target)
        cursor.execute("ANALYZE")


def _skip_deleted_keys(tables: list[Model], target: Database) -> None:
    """Count on from the history's last key, or a new record would get a deleted one's history."""
    names = {model._meta.db_table for model in tables}
    for model in tables:
        table = model._meta.db_table
        history = f"{model._meta.app_label}_historical{model._meta.model_name}"
        if history not in names:
            continue
        keys = f'SELECT id FROM "{table}" UNION ALL SELECT id FROM "{history}"'
        last = f"(SELECT MAX(id) FROM ({keys}) AS used)"
        with target.cursor() as cursor:
            if target.vendor == "postgresql":
                cursor.execute(f"SELECT setval(pg_get_serial_sequence(%s, 'id'), {last})", [table])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute(
                    f"INSERT INTO sqlite_sequence VALUES (%s, IFNULL({last}, 0))", [table]
                )


def _copy(model: Model, source: Database, target: Database) -> None:
    """Copy a table's rows.

    Not through `save` or `bulk_create`, which would stamp rows with the present time.
    """
    fields = [field for field in model._meta.local_concrete_fields if not field.generated]
    values = (
        [field.get_db_prep_save(value, target) for field, value in zip(fields, row, strict=True)]
        for row in rows(model, fields, source)
    )
    quote = target.ops.quote_name
    place = f"{quote(model._meta.db_table)} ({', '.join(quote(each.column) for each in fields)})"
    with target.cursor() as cursor, target.wrap_database_errors:
        if target.vendor == "postgresql":
            # FREEZE lets counts use an index alone at once, with no wait for a vacuum.
            with cursor.copy(f"COPY {place} FROM STDIN (FREEZE)") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {place} VALUES ({marks})", values)
