"""Adding, changing and deleting contacts."""

import re

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from common.tables.values import western_digits
from inventory import writing
from inventory.choices import Role
from inventory.models import Person
from inventory.stations import MAX_STATION_M
from inventory.writing import NO_CHANGES, Changes, editing
from maintenance.models import Contact, Delivery
from maintenance.watch.models import DeliveryStatus, TextLanguage
from maintenance.watch.services import messages


def plain_phone(text: str) -> str:
    return re.sub(r"[\s()-]", "", western_digits(text))


@transaction.atomic
def save_contact(actor: Person | None, contact: Contact, changes: Changes = NO_CHANGES) -> Contact:
    with editing(actor, contact, Role.ENGINEER, changes) as stored:
        messages.tell_of(contact.road)  # A closure from before messages were kept has none yet.
        contact.phone = plain_phone(contact.phone)
        if not contact.language:
            is_in_nepal = contact.office.regional.is_in_nepal
            contact.language = TextLanguage.NEPALI if is_in_nepal else TextLanguage.ENGLISH
        _check_stretch(contact)
        if stored is None or stored.person_id != contact.person_id:
            contact.told_tasks = []
            if contact.person and not contact.person.has_role(Role.INSPECTOR, contact.office):
                raise ValidationError({"person": _("Choose an inspector of this road’s office.")})
    if stored:
        _drop_untold(stored)
    reach = ("road_id", "phone", "from_m", "until_m")
    if stored is None or any(getattr(stored, name) != getattr(contact, name) for name in reach):
        messages.catch_up(contact)
    return contact


def _check_stretch(contact: Contact) -> None:
    road = contact.road
    for name in ("from_m", "until_m"):
        if (station := getattr(contact, name)) is not None:
            try:
                road.check_station(station)
            except ValidationError as error:
                raise ValidationError({name: error.messages}) from error
    if contact.from_m is None and contact.until_m is None:
        return
    if contact.from_m is None:
        contact.from_m = road.start_m
    if contact.until_m is None:
        contact.until_m = road.end_m or MAX_STATION_M
    if contact.until_m < contact.from_m:
        raise ValidationError({"until_m": _("The stretch ends before it begins.")})


def _drop_untold(former: Contact) -> None:
    """Send nothing more to a number that no contact of the road has."""
    if not Contact.objects.filter(road=former.road_id, phone=former.phone).exists():
        theirs = Delivery.objects.untold().filter(message__road=former.road_id, phone=former.phone)
        theirs.update(status=DeliveryStatus.DROPPED)


@transaction.atomic
def delete_contact(actor: Person | None, contact: Contact) -> None:
    writing.delete(actor, contact, Role.ENGINEER)
    _drop_untold(contact)
