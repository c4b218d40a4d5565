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
from inspections.visits.choices import Fate
from inspections.visits.services import versions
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
        is_listed = str(photo.uuid) in visit.listed_photos
        photo.is_set_aside = not is_listed and versions.is_in_a_copy(photo, visit.copies.all())
        if visit.is_checked and not is_listed and not photo.is_set_aside:
            message = _("The visit was checked without this photo. Add it in a revision.")
            raise ConflictError(message, code="checked")
        yield
        versions.pass_on(photo)

    @contextmanager
    def removing(self, actor: Person | None, photo: Photo) -> Iterator[None]:
        _lock_unchecked(actor, visit := photo.inspection)
        name, keeper = str(photo.uuid), actor or visit.prepared_by
        is_kept = name not in visit.listed_photos and versions.is_in_a_copy(
            photo, visit.copies.all()
        )
        if keeper and not is_kept:
            versions.keep_current(visit, keeper)
        listed = [uuid for uuid in visit.listed_photos if uuid != name]
        Inspection.objects.filter(pk=visit.pk).update(listed_photos=listed)
        yield

    def discard(self, photo: Photo) -> None:
        """Take a photo off the sheet. It stays with the version that had it."""
        Photo.objects.filter(pk=photo.pk).update(is_set_aside=True)

    @transaction.atomic
    def resent(self, photo: Photo, values: writing.Changes) -> None:
        """Take a resend's labels until the check, and put back a photo that was removed.

        One that a rival version lists is that version's, and waits for the choice.
        """
        lock(visit := photo.inspection)
        rivals = visit.copies.exclude(fate=Fate.REPLACED)
        if visit.is_checked or (photo.is_set_aside and versions.is_in_a_copy(photo, rivals)):
            return
        Photo.objects.filter(pk=photo.pk).update(is_set_aside=False)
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
