"""Checking a visit, sending it back, revising it, and choosing between two versions."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.errors import ConflictError
from common.locks import lock
from inspections.models import Inspection, KeptCopy, Photo
from inspections.schedule.services.sweep import follow_visits
from inspections.visits.checklists import checklist_for
from inspections.visits.choices import Fate, Status
from inspections.visits.content import CarriedRating, Signed, VisitContent
from inspections.visits.ranking import suggested_rank
from inspections.visits.services import ranks, versions
from inspections.visits.services.visits import link_revision, require_to_edit, save_version
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Heading, Signer
from inventory.terrain.location_maps import location_map
from inventory.writing import editing, lock_as

STALE = gettext_lazy("The visit changed after you opened it. Read it again.")


def may_check(person: Person, visit: Inspection) -> bool:
    is_own = visit.prepared_by_id == person.pk
    return person.has_role(Role.ENGINEER, visit.office) and (
        visit.office.allows_self_check or not is_own
    )


def signing(visit: Inspection, checker: Person | None = None) -> Signed:
    """Return what the sheets print beside the content: as it was signed, or else as it is today."""
    if visit.signed:
        return Signed.model_validate(visit.signed)
    before = _timeline(visit)[0]
    return Signed(
        carried=_carried(visit, before),
        carried_adequacy="" if visit.adequacy else ranks.standing_after(before).adequacy,
        heading=Heading.of(visit.site),
        location=location_map(visit.site),
        prepared_by=Signer.of(visit.prepared_by, visit.office),
        checked_by=Signer.of(checker, visit.office),
        questions={each.kind: checklist_for(each.kind).questions for each in visit.ratings.all()},
    )


def _carried(visit: Inspection, timeline: list[ranks.RatedVisit]) -> list[CarriedRating]:
    """List the standing parts that a visit did not rate, each with its last rating before."""
    works = visit.site.countermeasures.all()
    parts = {each.part.key: CarriedRating(part=each.part.key) for each in works}
    for rated in timeline:
        for key, condition in rated.conditions.items():
            parts[key] = CarriedRating(part=key, condition=condition, date=rated.date)
    left_out = ranks.parts_removed_by(works, visit.date) | timeline[-1].conditions.keys()
    return [each for key, each in parts.items() if key not in left_out]


def _timeline(visit: Inspection) -> tuple[list[ranks.RatedVisit], list[ranks.RatedVisit]]:
    """Split the site's checked visits into those up to and with this one, and those after."""
    others = (
        Inspection.objects.in_force()
        .filter(site=visit.site_id)
        .exclude(pk=visit.revision_of_id or 0)
    )
    visits = Inspection.objects.filter(Q(pk__in=others) | Q(pk=visit.pk))
    rated = ranks.rated_visits(visits)[visit.site_id]
    end = [each.pk for each in rated].index(visit.pk) + 1
    return rated[:end], rated[end:]


class Outlook(NamedTuple):
    """What checking a visit does to its site. The page shows it, and `check_visit` applies it."""

    condition_then: int | None  # On the visit's day, which its sheet prints.
    rank_then: str
    condition: int | None
    suggested: str
    hand_rank: str  # One set by hand, which this visit leaves standing.
    later_date: date | None  # Of a later checked visit, which governs.

    @property
    def rank(self) -> str:
        return self.hand_rank or self.suggested


def outlook(visit: Inspection) -> Outlook:
    site, (before, after) = visit.site, _timeline(visit)
    works = site.countermeasures.all()
    then = ranks.standing_after(before).condition(ranks.parts_removed_by(works, visit.date))
    now = ranks.condition_now(ranks.standing_after(before + after), works)
    later_date = ranks.standing_after(after).rated_on
    replaced_reason = visit.revision_of and visit.revision_of.rank_reason
    is_its_originals = bool(replaced_reason) and replaced_reason == site.rank_reason
    stays = site.rank_set_on and (later_date or visit.is_unreachable) and not is_its_originals
    return Outlook(
        condition_then=then,
        rank_then=suggested_rank(then, site.consequence),
        condition=now,
        suggested=suggested_rank(now, site.consequence),
        hand_rank=site.rank if stays else "",
        later_date=later_date,
    )


@contextmanager
def _reviewing(actor: Person, visit: Inspection, version: int | None) -> Iterator[None]:
    """Edit a visit that waits for its check, unless it is no longer at `version`."""
    with editing(actor, visit, Role.ENGINEER):
        if visit.status != Status.SUBMITTED:
            message = _("This visit is not waiting for a check. It is now: %(status)s.")
            raise ConflictError(message % {"status": visit.get_status_display()})
        if version not in (None, visit.version):
            raise ConflictError(str(STALE), code="stale")
        visit.version += 1
        yield


