"""Storing a visit's photos. A file is kept as it was received."""

from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.geodesy import checked_position
from common.pictures.decoding import decode_picture, digest
from inspections.models import Inspection, Photo
from inspections.visits.services.visits import locked, require_to_edit
from inventory.choices import Role
from inventory.models import Person

LABELS = ("role", "part", "caption")


def _require_to_attach(actor: Person, visit: Inspection) -> None:
    if not actor.has_role(Role.ENGINEER, visit.office):
        require_to_edit(actor, visit)


def store_photo(
    actor: Person, uuid: UUID, visit: Inspection, content: bytes, name: str, **details: Any
) -> tuple[Photo, bool]:
    """Store a photo, and say whether it is new.

    `details` are its role, part and caption, and the time and position if the file has lost them.
    Its `countermeasure` may stand for its part.
    """
    if visit.prepared_by_id != actor.pk:  # Its author may have left the office since.
        _require_to_attach(actor, visit)
    works = visit.site.countermeasures.filter(uuid=details.pop("countermeasure", None))
    if countermeasure := works.first():
        details["part"] = countermeasure.part.key
    if resent := _resent(uuid, visit, content, details):
        return resent, False
    position = checked_position(details.pop("latitude", None), details.pop("longitude", None))
    picture = decode_picture(content, name=name, zone=ZoneInfo(visit.office.time_zone))
    photo = Photo(uuid=uuid, inspection=visit, **details)
    photo.taken_at = photo.taken_at or picture.taken_at
    photo.latitude, photo.longitude = position or picture.position or (None, None)
    with photo.storing(picture), transaction.atomic():
        visit = locked(visit)
        if resent := _resent(uuid, visit, content, details):
            return resent, False
        if visit.is_checked and str(uuid) not in visit.listed_photos:
            message = _("The visit was checked without this photo. Add it in a revision.")
            raise ConflictError(message, code="checked")
        photo.full_clean()
        photo.save()
    return photo, True


def _resent(uuid: UUID, visit: Inspection, content: bytes, details: dict[str, Any]) -> Photo | None:
    photo = Photo.objects.filter(uuid=uuid).first()
    if photo is None:
        return None
    if (photo.inspection_id, photo.sha256) != (visit.pk, digest(content)):
        raise ConflictError(_("Another photo was sent with this id."), code="other_photo")
    if not visit.is_checked:
        _label(photo, details)
    return photo


def _label(photo: Photo, details: dict[str, Any]) -> None:
    for field in LABELS:
        setattr(photo, field, details.get(field, getattr(photo, field)))
    photo.full_clean()
    photo.save(update_fields=LABELS)


def _unchecked_visit(actor: Person, photo: Photo) -> Inspection:
    visit = locked(photo.inspection)
    _require_to_attach(actor, visit)
    if visit.is_checked:
        raise ConflictError(_("A checked visit never changes. Revise it."), code="checked")
    return visit


@transaction.atomic
def label_photo(actor: Person, photo: Photo, **details: Any) -> Photo:
    _unchecked_visit(actor, photo)
    _label(photo, details)
    return photo


@transaction.atomic
def remove_photo(actor: Person, photo: Photo) -> None:
    """The row goes. Its files stay on disk, since a revision may share them."""
    visit = _unchecked_visit(actor, photo)
    listed = [uuid for uuid in visit.listed_photos if uuid != str(photo.uuid)]
    Inspection.objects.filter(pk=visit.pk).update(listed_photos=listed)
    photo.delete()
