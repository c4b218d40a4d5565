"""Storing and removing photos. A file is kept as it was received."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.locks import lock, office_of
from common.pictures.decoding import DecodedPicture, decode_picture, digest
from common.pictures.models import Picture
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from inventory.writing import Changes, create_once

P = TypeVar("P", bound=Picture)


class PhotoService(Generic[P]):
    """Stores and removes the photos of one kind of record. A subclass adds that kind's rules."""

    def __init__(self, model: type[P], owner: str, role_to_add: Role = Role.INSPECTOR) -> None:
        self.model = model
        self.owner = owner  # The photo's field that names its record.
        self.role_to_add = role_to_add

    def store(
        self, actor: Person | None, content: bytes, name: str, **values: Any
    ) -> tuple[P, bool]:
        """Store a photo with `values`, or find the one that it resends, and say whether it is new.

        It is decoded before the transaction opens, since that can take seconds.
        """
        photo = self.model(**values)
        self.require_to_add(actor, photo)

        def create() -> P:
            with self.adding(actor, photo):
                photo.full_clean()
                photo.save()
            return photo

        def store_once() -> tuple[P, bool]:
            sent = {self.owner: getattr(photo, self.owner), "sha256": digest(content)}
            other = ConflictError(_("Another photo was sent with this id."), code="other_photo")
            stored, is_new = create_once(None, self.model, photo.uuid, sent, create, other)
            if not is_new:
                self.resent(stored, values)
            return stored, is_new

        if self.model._default_manager.filter(uuid=photo.uuid).exists():
            return store_once()
        picture = decode_picture(content, name=name, zone=ZoneInfo(office_of(photo).time_zone))
        self.describe(photo, picture)
        with photo.storing(picture):
            return store_once()

    @transaction.atomic
    def remove(self, actor: Person | None, photo: P) -> None:
        """Delete a photo's row. Its files stay, since a revision or a copy may share them."""
        with self.removing(actor, photo):
            self.discard(photo)

    def discard(self, photo: P) -> None:
        photo.delete()

    def require_to_add(self, actor: Person | None, photo: P) -> None:
        require(actor, self.role_to_add, office_of(photo))

    def describe(self, photo: P, picture: DecodedPicture) -> None:
        """Copy to a new photo what its file says of itself. Most kinds keep none of it."""

    def resent(self, photo: P, values: Changes) -> None:
        """Take what a resend may correct. For most kinds that is nothing."""

    def check_open(self, owner: Any) -> None:
        """Refuse if the locked record's photos can no longer change."""

    @contextmanager
    def adding(self, actor: Person | None, photo: P) -> Iterator[None]:
        """Lock and check the record, around the saving of its photo."""
        self.check_open(self._locked_owner(photo))
        yield

    @contextmanager
    def removing(self, actor: Person | None, photo: P) -> Iterator[None]:
        """Lock and check the record, around the deletion of its photo."""
        require(actor, Role.ENGINEER, office_of(photo))
        self.check_open(self._locked_owner(photo))
        yield

    def _locked_owner(self, photo: P) -> Any:
        lock(owner := getattr(photo, self.owner))
        return owner
