"""Making messages, and the call list on which they are ticked off."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from functools import partial

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from common.errors import ConflictError
from common.jobs.periodic import AsOf
from common.locks import office_lock
from inspections.models import Task
from inventory.choices import Role
from inventory.models import Person, Road
from inventory.writing import lock_as
from maintenance.incidents.choices import Blockage
from maintenance.models import (
    Contact,
    Delivery,
    Gateway,
    Incident,
    KnownBlockages,
    MaintenanceRules,
    Message,
)
from maintenance.watch import places, wording
from maintenance.watch.models import DeliveryStatus, TextLanguage
from maintenance.watch.places import Place
from maintenance.watch.services import sending


def _blocking(road: Road) -> dict[Place, Incident]:
    rows = Incident.objects.blocking_now().filter(road=road).order_by("station_m", "pk")
    return {
        Place(each.station_m, each.last_m, each.kind, each.road_now.value): each for each in rows
    }


def _remember(road: Road, blocked: Iterable[Place]) -> None:
    KnownBlockages.objects.update_or_create(road=road, defaults={"places": list(blocked)})


def follow_stations(road: Road) -> None:
    """Take note of a road's new stations, which are no news."""
    if KnownBlockages.objects.filter(road=road).exists():
        _remember(road, _blocking(road))


def tell_of(road: Road) -> None:
    """Make one message if the road's blockages differ from those that were last told.

    Call it last in a change, under the office's lock. Only the present counts, so a late report
    or a correction of the past tells nobody.
    """
    stored = KnownBlockages.objects.filter(road=road).first()
    before, blocking = [Place(*each) for each in stored.places] if stored else [], _blocking(road)
    after = list(blocking)
    if before == after:
        return
    _remember(road, after)
    rules = MaintenanceRules.of(road.office)
    if not (changes := places.turns(before, after, rules.same_slide_m)):
        return

    def about(place: Place) -> tuple[str, datetime | None]:
        """The road opens with the last of its blockages, so all of them must have a time."""
        alike = [each for key, each in blocking.items() if key.state == place.state]
        times = [each.expected_opening for each in alike if each.expected_opening]
        cause = str(blocking[place].what) if place in blocking else ""
        return cause, max(times) if len(times) == len(alike) else None

    say = partial(wording.road_words, road, timezone.now(), after, changes, about, rules.duty_phone)
    state = places.worst(after)
    audience = [
        contact
        for contact in road.contacts.all()
        if any(contact.meets(*each.place[:2]) for each in changes)
        or _last_heard(contact) not in (None, Blockage.OPEN, state)
    ]
    deliver(_compose(road, say, state), audience)


def _compose(road: Road, say: Callable[[], str], state: str = "") -> Message:
    words = wording.in_both_languages(say)
    return Message.objects.create(road=road, state=state, created_at=timezone.now(), **words)


def _last_heard(contact: Contact) -> str | None:
    theirs = Delivery.objects.filter(phone=contact.phone, message__road=contact.road_id)
    return theirs.exclude(message__state="").values_list("message__state", flat=True).first()


def deliver(message: Message, contacts: Iterable[Contact]) -> None:
    """Put a message on the call list, once for each number, and wake any gateway."""
    status = DeliveryStatus.WAITING if Gateway.get().is_on else DeliveryStatus.TO_TELL
    known = set(message.deliveries.values_list("phone", flat=True))
    by_phone = {each.phone: each for each in contacts if each.phone not in known}
    if message.state:
        older = Delivery.objects.untold().filter(message__road=message.road, phone__in=by_phone)
        older.exclude(message__state="").update(status=DeliveryStatus.REPLACED)
    Delivery.objects.bulk_create(
        Delivery(
            message=message,
            name=each.name,
            phone=each.phone,
            text=message.nepali if each.language == TextLanguage.NEPALI else message.english,
            status=status,
        )
        for each in by_phone.values()
    )
    if by_phone and status == DeliveryStatus.WAITING:
        sending.start()


def catch_up(contact: Contact) -> None:
    """Give a new number the road's last message, if its stretch is blocked."""
    last = contact.road.messages.exclude(state="").first()
    if last and any(contact.meets(*each[:2]) for each in _blocking(contact.road)):
        deliver(last, [contact])
        dropped = last.deliveries.filter(phone=contact.phone, status=DeliveryStatus.DROPPED)
        dropped.update(status=DeliveryStatus.TO_TELL)


def tell_tasks(as_of: AsOf) -> None:
    """Tell each inspector who has a number of the tasks that have become theirs to do."""
    for contact in Contact.objects.exclude(person=None).select_related("road__office", "person"):
        if sorted(_tasks(contact)) == contact.told_tasks:
            continue
        with office_lock(contact.office):
            row = Contact.objects.filter(pk=contact.pk)
            told = row.values_list("told_tasks", flat=True).first()
            if told is None:
                continue
            keys = _tasks(contact)
            row.update(told_tasks=sorted(keys))
            if new := sorted(keys[key] for key in keys.keys() - set(told)):
                sites = list(dict.fromkeys(f"{contact.road.code}-{s_no}" for _due, s_no in new))
                say = partial(wording.task_words, sites, new[0][0])
                deliver(_compose(contact.road, say), [contact])


def _tasks(contact: Contact) -> dict[int, tuple[date, int]]:
    """Find their own open tasks on the road, and nobody's on their stretch."""
    if not (contact.person and contact.person.has_role(Role.INSPECTOR, contact.office)):
        return {}
    free = Q(assignee=None)
    if contact.from_m is not None:
        free &= Q(site__until_m__gte=contact.from_m, site__from_m__lte=contact.until_m)
    tasks = Task.objects.open().filter(free | Q(assignee=contact.person), site__road=contact.road)
    return {key: (due, s_no) for key, due, s_no in tasks.values_list("pk", "due", "site__s_no")}


@transaction.atomic
def send_trial(actor: Person | None, contact: Contact) -> Message:
    lock_as(actor, contact, Role.ENGINEER)
    message = _compose(contact.road, partial(wording.trial_words, contact.road))
    deliver(message, [contact])
    return message


@transaction.atomic
def tick(actor: Person | None, delivery: Delivery) -> Delivery:
    """Record that a person passed a message on. The gateway then leaves it alone."""
    lock_as(actor, delivery, Role.INSPECTOR)
    if delivery.status == DeliveryStatus.REPLACED:
        raise ConflictError(_("The road has changed since. Tell them the latest message."))
    if delivery.status == DeliveryStatus.SENDING:
        raise ConflictError(_("The gateway is sending it at this moment."))
    if delivery.is_untold:
        delivery.status, delivery.told_at = DeliveryStatus.TOLD, timezone.now()
        delivery.told_by = actor
        delivery.save()
    return delivery


@transaction.atomic
def untick(actor: Person | None, delivery: Delivery) -> Delivery:
    """Take back a tick that was a slip of the finger."""
    lock_as(actor, delivery, Role.INSPECTOR)
    if delivery.status == DeliveryStatus.TOLD:
        delivery.status = sending.unless_replaced(delivery, DeliveryStatus.TO_TELL)
        delivery.told_at = delivery.told_by = None
        delivery.save()
    return delivery
