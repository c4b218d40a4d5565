"""The call list, the log of messages, contacts and the gateway's page."""

from itertools import groupby
from typing import Any
from uuid import UUID

from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import act, delete_page, form_page, page_of, posted
from inventory.access import find, person_of, require_anywhere
from inventory.choices import Role
from maintenance.models import Contact, Delivery, Gateway, Message
from maintenance.watch.filters import DeliveryFilter
from maintenance.watch.forms import ContactForm, GatewayForm
from maintenance.watch.services import contacts, gateway, messages

MOST_MESSAGES = 30


def _local(name: str) -> Any:
    def text(delivery: Delivery) -> str | None:
        at = delivery.message.created_at if name == "created_at" else getattr(delivery, name)
        return f"{delivery.office.regional.local(at):%Y-%m-%d %H:%M}" if at else None

    return text


LOGGED: Columns = {
    "created_at": _local("created_at"),
    "road": "message.road.code",
    **{name: name for name in ("name", "phone", "text", "status", "fault", "attempts", "told_by")},
    "told_at": _local("told_at"),
}
LISTED: Columns = {"road": "road.code"} | {
    name: name for name in ("stations", "name", "phone", "language", "person")
}


def call_list(request: HttpRequest) -> HttpResponse:
    """Show each road's last message, and any other that somebody has yet to be told."""
    person = person_of(request)
    rows = Message.objects.visible_to(person)
    last = rows.exclude(state="").order_by().values("road").annotate(last=Max("pk")).values("last")
    owed = Delivery.objects.visible_to(person).untold().values("message")
    found = rows.filter(Q(pk__in=last) | Q(pk__in=owed)).select_related("road__office")
    shown = list(found.defer("road__centre_line")[:MOST_MESSAGES])
    shown.sort(key=lambda each: not each.state)
    deliveries = Delivery.objects.filter(message__in=shown).select_related("told_by")
    theirs = {key: list(each) for key, each in groupby(deliveries, lambda each: each.message_id)}
    context = {
        "news": [(each, theirs.get(each.pk, [])) for each in shown],
        "is_sending": Gateway.get().is_on,
    }
    return render(request, "maintenance/watch/call_list.html", context)


def message_log(request: HttpRequest) -> HttpResponse:
    rows = Delivery.objects.visible_to(person_of(request)).with_message()
    filters = DeliveryFilter(request.GET, rows, request=request)
    if wants_export(request):
        return export_list(request, "messages", filters.qs, LOGGED)
    context = {"form": filters.form, "page": page_of(request, filters.qs)}
    return render(request, "maintenance/watch/log.html", context)


@require_POST
def tick(request: HttpRequest, uuid: UUID) -> HttpResponse:
    delivery = find(request, Delivery.objects, Role.INSPECTOR, uuid=uuid)
    back = f"{reverse('call-list')}#to-{delivery.uuid}"

    def do() -> str:
        service = messages.untick if "undo" in request.POST else messages.tick
        service(person_of(request), delivery)
        return back

    return act(request, do, back="call-list")


def contact_list(request: HttpRequest) -> HttpResponse:
    rows = Contact.objects.visible_to(person_of(request)).select_related("road__office", "person")
    rows = rows.defer("road__centre_line", "told_tasks")
    if wants_export(request):
        return export_list(request, "contacts", rows, LISTED)
    context = {"page": page_of(request, rows), "is_sending": Gateway.get().is_on}
    return render(request, "maintenance/watch/contacts.html", context)


def contact_form(request: HttpRequest, uuid: UUID | None = None) -> HttpResponse:
    person = person_of(request)
    contact = find(request, Contact.objects, Role.ENGINEER, uuid=uuid) if uuid else Contact()
    require_anywhere(person, Role.ENGINEER)
    return form_page(
        request,
        ContactForm(person, instance=contact, **posted(request)),
        lambda form: contacts.save_contact(person, contact, form.changes),
        title=str(contact) if uuid else _("Add a contact"),
        cancel=reverse("contact-list"),
    )


def delete_contact(request: HttpRequest, uuid: UUID) -> HttpResponse:
    contact = find(request, Contact.objects, Role.ENGINEER, uuid=uuid)
    return delete_page(request, contact, contacts.delete_contact, "contact-list")


@require_POST
def send_trial(request: HttpRequest, uuid: UUID) -> HttpResponse:
    contact = find(request, Contact.objects, Role.ENGINEER, uuid=uuid)
    return act(
        request,
        lambda: messages.send_trial(person_of(request), contact),
        done=_("The test is made. This log will show what becomes of it."),
        back="message-log",
    )


@sensitive_post_parameters("address")
def gateway_page(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    gateway.require_administrator(person)

    def save(form: GatewayForm) -> str:
        gateway.save_gateway(person, form.changes)
        return reverse("contact-list")

    stored = Gateway.get()
    return form_page(
        request,
        GatewayForm(instance=stored, **posted(request)),
        save,
        template="maintenance/watch/gateway.html",
        title=str(stored),
        gateway=stored,
        cancel=reverse("contact-list"),
    )
