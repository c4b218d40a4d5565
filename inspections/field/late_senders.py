"""The one rule for a sender who has left an office, whose phone may still hold its records.

What they made while they worked there is accepted whenever it arrives, and is put before an
engineer. They get only a receipt. A visit is held (`visits.services.arrivals`), a site arrives
retired (`late_additions`), and of a record that takes effect at once the engineers get a notice.
"""

from collections.abc import Callable
from copy import copy
from datetime import date
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.request import Request
from rest_framework.response import Response

from common.calendars import western_text
from common.locks import office_of
from inspections.notices.services import NoticeText, notify, staff
from inspections.visits.services.arrivals import offices_inspected_for
from inventory.api import VisibleViewSet
from inventory.choices import Role
from inventory.models import Membership, Office, Person

SENT_LATE = gettext_lazy("Sent after its author had left the office")


def last_day_in(office: Office, person: Person) -> date:
    """Find the day on which a former inspector was switched off or made a viewer."""
    states = Membership.history.filter(person_id=person.pk, office_id=office.pk)
    states = states.order_by("history_id")
    at_work = states.filter(is_active=True, role__in=Role.INSPECTOR.and_above).last()
    leaving = at_work and states.filter(history_id__gt=at_work.history_id).first()
    return (
        office.regional.local(leaving.history_date).date() if leaving else office.regional.today()
    )


class LateSenderViewSet(VisibleViewSet[Any]):
    """Lets a PUT act as an inspector in `former_offices`. A subclass limits what it may store."""

    former_offices: frozenset[int] = frozenset()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method == "PUT":
            person = self.actor
            current = person.office_ids(Role.INSPECTOR)
            self.former_offices = frozenset(offices_inspected_for(person)).difference(current)
            request.user = as_before = copy(person)
            former_roles = dict.fromkeys(self.former_offices, Role.INSPECTOR.value)
            vars(as_before)["roles"] = person.roles | former_roles


class LateRecordsViewSet(LateSenderViewSet):
    """Accepts by PUT a record whose `date` is no later than its sender's last day."""

    shown_on = ""  # The field whose page shows the record, if it has no page of its own.

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.former_offices:
            self.put: Any = partial(self._put_late, self.put)

    def _put_late(self, put: Callable[..., Response], request: Request, uuid: str) -> Response:
        _body = request.data  # It is read outside the transaction.
        with transaction.atomic():  # Only the service knows an incident's office and date.
            response = put(request, uuid=uuid)
            record = self.get_queryset().get(uuid=uuid)
            if office_of(record).pk not in self.former_offices:
                return response
            if response.status_code == 201:
                _admit(self.actor, record, getattr(record, self.shown_on, record))
        return Response({"uuid": record.uuid}, response.status_code)


def _admit(sender: Person, record: Any, page: Any) -> None:
    """Refuse a record from after its sender left. Mark any other, and tell the engineers."""
    office = office_of(record)
    if record.date > (last_day := last_day_in(office, sender)):
        message = _("You left %(office)s on %(date)s. Save this as a file for an engineer to load.")
        raise PermissionDenied(message % {"office": office, "date": western_text(last_day)})
    record.history.filter(history_type="+").update(history_change_reason=str(SENT_LATE))
    notify(
        office,
        staff(office),
        f"late:{record.uuid}",
        lambda: NoticeText(f"{SENT_LATE}: {page}", f"{sender}: {record}"),
        link=page.get_absolute_url(),
    )
