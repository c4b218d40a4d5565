"""A report on a page."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, QueryDict

from common.pages.views import PAGE_SIZE
from inventory.access import person_of
from inventory.models import Office
from reports.rendering.content import Report
from reports.rendering.html import shown_table


def with_office(request: HttpRequest) -> QueryDict:
    """Read the address's options. A page opens on the person's first office."""
    query = request.GET.copy()
    offices = Office.objects.visible_to(person_of(request))
    if not any(map(query.get, ["office", "road", "event", "saved"])) and (first := offices.first()):
        query["office"] = first.name
    elif query.get("office") and query.get("road"):  # The office was changed in the filters.
        elsewhere = offices.exclude(name__iexact=query["office"]).filter(roads__code=query["road"])
        if elsewhere.exists():
            del query["road"]
    return query


def report_context(request: HttpRequest, report: Report, query: QueryDict) -> dict[str, Any]:
    """Lay out the first page of each table, or with `?table=` one table page by page."""
    tables = report.shown_tables
    alone = [table for table in tables if table.key == request.GET.get("table")]
    parts = []
    for index, table in enumerate(alone or tables):
        page = Paginator(table.rows, PAGE_SIZE).get_page(1 if index else request.GET.get("page"))
        part = shown_table(table, page.object_list, report.regional)
        parts.append(part | {"page": page, "is_paged": not index})
    options = query.copy()
    for key in ("page", "table"):
        options.pop(key, None)
    return {
        "report": report,
        "parts": [part for part in parts if alone or not part["table"].is_annex],
        "annex": [part for part in parts if not alone and part["table"].is_annex],
        "is_one_table": bool(alone),
        "charts": [] if alone else report.charts,
        "options": options.urlencode(),
    }
