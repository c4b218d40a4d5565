"""Filling in a visit. Nothing that an inspector sends is dropped or overwritten unseen."""

from dataclasses import dataclass, field
from datetime import time
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.history import delete_as, save_as
from common.locks import lock, office_lock
from inspections.models import Inspection, KeptCopy, Rating
from inspections.schedule.services.sweep import follow_visits
from inspections.visits.choices import Fate, Status
from inspections.visits.content import PartContent, VisitContent
from inspections.visits.faults import FLAGGED, faults_of
from inspections.visits.flags import Flag
from inspections.visits.models import TIME_IN_DAY
from inspections.visits.ranking import place_in_day, worst_condition
from inspections.visits.services import arrivals, versions
from inventory.access import require
from inventory.choices import Role
from inventory.models import Countermeasure, Person, Site
from inventory.parts import Part


@dataclass(frozen=True, kw_only=True)
class Submission:
    """A visit as a device sends it. A field that `values` lacks stays as it is."""

    uuid: UUID
    site: Site
    values: dict[str, Any]  # Fields of VisitContent.
    is_submitted: bool = False
    base_version: int | None = None
    revision_of: Inspection | None = None
    checklists: dict[str, str] = field(default_factory=dict)  # Versions, by kind of part.
    photo_labels: versions.Labels = field(default_factory=dict)  # Those that were changed.
    clock: arrivals.Clock = field(default_factory=arrivals.Clock)
    author: Person | None = None  # Where an engineer loads someone else's outbox file.


def store_visit(actor: Person, sent: Submission) -> tuple[Inspection, bool]:
    """Create or change a visit, and say whether it is new. A resend changes nothing."""
    loader = None
    if sent.author and sent.author != actor:
        require(actor, Role.ENGINEER, sent.site.office)
        loader, actor = actor, sent.author
    arrivals.require_to_hand_in(actor, sent.site.office)

    def flag_and_write(visit: Inspection, content: VisitContent) -> Inspection:
        flags = [
            *arrivals.holds(actor, visit, content, sent.checklists),
            *arrivals.warnings(visit, content, sent.clock, loader, sent.base_version),
        ]
        visit.set_flags(flags)
        return save_version(actor, visit, content, sent.is_submitted)

    with office_lock(sent.site.office):
        if sent.site._state.adding:
            arrivals.restore_site(actor, sent.site)
        lock(sent.site)
        values = _with_part_keys(actor, sent)
        visit = Inspection.objects.with_site().filter(uuid=sent.uuid).first()
        if visit is None:
            visit = Inspection(uuid=sent.uuid, site=sent.site, prepared_by=actor)
            if sent.revision_of:
                link_revision(visit, sent.revision_of)
            return flag_and_write(visit, VisitContent(**values)), True
        if visit.site_id != sent.site.pk:
            raise ConflictError(_("This visit was sent for another site."), code="other_site")
        stored = visit.content
        content = VisitContent(**(dict(stored) | values))
        is_current = sent.base_version == visit.version or _goes_on_from_file(visit, sent)
        hands_in = sent.is_submitted and (
            visit.status == Status.DRAFT or (visit.status == Status.RETURNED and is_current)
        )
        is_same = content == stored and not _relabels_signed(visit, sent.photo_labels)
        if is_same and not hands_in:
            return visit, False
        if not (sent.is_submitted and arrivals.once_prepared(actor, visit.uuid)):
            require_authorship(actor, visit)
        if is_same or (is_current and not visit.is_checked):
            visit.prepared_by = actor  # Whoever hands it in signs it.
            return flag_and_write(visit, content), False
        copy = versions.keep_rival(actor, visit, content, sent.photo_labels)
        if loader and not sent.is_submitted and visit.submitted_at and sent.base_version is None:
            if not copy.is_settled:  # The draft in a file, whose finished sheet came first.
                versions.settle(copy, Fate.DECLINED, None)
            return visit, False
    raise _conflict(visit, copy)  # After the commit, so that the copy stays.


def _goes_on_from_file(visit: Inspection, sent: Submission) -> bool:
    """Tell whether the visit is this device's own draft, which an outbox file brought ahead."""
    return visit.status in (Status.DRAFT, Status.RETURNED) and any(
        (flag.code, flag.version, flag.base_version) == ("file", visit.version, sent.base_version)
        for flag in visit.flag_list
    )


def _relabels_signed(visit: Inspection, labels: versions.Labels) -> bool:
    return visit.is_checked and any(
        getattr(photo, name) != value
        for photo in visit.shown_photos
        for name, value in labels.get(str(photo.uuid), {}).items()
    )


def _with_part_keys(actor: Person, sent: Submission) -> dict[str, Any]:
    """Turn countermeasures' UUIDs into part keys. A phone can't know a new wall's number."""
    if "parts" not in sent.values:
        return sent.values
    parts = [dict(part) for part in sent.values["parts"]]
    for part in parts:
        if uuid := part.pop("countermeasure", None):
            part["part"] = arrivals.part_key(actor, sent.site, uuid)
    return sent.values | {"parts": parts}


def require_to_edit(actor: Person, visit: Inspection) -> None:
    require(actor, Role.INSPECTOR, visit.office)
    require_authorship(actor, visit)


