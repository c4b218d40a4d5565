"""The page that says who changed a record."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from common.history import changes_of
from common.pages.lists import history_page
from inventory.access import find
from inventory.choices import Role


def history_view(model: Any, role: Role = Role.VIEWER) -> Callable[..., HttpResponse]:
    """Make the view of the history of the record that an address names."""

    def view(request: HttpRequest, **name: Any) -> HttpResponse:
        record = find(request, model.objects, role, **name)
        return history_page(request, record, changes_of(record))

    view.__module__ = model.__module__  # It chooses the page's help.
    return view
