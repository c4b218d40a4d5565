"""Checking a visit, sending it back, revising it, and choosing between two versions."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.errors import ConflictError
from common.locks import lock
from inspections.models import Inspection, KeptCopy
from inspections.schedule.services.sweep import follow_visits
from inspections.visits.checklists import checklist_for
from inspections.visits.choices import Status
from inspections.visits.content import Signed, VisitContent
from inspections.visits.ranking import suggested_rank
from inspections.visits.services import ranks
from inspections.visits.services.visits import link_revision, require_to_edit, save_version
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.sites.snapshots import Heading, Signer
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
    return Signed(
        heading=Heading.of(visit.site),
        prepared_by=Signer.of(visit.prepared_by, visit.office),
        checked_by=Signer.of(checker, visit.office),
        questions={each.kind: checklist_for(each.kind).questions for each in visit.ratings.all()},
    )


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


def suggestion(visit: Inspection) -> tuple[int | None, str]:
    """Work out the site's condition and rank on the day of the visit, if the visit is right."""
    removed = ranks.parts_removed_by(visit.site.countermeasures.all(), visit.date)
    condition = ranks.standing_after(_timeline(visit)[0]).condition(removed)
    return condition, suggested_rank(condition, visit.site.consequence)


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
        visit.site_condition, suggested = suggestion(visit)
        visit.rank = rank or suggested
        is_overruled = visit.rank != suggested
        if is_overruled and not reason.strip():
            raise ValidationError({"reason": _("Say why the rank differs from the suggested one.")})
        visit.rank_reason = reason if is_overruled else ""
        visit.signed = signing(visit, actor).model_dump(mode="json")
        visit.status, visit.checked_by, visit.checked_at = Status.CHECKED, actor, timezone.now()
    if original := visit.revision_of:
        writing.save(actor, original, Role.ENGINEER, {"is_superseded": True})

    ranks.update_ranks([visit.site_id], actor)
    is_latest = not any(later.conditions or later.adequacy for later in _timeline(visit)[1])
    if is_latest and (is_overruled or (visit.site.rank_set_on and not visit.is_unreachable)):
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
def revise(actor: Person, original: Inspection, content: VisitContent | None = None) -> Inspection:
    """Start a draft as a copy, which takes the original's place once it is checked."""
    lock_as(actor, original, Role.INSPECTOR)
    revision = Inspection(site=original.site, prepared_by=actor)
    link_revision(revision, original)
    photos = list(original.photos.all())
    for photo in photos:
        photo.pk, photo.uuid = None, uuid4()
    listed = {"listed_photos": [photo.uuid for photo in photos]}
    save_version(
        actor, revision, (content or original.content).model_copy(update=listed), submit=False
    )
    for photo in photos:
        photo.inspection = revision
        photo.save(force_insert=True)
    return revision


@transaction.atomic
def settle_copy(actor: Person, copy: KeptCopy, *, adopt: bool) -> Inspection:
    """Choose between a visit and a copy. The version that loses stays on record as a copy."""
    lock(copy)
    visit = copy.inspection
    if not actor.has_role(Role.ENGINEER, visit.office):
        require_to_edit(actor, visit)
    if copy.is_settled:
        raise ConflictError(_("Someone has chosen between these versions already."))
    copy.is_settled = True
    copy.save(update_fields=["is_settled"])
    if not adopt:
        return visit
    content = VisitContent.model_validate(copy.content)
    if visit.is_checked:
        return revise(
            copy.sent_by if copy.sent_by.has_role(Role.INSPECTOR, visit.office) else actor,
            visit,
            content,
        )
    former = visit.content.model_dump(mode="json")
    KeptCopy.objects.create(inspection=visit, content=former, sent_by=actor, is_settled=True)
    return save_version(actor, visit, content, submit=False)