def require_authorship(actor: Person, visit: Inspection) -> None:
    if visit.prepared_by_id != actor.pk:
        raise PermissionDenied(_("Only the person who prepared a visit can change it."))


def link_revision(revision: Inspection, original: Inspection) -> None:
    if original.site_id != revision.site_id or not original.is_checked:
        raise ValidationError(_("Only a checked visit of the same site can be revised."))
    if Inspection.objects.filter(revision_of=original).exists():
        raise ConflictError(_("This visit has a revision already."), code="revised")
    revision.revision_of = original


def _conflict(visit: Inspection, copy: KeptCopy) -> ConflictError:
    facts: dict[str, Any] = {"uuid": str(visit.uuid), "version": visit.version, "copy": copy.pk}
    if visit.is_checked:
        message = _("This visit is checked. Your version is kept, and can become a revision.")
    else:
        message = _("This visit was changed elsewhere. Both versions are kept; choose one.")
    code = "checked" if visit.is_checked else "stale"
    return ConflictError(f"{message} {copy.choice}".strip(), code=code, **facts)


def save_version(
    actor: Person, visit: Inspection, content: VisitContent, submit: bool
) -> Inspection:
    """Save `content` as an unchecked visit's next version, and keep the one that it replaces.

    It runs inside the caller's transaction.
    """
    ratings = _ratings(visit.site, content.parts)
    if visit.pk and visit.content != content:
        versions.keep_current(Inspection.objects.get(pk=visit.pk), actor)
    if (visit.date, visit.time) != (content.date, content.time):
        visit.sort_time = None
    is_handed_in = submit or visit.status == Status.SUBMITTED
    if is_handed_in:
        _refuse_or_flag_faults(visit, content)
        if visit.status != Status.SUBMITTED or visit.sort_time is None:
            visit.status, visit.submitted_at = Status.SUBMITTED, timezone.now()
    for name, value in content:
        if name != "parts":
            setattr(visit, name, value)
    visit.listed_photos = [str(uuid) for uuid in content.listed_photos]
    visit.condition = worst_condition((part.condition for part in content.parts), content.adequacy)
    if is_handed_in and visit.sort_time is None:
        visit.sort_time = _sort_time(visit)
    visit.version += 1
    save_as(visit, actor)
    visit.photos.filter(uuid__in=content.listed_photos).update(is_set_aside=False)
    visit.ratings.all().delete()
    for rating in ratings:
        rating.inspection = visit
    Rating.objects.bulk_create(ratings)
    if is_handed_in:
        follow_visits([visit.site_id])
    return visit


def _sort_time(visit: Inspection) -> time:
    """Place a visit in its day. A revision stays where its original was, unless it was re-timed."""
    original = visit.revision_of
    if original and (original.date, original.time) == (visit.date, visit.time):
        return original.sort_time or original.time or time.min
    others = visit.site.inspections.filter(date=visit.date).exclude(pk=visit.pk or 0)
    times = others.exclude(status=Status.DRAFT).values_list(TIME_IN_DAY, flat=True)
    now = visit.office.regional.local(timezone.now())
    handed_in = now.time() if now.date() == visit.date else None
    return place_in_day(visit.time, [each or time.min for each in times], handed_in)


def countermeasure_of(site: Site, part: Part) -> Countermeasure | None:
    """Find the countermeasure that a part names. The ground, which every site has, is None."""
    known = {each.part: each for each in site.countermeasures.all()}
    if part.is_ground or part in known:
        return known.get(part)
    raise ValidationError(
        _("%(site)s has no %(part)s. Its countermeasures: %(known)s.")
        % {"site": site, "part": part.key, "known": ", ".join(p.key for p in known) or _("none")}
    )


def _ratings(site: Site, parts: list[PartContent]) -> list[Rating]:
    ratings: dict[str, Rating] = {}
    for given in parts:
        part = Part.from_key(given.part)
        try:
            if part.key in ratings:
                raise ValidationError(_("%(part)s is rated twice.") % {"part": part.label})
            ratings[part.key] = Rating(countermeasure=countermeasure_of(site, part), **dict(given))
        except ValidationError as error:
            raise ValidationError({"parts": error.messages}) from error
    return list(ratings.values())


def _refuse_or_flag_faults(visit: Inspection, content: VisitContent) -> None:
    flags = [flag for flag in visit.flag_list if flag.code not in FLAGGED]
    for fault in faults_of(content, visit.office.regional.today()):
        if fault.code not in FLAGGED:
            raise fault.refusal()
        flags.append(Flag(code=fault.code, part=fault.part))
    visit.set_flags(flags)


@transaction.atomic
def delete_draft(actor: Person, visit: Inspection) -> None:
    lock(visit)
    if not actor.has_role(Role.ENGINEER, visit.office):
        require_to_edit(actor, visit)
    if visit.status != Status.DRAFT:
        raise ConflictError(_("A visit that was handed in stays on record."))
    if visit.copies.filter(is_settled=False).exists():
        raise ConflictError(_("Another version of this draft waits for a choice. Choose first."))
    delete_as(visit, actor)
