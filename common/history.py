"""Saving with a record of who did it, and reading that record back as sentences."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, connections, models, transaction
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.money import plain_number

M = TypeVar("M", bound=models.Model)
BATCH_SIZE = 500


def name_of(described: Any) -> str:
    """Of a field or a model's `_meta`. The catalogues hold the names that Django makes up, too."""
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
    credit(record, actor, "")
    record.delete()


def save_many_as(
    records: Sequence[M],
    actor: models.Model | None,
    reason: str = "",
    *,
    fields: Iterable[str] = (),
) -> None:
    """Save records that are already validated: the new ones whole, of the others `fields`."""
    if not records:
        return
    new = [record for record in records if record.pk is None]
    old = [record for record in records if record.pk is not None]
    with transaction.atomic(savepoint=False):
        for start in range(0, len(new), BATCH_SIZE):  # Else it prepares every row at once.
            type(new[0])._base_manager.bulk_create(new[start : start + BATCH_SIZE])
        update_many(old, fields)
        _add_history(new, "+", actor, reason)
        _add_history(old, "~", actor, reason)


def _add_history(
    records: Sequence[Any], sign: str, actor: models.Model | None, reason: str
) -> None:
    """The database copies the rows itself, which is many times quicker than building each."""
    if not records:
        return
    meta, history, quote = (
        records[0]._meta,
        type(records[0]).history.model,
        connection.ops.quote_name,
    )
    copied = ", ".join(quote(field.column) for field in history.tracked_fields)
    statement = (
        f"INSERT INTO {quote(history._meta.db_table)} "
        f"(history_date, history_type, history_user_id, history_change_reason, {copied}) "
        f"SELECT %s, %s, %s, %s, {copied} FROM {quote(meta.db_table)} WHERE {quote(meta.pk.column)}"
    )
    facts: list[Any] = [
        connection.ops.adapt_datetimefield_value(timezone.now()),
        sign,
        actor and actor.pk,
        reason,
    ]
    with connection.cursor() as cursor:
        for start in range(0, len(records), BATCH_SIZE):
            keys = [record.pk for record in records[start : start + BATCH_SIZE]]
            cursor.execute(f"{statement} IN ({', '.join(['%s'] * len(keys))})", [*facts, *keys])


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


def change_in(row: Any) -> Change:
    """What one django-simple-history row changed."""
    return _change(row, _differences(row.prev_record if row.history_type == "~" else None, row))


def _name(row: Any) -> str:
    try:
        return str(row.instance)
    except ObjectDoesNotExist:  # It is named after a record that was deleted since.
        return capfirst(name_of(row.instance_type._meta))


def _change(row: Any, fields: list[FieldChange]) -> Change:
    actions = {"+": _("added"), "~": _("changed"), "-": _("deleted")}
    return Change(
        when=row.history_date,
        who=str(row.history_user or _("Command line")),
        what=_name(row),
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
    """A stored value as the pages show it; a model says how with `get_FIELD_display`."""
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
