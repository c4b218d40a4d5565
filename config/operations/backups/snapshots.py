"""Moving every row between the install's database and a SQLite file.

The tables are those of the migrations that a database has had, not of today's models. So a new
model needs nothing here, and a database can be saved before it is migrated.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler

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
    found = loader.project_state(_applied(loader)).apps.get_models(include_auto_created=True)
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


def take(path: Path) -> None:
    """Write the database as it is at one moment, while people go on working."""
    source = live()
    assert not source.in_atomic_block  # SQLite would wait for its own lock for ever.
    if source.vendor == "sqlite":
        source.ensure_connection()
        with closing(sqlite3.connect(path)) as copy:
            source.connection.backup(copy)
        with opened(path) as snapshot, snapshot.cursor() as cursor:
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


def put_back(snapshot: Database) -> None:
    """Replace every row of the install's database, or none. Both have the same migrations."""
    tables = tables_of(snapshot)
    with transaction.atomic():
        _replace(tables, snapshot, live())


def file_names(snapshot: Database) -> list[str]:
    names = {
        name
        for model in tables_of(snapshot)
        for field in model._meta.local_concrete_fields
        if isinstance(field, models.FileField)
        for (name,) in _rows(model, [field], snapshot)
    }
    return sorted(names - {"", None})


def _rows(model: Model, fields: list[Any], source: Database) -> Iterator[Any]:
    query = model._base_manager.order_by().values_list(*(each.attname for each in fields)).query
    rows: Iterator[Any] = query.get_compiler(connection=source).results_iter(chunked_fetch=True)
    return rows


def _replace(tables: list[Model], source: Database, target: Database) -> None:
    """Replace the target with the source.

    Inside a transaction of `target`, whose foreign keys are checked when it ends.
    """
    names = [model._meta.db_table for model in tables]
    with target.cursor() as cursor:
        for statement in target.ops.sql_flush(no_style(), names):
            cursor.execute(statement)
        for model in tables:
            if not is_left_out(model):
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
    rows = (
        [field.get_db_prep_save(value, target) for field, value in zip(fields, row, strict=True)]
        for row in _rows(model, fields, source)
    )
    quote = target.ops.quote_name
    place = f"{quote(model._meta.db_table)} ({', '.join(quote(each.column) for each in fields)})"
    with target.cursor() as cursor, target.wrap_database_errors:
        if target.vendor == "postgresql":
            # FREEZE lets counts use an index alone at once, with no wait for a vacuum.
            with cursor.copy(f"COPY {place} FROM STDIN (FREEZE)") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {place} VALUES ({marks})", rows)
