"""Photos of works and of incidents. A file is kept as it was received."""

from typing import TypeVar
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.locks import lock_row
from common.pictures.decoding import decode_picture, digest
from inventory.access import require
from inventory.choices import Role
from inventory.models import Person
from maintenance.choices import WorkStatus
from maintenance.models import Incident, IncidentPhoto, WorkOrder, WorkPhoto

P = TypeVar("P", WorkPhoto, IncidentPhoto)


def _subject(photo: WorkPhoto | IncidentPhoto) -> WorkOrder | Incident:
    return photo.order if isinstance(photo, WorkPhoto) else photo.incident


def _check_unsigned(subject: WorkOrder | Incident) -> None:
    if isinstance(subject, WorkOrder) and subject.status == WorkStatus.VERIFIED:
        raise ConflictError(_("A verified work order never changes."), code="status")


def _resent(photo: P, content: bytes) -> P | None:
    stored = type(photo).objects.filter(uuid=photo.uuid).first()
    if stored and (_subject(stored), stored.sha256) != (_subject(photo), digest(content)):
        raise ConflictError(_("Another photo was sent with this id."), code="other_photo")
    return stored


def store_photo(actor: Person | None, photo: P, content: bytes, name: str) -> tuple[P, bool]:
    """Store a photo, and say whether it is new."""
    subject = _subject(photo)
    require(actor, Role.INSPECTOR, subject.office)
    if resent := _resent(photo, content):
        return resent, False
    _check_unsigned(subject)
    picture = decode_picture(content, name=name, zone=ZoneInfo(subject.office.time_zone))
    with photo.storing(picture), transaction.atomic():
        lock_row(subject.office)
        if resent := _resent(photo, content):
            return resent, False
        photo.full_clean()
        photo.save()
    return photo, True


def remove_photo(actor: Person | None, photo: WorkPhoto | IncidentPhoto) -> None:
    require(actor, Role.ENGINEER, _subject(photo).office)
    _check_unsigned(_subject(photo))
    photo.delete()
