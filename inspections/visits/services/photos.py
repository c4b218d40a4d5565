"""The rules of a visit's photos: who may add and label them, and until when."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.geodesy import checked_position
from common.locks import lock
from common.pictures.decoding import DecodedPicture
from inspections.models import Inspection, Photo
from inspections.visits.services.visits import require_to_edit
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.photos.services import PhotoService

LABELS = ("role", "part", "caption")


def _require_to_attach(actor: Person | None, visit: Inspection) -> None:
    if actor and not actor.has_role(Role.ENGINEER, visit.office):
        require_to_edit(actor, visit)


def _lock_unchecked(actor: Person | None, visit: Inspection) -> None:
    lock(visit)
    _require_to_attach(actor, visit)
    if visit.is_checked:
        raise ConflictError(_("A checked visit never changes. Revise it."), code="checked")


class VisitPhotos(PhotoService[Photo]):
    def require_to_add(self, actor: Person | None, photo: Photo) -> None:
        """Let the visit's author add one, even if they have left the office since."""
        if actor and photo.inspection.prepared_by_id != actor.pk:
            _require_to_attach(actor, photo.inspection)

    def describe(self, photo: Photo, picture: DecodedPicture) -> None:
        """Take the time and the position from the file, unless the sender gave them."""
        position = checked_position(photo.latitude, photo.longitude)
        photo.taken_at = photo.taken_at or picture.taken_at
        photo.latitude, photo.longitude = position or picture.position or (None, None)

    @contextmanager
    def adding(self, actor: Person | None, photo: Photo) -> Iterator[None]:
        lock(visit := photo.inspection)
        if visit.is_checked and str(photo.uuid) not in visit.listed_photos:
            message = _("The visit was checked without this photo. Add it in a revision.")
            raise ConflictError(message, code="checked")
        yield

    @contextmanager
    def removing(self, actor: Person | None, photo: Photo) -> Iterator[None]:
        _lock_unchecked(actor, visit := photo.inspection)
        listed = [uuid for uuid in visit.listed_photos if uuid != str(photo.uuid)]
        Inspection.objects.filter(pk=visit.pk).update(listed_photos=listed)
        yield

    @transaction.atomic
    def resent(self, photo: Photo, values: writing.Changes) -> None:
        """Take a resend's labels, which its sender may have corrected, until the check."""
        lock(photo.inspection)
        if not photo.inspection.is_checked:
            _label(photo, values)


visit_photos = VisitPhotos(Photo, "inspection")


@transaction.atomic
def label_photo(actor: Person, photo: Photo, changes: writing.Changes) -> Photo:
    _lock_unchecked(actor, photo.inspection)
    return _label(photo, changes)


def _label(photo: Photo, changes: writing.Changes) -> Photo:
    """Save the labels among `changes`. The caller has checked who asks."""
    labels = {name: changes[name] for name in LABELS if name in changes}
    return writing.save(None, photo, Role.INSPECTOR, labels)
