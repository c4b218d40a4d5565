"""Finding a record among those that a person may see."""

from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from inventory.access import person_of


def visible(request: HttpRequest, rows: Any, **name: object) -> Any:
    return get_object_or_404(rows.visible_to(person_of(request)), **name)
