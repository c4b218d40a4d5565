"""A person's notices."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import page_of
from inspections.models import Notice
from inspections.notices import services
from inspections.notices.models import WITHDRAWN
from inventory.access import find, person_of

COLUMNS: Columns = {
    "date": lambda each: each.office.regional.local(each.created_at).date(),
    **{name: name for name in ("office", "title", "text")},
    "read": lambda each: each.read_at is not None,
}


def notice_list(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    own = Notice.objects.to(person)
    if request.method == "POST":
        services.mark_read(person, own)
        return redirect("notice-list")
    if wants_export(request):
        return export_list(request, "notices", own.select_related("office"), COLUMNS)
    context = {
        "page": page_of(request, own.select_related("office")),
        "has_unread": own.unread().exists(),
    }
    return render(request, "inspections/notices/notice_list.html", context)


def open_notice(request: HttpRequest, pk: int) -> HttpResponse:
    """Mark the last word on a notice's subject as read, and go to what it is about."""
    person = person_of(request)
    notice = find(request, Notice.objects.filter(person=person), pk=pk)
    latest = Notice.objects.to(person).filter(office=notice.office_id, key=notice.key)
    notice = latest.first() or notice
    services.mark_read(person, latest)
    if notice.link and not notice.reading_id and notice.state != WITHDRAWN:
        return redirect(notice.link)
    context = {"page": [notice], "is_open": True}
    return render(request, "inspections/notices/notice_list.html", context)
