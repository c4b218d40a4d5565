"""What passes to a successor when an inspector is transferred."""

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.history import save_as
from inspections.models import Inspection, Stretch, Task
from inspections.schedule.services import tasks
from inspections.visits.choices import Status
from inspections.visits.services.visits import locked
from inventory.models import Membership, Person
from inventory.registries import Duty

UNFINISHED = [Status.DRAFT, Status.RETURNED]


def _drafts(member: Membership) -> QuerySet[Inspection]:
    theirs = Inspection.objects.filter(prepared_by=member.person, site__road__office=member.office)
    return theirs.filter(status__in=UNFINISHED)


def _give_drafts(actor: Person | None, drafts: QuerySet[Inspection], successor: Person) -> None:
    for visit in map(locked, drafts.order_by("site_id")):
        if visit.status in UNFINISHED:
            reason = gettext("Begun by %(person)s") % {"person": visit.prepared_by}
            visit.prepared_by = successor
            save_as(visit, actor, reason)


def _tasks(member: Membership) -> QuerySet[Task]:
    return Task.objects.open().filter(office=member.office, assignee=member.person)


def _give_tasks(actor: Person | None, held: QuerySet[Task], successor: Person) -> None:
    if held.exists():
        tasks.assign(actor, held, successor)


def _stretches(member: Membership) -> QuerySet[Stretch]:
    return Stretch.objects.filter(road__office=member.office, assignee=member.person)


def _give_stretches(actor: Person | None, held: QuerySet[Stretch], successor: Person) -> None:
    for stretch in held:
        stretch.assignee = successor
        tasks.save_stretch(actor, stretch)


DUTIES = [
    Duty("tasks", _("Open tasks"), _tasks, _give_tasks),
    Duty("stretches", _("Stretches of road"), _stretches, _give_stretches),
    Duty("drafts", _("Drafts, and visits that were sent back"), _drafts, _give_drafts),
]