@transaction.atomic
def check_visit(
    actor: Person,
    visit: Inspection,
    *,
    version: int | None = None,
    rank: str = "",
    reason: str = "",
) -> Inspection:
    """Sign the `version` that was read. A `rank` other than the suggested one needs a reason."""
    with _reviewing(actor, visit, version):
        if not may_check(actor, visit):
            raise PermissionDenied(_("Someone other than its author must check a visit."))
        if visit.date > visit.office.regional.today():
            raise ValidationError(_("The visit is dated in the future. Send it back for its date."))
        ahead = outlook(visit)
        is_overruled = rank not in ("", ahead.rank, ahead.later_date and ahead.rank_then)
        if is_overruled and ahead.later_date:
            message = _("A later visit governs this site. Set its rank on the site’s page.")
            raise ValidationError({"rank": message})
        visit.site_condition = ahead.condition_then
        visit.rank = rank if is_overruled else ahead.rank_then
        if is_overruled and not reason.strip():
            raise ValidationError({"reason": _("Say why the rank differs from the suggested one.")})
        visit.rank_reason = reason if is_overruled else ""
        visit.signed = signing(visit, actor).model_dump(mode="json")
        visit.status, visit.checked_by, visit.checked_at = Status.CHECKED, actor, timezone.now()
    if original := visit.revision_of:
        writing.save(actor, original, Role.ENGINEER, {"is_superseded": True})

    ranks.update_ranks([visit.site_id], actor)
    if is_overruled or (visit.site.rank_set_on and not ahead.hand_rank):
        ranks.set_rank(actor, visit.site, visit.rank if is_overruled else "", visit.rank_reason)
    follow_visits([visit.site_id])
    return visit


@transaction.atomic
def send_back(
    actor: Person, visit: Inspection, *, version: int | None = None, comment: str
) -> Inspection:
    """Return a visit to its author to mend, and reopen the tasks that it had closed."""
    with _reviewing(actor, visit, version):
        if not comment.strip():
            raise ValidationError({"comment": _("Say what the inspector should mend.")})
        visit.status, visit.return_comment = Status.RETURNED, comment
    follow_visits([visit.site_id])
    return visit


@transaction.atomic
def revise(actor: Person, original: Inspection) -> Inspection:
    """Start a draft as a copy, which takes the original's place once it is checked."""
    lock_as(actor, original, Role.INSPECTOR)
    return _start_revision(actor, original, original.content, versions.photos_of(original))


def _start_revision(
    author: Person, original: Inspection, content: VisitContent, photos: dict[str, Photo | None]
) -> Inspection:
    revision = Inspection(site=original.site, prepared_by=author)
    link_revision(revision, original)
    photos = versions.carry(photos, revision)
    save_version(author, revision, versions.with_photos(content, photos), submit=False)
    versions.show_only(revision, photos)
    return revision


@transaction.atomic
def settle_copy(actor: Person, copy: KeptCopy, *, adopt: bool, again: bool = False) -> Inspection:
    """Choose between a visit and a copy, and return the visit or revision that has the choice.

    The version that loses stays on record. Only one who knows of an earlier choice chooses `again`.
    """
    lock(copy)
    visit = copy.inspection
    _require_to_choose(actor, visit)
    if copy.is_settled and not (again and adopt):
        raise ConflictError(copy.choice or _("Someone has chosen between these versions already."))
    if copy.fate != Fate.REPLACED:
        versions.settle(copy, Fate.ADOPTED if adopt else Fate.DECLINED, actor)
    return _adopt(actor, visit, copy) if adopt else visit


def _require_to_choose(actor: Person, visit: Inspection) -> None:
    if not actor.has_role(Role.ENGINEER, visit.office):
        require_to_edit(actor, visit)


def _adopt(actor: Person, visit: Inspection, copy: KeptCopy) -> Inspection:
    """Make a copy the next version of its visit's last revision, or a revision if it is checked."""
    photos = versions.photos_of(visit, copy)
    for revision in versions.revisions_of(visit):
        visit, photos = revision, versions.carry(photos, revision)
    if visit.is_checked:
        author = copy.sent_by if copy.sent_by.has_role(Role.INSPECTOR, visit.office) else actor
        return _start_revision(author, visit, copy.version, photos)
    _require_to_choose(actor, visit)
    content = versions.with_photos(copy.version, photos)
    if content == visit.content and copy.photo_labels:  # Only captions change.
        versions.keep_current(visit, actor)
    save_version(actor, visit, content, submit=False)
    versions.show_only(visit, photos)
    return visit
