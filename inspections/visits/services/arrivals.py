"""A sheet may arrive days after it was filled. What has changed since is flagged, never refused."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from common.history import save_as
from inspections.models import Inspection
from inspections.visits.checklists import checklist_for
from inspections.visits.content import VisitContent
from inspections.visits.flags import Flag
from inventory.access import own_first, require
from inventory.choices import Role
from inventory.models import Countermeasure, Membership, Office, Person, Road, Site
from inventory.parts import Part
from inventory.roads.models import site_code

CLOCK_TOLERANCE = timedelta(minutes=10)  # Under the 15 by which neighbouring time zones differ.
_AUTHORS = "inspections.outbox-file"


@dataclass(frozen=True)
class Clock:
    sent_at: datetime | None = None  # By the phone's clock.
    started_at: datetime | None = None  # By the phone's clock.
    last_contact_at: datetime | None = None  # By the server's, before the sheet was started.

    def is_wrong(self, now: datetime) -> bool:
        """Tell whether the clock is out now, or was when the sheet was started."""
        if self.sent_at and abs(self.sent_at - now) > CLOCK_TOLERANCE:
            return True
        if self.started_at is None:
            return False
        too_early = (self.last_contact_at or self.started_at) - self.started_at
        return max(too_early, self.started_at - now) > CLOCK_TOLERANCE


def offices_inspected_for(person: Person) -> list[int]:
    """List the ids of the offices where the person is an inspector or more, or once was."""
    roles = Membership.history.filter(person_id=person.pk, role__in=Role.INSPECTOR.and_above)
    return [*person.office_ids(Role.INSPECTOR), *roles.values_list("office_id", flat=True)]


def require_to_hand_in(person: Person, office: Office) -> None:
    """Refuse a sheet from someone who never was an inspector of the office."""
    if not person.has_role(Role.INSPECTOR, office) and (
        office.pk not in offices_inspected_for(person)
    ):
        require(person, Role.INSPECTOR, office)


def once_prepared(person: Person, uuid: UUID) -> bool:
    """Tell whether a visit was ever this person's, even if it was handed over since."""
    return bool(Inspection.history.filter(uuid=uuid, prepared_by_id=person.pk).exists())


def proof_of(person: Person) -> str:
    """Sign a person's name for an outbox file, so that no sheet is loaded under a false one."""
    return signing.Signer(salt=_AUTHORS).sign(person.username)


def person_proved_by(proof: str) -> Person:
    try:
        return Person.objects.get(username=signing.Signer(salt=_AUTHORS).unsign(proof))
    except (signing.BadSignature, Person.DoesNotExist) as error:
        message = _("This file was not made with this install. Its author can sign in and load it.")
        raise ValidationError(message) from error


def site_for_sheet(person: Person, name: str) -> Site | None:
    """Find the site that a sheet names. One that was deleted meanwhile comes back unsaved."""
    offices = [*person.office_ids(), *offices_inspected_for(person)]
    sites = Site.objects.filter(road__office__in=offices).with_road().named(name)
    if site := sites.order_by(own_first(person, "road__office")).first():
        return site
    try:
        uuid = UUID(name)
    except ValueError:
        return None
    roads = Road.objects.filter(office__in=offices).values("pk")
    deleted = Site.history.filter(uuid=uuid, history_type="-", road_id__in=roads).first()
    return deleted.instance if deleted else None


def restore_site(actor: Person, site: Site) -> None:
    """Bring back a deleted site as a retired one, under a new S.No if its own is taken."""
    if Site.objects.filter(pk=site.pk).exists():
        return
    if site.road.sites.filter(s_no=site.s_no).exists():
        site.s_no = site.road.sites.aggregate(last=Max("s_no"))["last"] + 1
        site.code = site_code(site.road, site.s_no)
    site.retired_on = site.office.regional.today()
    save_as(site, actor, _("A sheet arrived after it was deleted"))


def part_key(actor: Person, site: Site, uuid: UUID) -> str:
    """Find the key of a countermeasure. One that was deleted meanwhile comes back as removed."""
    if standing := Countermeasure.objects.filter(site=site, uuid=uuid).first():
        return standing.part.key
    deleted = Countermeasure.history.filter(site_id=site.pk, uuid=uuid, history_type="-").first()
    if deleted is None:
        message = _("%(site)s has no countermeasure %(uuid)s. Send it first.")
        raise ValidationError(message % {"site": site, "uuid": uuid})
    gone: Countermeasure = deleted.instance
    same_kind = Countermeasure.objects.filter(site=site, kind=gone.kind)
    if same_kind.filter(number=gone.number).exists():
        gone.number = same_kind.aggregate(last=Max("number"))["last"] + 1
    gone.removed_on = site.office.regional.local(deleted.history_date).date()
    return save_as(gone, actor, _("A sheet arrived after it was deleted")).part.key


def holds(
    author: Person, visit: Inspection, content: VisitContent, checklists: Mapping[str, str]
) -> Iterator[Flag]:
    """Yield the flags that hold a sheet for an engineer.

    `checklists` gives, by kind of part, the version that the sheet was filled against.
    """
    if not author.has_role(Role.INSPECTOR, visit.office):
        yield Flag(code="left")
    if visit.site.retired_on:
        yield Flag(code="retired")
    gone = Countermeasure.objects.filter(site=visit.site).exclude(removed_on=None)
    removed = {each.part.key for each in gone}
    for given in content.parts:
        kind = Part.from_key(given.part).kind
        checklist = checklist_for(kind)
        if given.part in removed:
            yield Flag(code="removed", part=given.part)
        is_changed = checklists.get(kind, checklist.version) != checklist.version
        if is_changed or given.answers.keys() - checklist.questions.keys():
            yield Flag(code="checklist", part=given.part)


def warnings(
    visit: Inspection, content: VisitContent, clock: Clock, loader: Person | None, base: int | None
) -> Iterator[Flag]:
    """Yield the flags that only inform. A doubt about the date stays until the date is changed."""
    earlier = {flag.code: flag for flag in visit.flag_list}
    if clock.is_wrong(timezone.now()) or ("clock" in earlier and content.date == visit.date):
        yield Flag(code="clock")
    if loader:
        yield Flag(code="file", person=str(loader), base_version=base, version=visit.version + 1)
    elif "file" in earlier:
        yield earlier["file"]
