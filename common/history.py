"""Saving with a record of who did it, and reading that record back as sentences."""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, models, transaction
from django.db.models import Q, prefetch_related_objects
from django.db.models.deletion import Collector
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.bulk import insert_many, update_many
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
        insert_many(new)
        update_many(old, fields)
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


class History(Sequence[Change]):
    """The changes in some django-simple-history query sets, newest first, read as they are asked
    for.
    """

    def __init__(self, histories: Sequence[Any]) -> None:
        self._histories = [history.all() for history in histories]

    @cached_property
    def _idle(self) -> list[set[int]]:
        """Find in each history the saves that changed nothing and give no reason."""
        found = []
        for history in self._histories:
            saves = history.filter(Q(history_change_reason="") | Q(history_change_reason=None))
            rows = history.filter(id__in=saves.filter(history_type="~").order_by().values("id"))
            found.append(
                {
                    row.history_id
                    for before, row in _with_former(rows)
                    if row.history_type == "~"
                    and not row.history_change_reason
                    and not _changed_fields(before, row)
                }
            )
        return found

    @cached_property
    def _count(self) -> int:
        rows: int = sum(history.count() for history in self._histories)
        return rows - sum(map(len, self._idle))

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, at: Any) -> Any:
        chosen = range(len(self))[at]
        if isinstance(chosen, int):
            return self[chosen : chosen + 1][0]
        keys = self._keys(max(chosen[0], chosen[-1]) + 1) if chosen else []
        return list(self._changes([keys[index] for index in chosen if index < len(keys)]))

    def __iter__(self) -> Iterator[Change]:
        return self._changes(self._keys(len(self)))

    def _keys(self, count: int) -> list[tuple[datetime, int, int]]:
        """List the time, the history's index and the key of at least the `count` newest."""
        keys = []
        for index, (history, idle) in enumerate(zip(self._histories, self._idle, strict=True)):
            rows = history.order_by("-history_date", "history_id")[: count + len(idle)]
            newest = rows.values_list("history_date", "history_id")
            keys += [(when, index, key) for when, key in newest if key not in idle]
        return sorted(keys, key=itemgetter(0), reverse=True)

    def _changes(self, keys: Sequence[tuple[datetime, int, int]]) -> Iterator[Change]:
        for batch in batches(keys):
            found: dict[tuple[int, int], Change] = {}
            for index in {index for _when, index, _key in batch}:
                wanted = [key for _when, own, key in batch if own == index]
                table = self._histories[index].model._base_manager.select_related("history_user")
                rows = list(table.filter(history_id__in=wanted))
                for row, change in zip(rows, changes_in(rows), strict=True):
                    found[index, row.history_id] = change
            yield from (found[index, key] for _when, index, key in batch)


def history_of(*histories: Any) -> History:
    """List the changes in these django-simple-history query sets, newest first."""
    return History(histories)


def changes_of(record: Any) -> History:
    """List the changes to a record, and to the parts that `HISTORY_PARTS` names for it."""
    parts = wiring().HISTORY_PARTS.get(type(record), {})
    return history_of(
        record.history, *(history_under(model, parts[model], record.pk) for model in parts)
    )


def record_name(record: models.Model) -> str:
    """Name a record, or its kind if it is named after a record that was deleted since."""
    try:
        return str(record)
    except ObjectDoesNotExist:
        return capfirst(name_of(record._meta))


def changes_in(rows: Sequence[Any]) -> list[Change]:
    """Say what each of a batch of rows of one model's history changed, in a few queries."""
    if not rows:
        return []
    saved = {row.id for row in rows if row.history_type == "~"}
    related = type(rows[0])._base_manager.filter(id__in=saved)
    former = {row.history_id: before for before, row in _with_former(related)}
    actions = {"+": _("added"), "~": _("changed"), "-": _("deleted")}
    command_line, records = _("Command line"), _records_of(rows)
    return [
        Change(
            when=row.history_date,
            who=str(row.history_user or command_line),
            what=record_name(record),
            action=actions[row.history_type],
            reason=row.history_change_reason or "",
            fields=_differences(former.get(row.history_id), row, record),
        )
        for row, record in zip(rows, records, strict=True)
    ]


def _with_former(rows: Any) -> Iterator[tuple[Any, Any]]:
    """Pair each row of a history with the one before it of the same record, or None."""
    before = None
    for row in rows.order_by("id", "history_date", "history_id").iterator(BATCH_SIZE):
        yield (before if before and before.id == row.id else None), row
        before = row


def _records_of(rows: Sequence[Any]) -> list[Any]:
    """Build the records as the rows have them, with what their names need.

    A field that keeps no history has today's value.
    """
    model, tracked = rows[0].instance_type, [field.attname for field in rows[0].tracked_fields]
    today = {}
    if others := {field.attname for field in model._meta.concrete_fields} - {*tracked}:
        stored = model._base_manager.filter(pk__in={row.id for row in rows}).order_by()
        today = {values["id"]: values for values in stored.values("id", *others)}
    records = [
        model(**today.get(row.id, {}) | {name: getattr(row, name) for name in tracked})
        for row in rows
    ]
    record_name(records[0])
    needed = [
        name for name in records[0]._state.fields_cache if not model._meta.get_field(name).null
    ]
    prefetch_related_objects(records, *needed)
    return records


def _changed_fields(before: Any, after: Any) -> list[Any]:
    fields = after.tracked_fields if before else []
    return [
        each for each in fields if getattr(before, each.attname) != getattr(after, each.attname)
    ]


def _differences(before: Any, after: Any, record: Any) -> list[FieldChange]:
    if not (fields := _changed_fields(before, after)):
        return []
    former = copy(record)
    for field in fields:
        setattr(former, field.attname, getattr(before, field.attname))
    return [
        FieldChange(capfirst(name_of(field)), _text(former, field), _text(record, field))
        for field in fields
    ]


def _text(record: Any, field: Any) -> str:
    """Write a stored value as the pages show it; a model says how with `get_FIELD_display`."""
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
