"""What passes to a successor when an inspector is transferred."""

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.models import Inspection, Stretch, Task
from inspections.schedule.services import tasks
from inspections.visits.choices import Status
from inventory import writing
from inventory.choices import Role
from inventory.models import Membership, Person
from inventory.people.services.people import Duty

UNFINISHED = [Status.DRAFT, Status.RETURNED]


def _drafts(member: Membership) -> QuerySet[Inspection]:
    theirs = Inspection.objects.filter(prepared_by=member.person, site__road__office=member.office)
    return theirs.filter(status__in=UNFINISHED)


def _give_drafts(actor: Person | None, drafts: QuerySet[Inspection], successor: Person) -> None:
    for visit in drafts:
        reason = gettext("Begun by %(person)s") % {"person": visit.prepared_by}
        writing.save(actor, visit, Role.MANAGER, {"prepared_by": successor}, reason)


def _tasks(member: Membership) -> QuerySet[Task]:
    return Task.objects.open().filter(office=member.office, assignee=member.person)


def _give_tasks(actor: Person | None, held: QuerySet[Task], successor: Person) -> None:
    if held.exists():
        tasks.assign(actor, held, successor)


def _stretches(member: Membership) -> QuerySet[Stretch]:
    return Stretch.objects.filter(road__office=member.office, assignee=member.person)


def _give_stretches(actor: Person | None, held: QuerySet[Stretch], successor: Person) -> None:
    for stretch in held:
        tasks.save_stretch(actor, stretch, {"assignee": successor})


DUTIES = [
    Duty("tasks", _("Open tasks"), _tasks, _give_tasks),
    Duty("stretches", _("Stretches of road"), _stretches, _give_stretches),
    Duty("drafts", _("Drafts, and visits that were sent back"), _drafts, _give_drafts),
]
