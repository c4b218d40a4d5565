"""The page of a site's timeline."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from common.pages.lists import export_list, wants_export
from common.pages.views import page_of
from inventory.sites.finding import find_site
from maintenance.timeline import entries


def site_timeline(request: HttpRequest, code: str) -> HttpResponse:
    site, kind = find_site(request, code), request.GET.get("kind", "")
    rows = entries.timeline_of(site, kind)
    if wants_export(request):
        columns = {name: name for name in ("date", "title", "detail", "condition")}
        return export_list(request, "timeline", (entry for _source, entry in rows), columns)
    context = {
        "site": site,
        "regional": site.office.regional,
        "kind": kind,
        "sources": entries.SOURCES,
        "page": page_of(request, rows),
    }
    return render(request, "maintenance/timeline.html", context)
