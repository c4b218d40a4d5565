"""Keeping every version of a visit with its photos. Callers hold the office's lock.

A photo's row outlives its place on the sheet: it is set aside, and stays with the kept versions
that list it.
"""

from collections.abc import Iterable, Mapping
from copy import copy
from uuid import UUID, uuid5

from inspections.models import Inspection, KeptCopy, Photo
from inspections.visits.choices import Fate
from inspections.visits.content import VisitContent
from inventory.models import Person
from inventory.writing import apply

Labels = Mapping[str, Mapping[str, str]]  # Role and caption, by a photo's UUID.


def keep_current(stored: Inspection, actor: Person) -> None:
    """Keep what a visit says now, before something else takes its place."""
    KeptCopy.objects.create(
        inspection=stored,
        content=stored.content.model_dump(mode="json"),
        photo_labels={
            str(photo.uuid): {"role": photo.role, "caption": photo.caption}
            for photo in stored.shown_photos
        },
        sent_by=stored.prepared_by or actor,
        is_settled=True,
        fate=Fate.REPLACED,
        settled_by=actor,
    )


def keep_rival(
    sender: Person, visit: Inspection, content: VisitContent, labels: Labels
) -> KeptCopy:
    """Keep a version that was sent for a visit which had moved on. A resend finds the same one."""
    data = content.model_dump(mode="json")
    for kept in visit.copies.exclude(fate=Fate.REPLACED):
        if kept.content == data and kept.photo_labels == labels:
            return kept
        if kept.content == data and not kept.photo_labels:  # An older form sent no labels.
            kept.photo_labels = labels
            kept.save(update_fields=["photo_labels"])
            return kept
    return visit.copies.create(content=data, photo_labels=labels, sent_by=sender)


def settle(kept: KeptCopy, fate: Fate, person: Person | None) -> None:
    kept.is_settled, kept.fate, kept.settled_by = True, fate, person
    kept.save(update_fields=["is_settled", "fate", "settled_by"])


def is_in_a_copy(photo: Photo, copies: Iterable[KeptCopy]) -> bool:
    return any(str(photo.uuid) in kept.photo_ids for kept in copies)


def photos_of(visit: Inspection, kept: KeptCopy | None = None) -> dict[str, Photo | None]:
    """Find by UUID the photos of a visit, or of a kept version with its own labels.

    One that is awaited is None. One that was attached without being listed is in every version.
    """
    rows = {str(photo.uuid): photo for photo in visit.photos.all()}
    attached = [
        name
        for name, photo in rows.items()
        if not photo.is_set_aside and name not in visit.listed_photos
    ]
    names, labels = (kept.photo_ids, kept.photo_labels) if kept else (visit.listed_photos, {})
    return {
        name: apply(copy(rows[name]), labels.get(name, {})) if name in rows else None
        for name in [*names, *attached]
    }


def carry(photos: Mapping[str, Photo | None], revision: Inspection) -> dict[str, Photo | None]:
    """Name a visit's photos as its revision knows them, in unsaved rows that share their files.

    The names are derived, so that a photo which arrives late still finds its place.
    """
    carried: dict[str, Photo | None] = {}
    for name, photo in photos.items():
        uuid = uuid5(revision.uuid, name)
        values = {"pk": None, "uuid": uuid, "inspection": revision}
        carried[str(uuid)] = apply(copy(photo), values) if photo else None
    return carried


def with_photos(content: VisitContent, photos: Iterable[str]) -> VisitContent:
    return content.model_copy(update={"listed_photos": [UUID(name) for name in photos]})


def show_only(visit: Inspection, photos: Mapping[str, Photo | None]) -> None:
    """Put these photos on a visit with their labels, and set its others aside."""
    visit.photos.exclude(uuid__in=photos).update(is_set_aside=True)
    for photo in filter(None, photos.values()):
        shown = {"role": photo.role, "caption": photo.caption, "is_set_aside": False}
        if not visit.photos.filter(uuid=photo.uuid).update(**shown):
            apply(photo, shown).save(force_insert=True)


def revisions_of(visit: Inspection) -> list[Inspection]:
    """List a visit's revision, that one's revision, and so on."""
    revision = Inspection.objects.with_site().filter(revision_of=visit).first()
    return [revision, *revisions_of(revision)] if revision else []


def pass_on(photo: Photo) -> None:
    """Give a photo that arrived late to the revisions which were made without it."""
    photos: Mapping[str, Photo | None] = {str(photo.uuid): photo}
    for revision in revisions_of(photo.inspection):
        photos = carry(photos, revision)
        for carried in filter(None, photos.values()):
            carried.is_set_aside = str(carried.uuid) not in revision.listed_photos
            carried.save(force_insert=True)
