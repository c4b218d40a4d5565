"""The one way to write: lock, reload, check the role, apply named changes and save only those.

A service takes a record only to know which one is meant, or as the start of a new one.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy, deepcopy
from typing import Any, TypeVar
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model, ProtectedError
from django.http import Http404
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import credit, delete_as
from common.locks import advisory_lock, lock, office_of
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person

M = TypeVar("M", bound=Model)
Changes = Mapping[str, Any]  # New values, by the names of their fields.
NO_CHANGES: Changes = {}


def apply(record: M, changes: Changes) -> M:
    for name, value in changes.items():
        setattr(record, name, value)
    return record


def lock_as(actor: Person | None, record: M, role: Role | Callable[[M], Role]) -> None:
    """Lock and reload a record, and check the role, which may depend on what is stored."""
    lock(record)
    require(actor, role if isinstance(role, Role) else role(record), office_of(record))


@contextmanager
def editing(
    actor: Person | None,
    record: M,
    role: Role | Callable[[M], Role],
    changes: Changes = NO_CHANGES,
    reason: str = "",
) -> Iterator[M | None]:
    """Change or create a record in one transaction. Yields it as it was stored, or None if new.

    Inside the block `record` is reloaded and has the changes, and the service checks it and works
    out what follows. Then it is validated, and the fields that differ are saved. The block must
    not hand `record` to another service, which would reload it.
    """
    with transaction.atomic():
        is_new = record.pk is None
        lock_as(actor, apply(record, changes) if is_new else record, role)
        stored = None if is_new else _snapshot(record)
        if stored:
            office = office_of(record)
            if office_of(apply(record, changes)) != office:
                raise ValidationError(_("A record stays in its office."))
        yield stored
        record.full_clean()
        changed = stored and [
            field.name
            for field in record._meta.concrete_fields
            if getattr(record, field.attname) != getattr(stored, field.attname)
        ]
        if is_new or changed or reason:
            credit(record, actor, reason)
            record.save(update_fields=changed or None)


def _snapshot(record: M) -> M:
    stored = copy(record)
    for field in record._meta.concrete_fields:
        if isinstance(value := getattr(record, field.attname), list | dict):
            setattr(stored, field.attname, deepcopy(value))
    return stored


def save(
    actor: Person | None,
    record: M,
    role: Role | Callable[[M], Role],
    changes: Changes = NO_CHANGES,
    reason: str = "",
) -> M:
    """Change or create a record whose model's own checks are all that it needs."""
    with editing(actor, record, role, changes, reason):
        return record


@transaction.atomic
def delete(
    actor: Person | None, record: M, role: Role | Callable[[M], Role], in_use: str = ""
) -> None:
    """Delete a record, or refuse with the sentence `in_use` if others rest on it."""
    lock_as(actor, record, role)
    try:
        delete_as(record, actor)
    except ProtectedError as error:
        raise ValidationError(in_use or _("Other records rest on this one.")) from error


def create_once(
    actor: Person | None,
    model: type[M],
    uuid: UUID,
    content: Changes,
    create: Callable[[], M],
    conflict: ConflictError | None = None,
) -> tuple[M, bool]:
    """Create the record that a device has named, and say whether it is new.

    A resend whose `content` is what the record has, or was made with, gets the stored record. Other
    content under the same name is a `conflict`. Values that the sender left empty are not compared,
    since the service may have filled them in.
    """
    rows: Any = model._default_manager
    with advisory_lock(uuid):
        stored = rows.filter(uuid=uuid).first()
        if stored is None:
            return create(), True
    if not rows.visible_to(actor).filter(uuid=uuid).exists():
        raise Http404
    states = [stored]
    if hasattr(stored, "history"):
        states.append(stored.history.earliest("history_id").instance)
    given = {name: value for name, value in content.items() if value not in (None, "")}
    if not any(all(getattr(state, name) == given[name] for name in given) for state in states):
        raise conflict or ConflictError(
            _("This was already sent with other values. Change it with PATCH.")
        )
    return stored, False
