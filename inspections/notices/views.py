"""A person's notices."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from common.pages.lists import Columns, export_list, wants_export
from common.pages.views import page_of
from inspections.models import Notice
from inspections.notices import services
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
    """Mark a notice as read, and go to what it is about."""
    own = Notice.objects.filter(person=person_of(request), pk=pk)
    notice = find(request, own)
    services.mark_read(person_of(request), own)
    if notice.link and not notice.reading_id:
        return redirect(notice.link)
    return render(request, "inspections/notices/notice_list.html", {"page": [notice]})
