"""Saving with a record of who did it, and reading that record back as sentences."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.db import connection, connections, models, transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history

from common.money import plain_number

M = TypeVar("M", bound=models.Model)
BATCH_SIZE = 500


def _credit(record: Any, actor: models.Model | None, reason: str) -> None:
    record._history_user = actor
    record._change_reason = reason


def save_as(record: M, actor: models.Model | None, reason: str = "") -> M:
    """Validate and save, in `actor`'s name. No actor means the command line."""
    record.full_clean()
    _credit(record, actor, reason)
    record.save()
    return record


def delete_as(record: models.Model, actor: models.Model | None) -> None:
    _credit(record, actor, "")
    record.delete()


def save_many_as(
    records: Sequence[M],
    actor: models.Model | None,
    reason: str = "",
    *,
    fields: Iterable[str] = (),
) -> None:
    """Save records that are already validated: the new ones whole, of the others `fields`."""
    for record in records:
        _credit(record, actor, reason)
    new = [record for record in records if record.pk is None]
    old = [record for record in records if record.pk is not None]
    if new:
        bulk_create_with_history(new, type(new[0]), batch_size=BATCH_SIZE)
    if old:
        model: Any = type(old[0])
        with transaction.atomic(savepoint=False):
            update_many(old, fields)
            model.history.bulk_history_create(old, batch_size=BATCH_SIZE, update=True)


def update_many(records: Sequence[models.Model], fields: Iterable[str]) -> None:
    """One statement, run for each record. `bulk_update` takes far longer to build its CASEs."""
    if not records:
        return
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


def last_change(record: Any) -> str:
    """A mark that differs after every save of a record that keeps a history."""
    if getattr(record, "pk", None) is None or not hasattr(record, "history"):
        return ""
    return str(record.history.aggregate(last=models.Max("history_id"))["last"])


def was_sent_before(record: Any, values: dict[str, Any]) -> bool:
    """Whether `values` are those that the record has, or those that it was made with."""
    first = record.history.earliest("history_id").instance
    return any(
        all(getattr(state, field) == value for field, value in values.items())
        for state in (record, first)
    )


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
    """The changes in these django-simple-history query sets, newest first."""
    changes = []
    for history in histories:
        previous: dict[int, Any] = {}
        for row in history.select_related("history_user").order_by("history_date", "history_id"):
            fields = _differences(previous.get(row.id), row)
            previous[row.id] = row
            if fields or row.history_type != "~" or row.history_change_reason:
                changes.append(_change(row, fields))
    return sorted(changes, key=lambda change: change.when, reverse=True)


def _change(row: Any, fields: list[FieldChange]) -> Change:
    actions = {"+": _("added"), "~": _("changed"), "-": _("deleted")}
    return Change(
        when=row.history_date,
        who=str(row.history_user or _("Command line")),
        what=str(row.instance),
        action=actions[row.history_type],
        reason=row.history_change_reason or "",
        fields=fields,
    )


def _differences(before: Any, after: Any) -> list[FieldChange]:
    if before is None:
        return []
    return [
        FieldChange(capfirst(field.verbose_name), _text(before, field), _text(after, field))
        for field in after.tracked_fields
        if getattr(before, field.attname) != getattr(after, field.attname)
    ]


def _text(row: Any, field: Any) -> str:
    """A stored value as the pages show it; a model says how with `get_FIELD_display`."""
    record = row.instance
    value = getattr(record, field.name)
    if value in (None, "", []):
        return "–"
    if display := getattr(record, f"get_{field.name}_display", None):
        return str(display())
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return plain_number(value) if isinstance(value, Decimal) else str(value)
