"""Every list downloads what its filters show."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.core.exceptions import BadRequest, ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from common import lanes
from common.history import Change
from common.locks import office_of
from common.pages.downloads import download
from common.pages.views import page_of
from common.regional import Regional
from common.tables.writing import CONTENT_TYPES, Cell, Export

# By heading: a function of the record, or a dotted path such as `site.road.code`.
Columns = Mapping[str, str | Callable[[Any], Any]]


def wants_export(request: HttpRequest) -> bool:
    """Tell whether a link of common/export_links.html was followed."""
    return "export" in request.GET


def export_list(
    request: HttpRequest, name: str, rows: Iterable[Any], columns: Columns
) -> HttpResponse:
    """Answer with a list as a file.

    With `latitude` and `longitude` among the columns, the GIS formats work too.
    """
    lanes.enter_if_reading(lanes.EXPORTS)
    extension = request.GET["export"]
    try:
        content = table_of(name, rows, columns).file(extension)
    except ValidationError as error:
        raise BadRequest(" ".join(error.messages)) from error
    return download(content, f"{name}.{extension}", CONTENT_TYPES[extension])


def change_columns(regional: Regional) -> dict[str, Callable[[Change], Any]]:
    return {
        "when": lambda change: f"{regional.local(change.when):%Y-%m-%d %H:%M}",
        **{name: attrgetter(name) for name in ("who", "what", "action", "reason")},
        "changes": lambda change: [f"{f.field}: {f.old} → {f.new}" for f in change.fields],
    }


def history_page(request: HttpRequest, subject: Any, changes: Sequence[Change]) -> HttpResponse:
    regional = office_of(subject).regional
    if wants_export(request):
        return export_list(request, "history", changes, change_columns(regional))
    context = {"subject": subject, "page": page_of(request, changes), "regional": regional}
    return render(request, "common/history.html", context)


def table_of(name: str, rows: Iterable[Any], columns: Columns) -> Export:
    records = rows.iterator(2000) if isinstance(rows, QuerySet) else rows
    cells = ([_cell(record, source) for source in columns.values()] for record in records)
    return Export(name, list(columns), cells)


def _cell(record: Any, source: str | Callable[[Any], Any]) -> Cell:
    if callable(source):
        value = source(record)
    else:
        value = record
        for name in source.split("."):
            value = None if value is None else getattr(value, name)
        value = value() if callable(value) else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ";".join(map(str, value))
    return value if value is None or isinstance(value, int | float | Decimal | date) else str(value)
