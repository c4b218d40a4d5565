"""Saving with a record of who did it, and reading that record back as sentences."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, connections, models, transaction
from django.db.models.deletion import Collector
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.money import plain_number
from common.wiring import wiring

M = TypeVar("M", bound=models.Model)
T = TypeVar("T")
BATCH_SIZE = 500


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """Split into parts that each fit one query."""
    return (items[start : start + BATCH_SIZE] for start in range(0, len(items), BATCH_SIZE))


def name_of(described: Any) -> str:
    """Translate the name of a field or a model's `_meta`, even one that Django made up."""
    name = described.verbose_name
    return _(name) if isinstance(name, str) else str(name)


def credit(record: Any, actor: models.Model | None, reason: str) -> None:
    """Say who makes the record's next save, and why."""
    record._history_user = actor
    record._change_reason = reason


def save_as(record: M, actor: models.Model | None, reason: str = "") -> M:
    """Validate and save, in `actor`'s name. No actor means the command line."""
    record.full_clean()
    credit(record, actor, reason)
    record.save()
    return record


def delete_as(record: models.Model, actor: models.Model | None) -> None:
    """Delete a record and its children, all in `actor`'s name."""
    collector = Collector(connection.alias, origin=record)
    collector.collect([record])
    for records in collector.data.values():
        for each in records:
            credit(each, actor, "")
    collector.delete()


def delete_many_as(
    model: Any, keys: Sequence[int], actor: models.Model | None, reason: str
) -> None:
    """Delete a batch of records without fetching them. The caller sees to what points at them."""
    _add_history(model, keys, "-", actor, reason)
    model._base_manager.filter(pk__in=keys)._raw_delete(connection.alias)


def save_many_as(
    records: Sequence[M],
    actor: models.Model | None,
    reason: str = "",
    *,
    fields: Collection[str] = (),
) -> None:
    """Save records that are already validated: the new ones whole, of the others `fields`."""
    if not records:
        return
    new = [record for record in records if record.pk is None]
    old = [record for record in records if record.pk is not None]
    model = type(records[0])
    with transaction.atomic(savepoint=False):
        for batch in batches(new):  # Else it prepares every row at once.
            model._base_manager.bulk_create(batch)
        for batch in batches(old):
            _update_many(batch, fields)
        _add_history(model, [record.pk for record in new], "+", actor, reason)
        _add_history(model, [record.pk for record in old], "~", actor, reason)


def _add_history(
    model: Any, keys: Sequence[int], sign: str, actor: models.Model | None, reason: str
) -> None:
    """Have the database copy the rows, which is many times quicker than building each."""
    meta, history, quote = model._meta, model.history.model, connection.ops.quote_name
    copied = ", ".join(quote(field.column) for field in history.tracked_fields)
    statement = (
        f"INSERT INTO {quote(history._meta.db_table)} "
        f"(history_date, history_type, history_user_id, history_change_reason, {copied}) "
        f"SELECT %s, %s, %s, %s, {copied} FROM {quote(meta.db_table)} WHERE {quote(meta.pk.column)}"
    )
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    facts: list[Any] = [now, sign, actor and actor.pk, reason]
    for batch in batches(keys):
        with connection.cursor() as cursor:
            cursor.execute(f"{statement} IN ({', '.join(['%s'] * len(batch))})", [*facts, *batch])


def _update_many(records: Sequence[models.Model], fields: Iterable[str]) -> None:
    """Run one statement for each record. `bulk_update` takes far longer to build its CASEs."""
    meta, quote = records[0]._meta, connection.ops.quote_name
    columns: list[Any] = [*map(meta.get_field, fields), meta.pk]
    *changes, key = (f"{quote(field.column)} = %s" for field in columns)
    database = connections[connection.alias]
    values = [
        [field.get_db_prep_save(getattr(record, field.attname), database) for field in columns]
        for record in records
    ]
    with connection.cursor() as cursor:
        statement = f"UPDATE {quote(meta.db_table)} SET {', '.join(changes)} WHERE {key}"
        cursor.executemany(statement, values)


def stored_beside(records: Sequence[M], rows: Any) -> Iterator[tuple[Any, M]]:
    """Pair each record that is among `rows` with its stored self, in the order of `records`."""
    for batch in batches([record for record in records if record.pk]):
        stored = rows.in_bulk([record.pk for record in batch])
        yield from ((stored[record.pk], record) for record in batch if record.pk in stored)


def history_under(model: Any, path: str, key: int) -> Any:
    """Select the history of the records whose `path` leads to `key`, or did until a deletion."""
    name, _mark, rest = path.partition("__")
    if not rest:
        return model.history.filter(**{"id" if name == "pk" else name: key})
    if model._meta.get_field(name).one_to_many:  # Such as a person's memberships.
        return model.history_in(key)
    parent = model._meta.get_field(name).related_model
    standing = parent._base_manager.filter(**{rest: key})
    deleted = history_under(parent, rest, key).filter(history_type="-")
    parents = standing.order_by().values("id").union(deleted.order_by().values("id"), all=True)
    return model.history.filter(**{f"{name}__in": parents})


@dataclass(frozen=True)
class FieldChange:
    field: str
    old: str
    new: str


@dataclass(frozen=True)
class Change:
    when: datetime
    who: str
    what: str
    action: str
    reason: str
    fields: list[FieldChange]


def history_of(*histories: Any) -> list[Change]:
    """List the changes in these django-simple-history query sets, newest first."""
    changes = []
    for history in histories:
        previous: dict[int, Any] = {}
        for row in history.select_related("history_user").order_by("history_date", "history_id"):
            fields = _differences(previous.get(row.id), row)
            previous[row.id] = row
            if fields or row.history_type != "~" or row.history_change_reason:
                changes.append(_change(row, fields))
    return sorted(changes, key=lambda change: change.when, reverse=True)


def changes_of(record: Any) -> list[Change]:
    """List the changes to a record, and to the parts that `HISTORY_PARTS` names for it."""
    parts = wiring().HISTORY_PARTS.get(type(record), {})
    return history_of(
        record.history, *(history_under(model, parts[model], record.pk) for model in parts)
    )


def change_in(row: Any) -> Change:
    """Say what one django-simple-history row changed."""
    return _change(row, _differences(row.prev_record if row.history_type == "~" else None, row))


def record_name(record: models.Model) -> str:
    """Name a record, or its kind if it is named after a record that was deleted since."""
    try:
        return str(record)
    except ObjectDoesNotExist:
        return capfirst(name_of(record._meta))


def _change(row: Any, fields: list[FieldChange]) -> Change:
    actions = {"+": _("added"), "~": _("changed"), "-": _("deleted")}
    return Change(
        when=row.history_date,
        who=str(row.history_user or _("Command line")),
        what=record_name(row.instance),
        action=actions[row.history_type],
        reason=row.history_change_reason or "",
        fields=fields,
    )


def _differences(before: Any, after: Any) -> list[FieldChange]:
    if before is None:
        return []
    return [
        FieldChange(capfirst(name_of(field)), _text(before, field), _text(after, field))
        for field in after.tracked_fields
        if getattr(before, field.attname) != getattr(after, field.attname)
    ]


def _text(row: Any, field: Any) -> str:
    """Write a stored value as the pages show it; a model says how with `get_FIELD_display`."""
    record = row.instance
    try:
        value = getattr(record, field.name)
        if value in (None, "", []):
            return "–"
        if display := getattr(record, f"get_{field.name}_display", None):
            return str(display())
    except ObjectDoesNotExist:
        return _("(deleted)")
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return plain_number(value) if isinstance(value, Decimal) else str(value)
