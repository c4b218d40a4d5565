"""The measurement book, a running bill and the completion certificate, on paper."""

from typing import Any

from django.http import Http404

from common.pdf import Document, Section
from design.rates.headings import with_defaults
from maintenance.contracts.heading import Heading
from maintenance.contracts.services.hand_over import Certificate
from maintenance.models import HandOver, Measurement, RunningBill, WorkOrder


def entries_of(order: WorkOrder) -> Any:
    entries = Measurement.objects.filter(item__order=order)
    return entries.select_related("item", "measured_by", "correction").prefetch_related("photos")


def _document(order: WorkOrder, name: str, context: dict[str, Any], stem: str) -> Document:
    section = Section(f"maintenance/contracts/{name}_sheet.html", context)
    return Document(f"{order.code}: {context['title']}", f"{order.code}-{stem}", [section])


def book_document(order: WorkOrder) -> Document:
    about = Heading.of(order)
    headings = with_defaults(about.headings)
    context = {
        "title": headings["measurements"],
        "headings": headings,
        "about": about,
        "regional": order.office.regional,
        "entries": entries_of(order).order_by("item", "date", "pk"),
    }
    return _document(order, "book", context, "measurements")


def bill_context(bill: RunningBill) -> dict[str, Any]:
    content = bill.content
    headings = with_defaults(content.headings)
    return {
        "title": f"{headings['running_bill']} {bill.number}",
        "headings": headings,
        "bill": bill,
        "about": content,
        "content": content,
        "regional": content.regional,
        "reasons": bill.order.justifications.filter(pk__in=content.reasons),
    }


def bill_document(bill: RunningBill) -> Document:
    return _document(bill.order, "bill", bill_context(bill), f"bill-{bill.number}")


def certificate_document(order: WorkOrder) -> Document:
    hand_over = HandOver.of(order)
    if not hand_over.signed_data:
        raise Http404
    about = Certificate.model_validate(hand_over.signed_data)
    headings = with_defaults(about.headings)
    context = {
        "title": headings["certificate"],
        "headings": headings,
        "about": about,
        "regional": about.regional,
        "order": order,
        "hand_over": hand_over,
    }
    return _document(order, "certificate", context, "certificate")
