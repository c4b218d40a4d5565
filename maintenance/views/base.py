"""Steps that this app's pages share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from common.errors import ConflictError, describe
from inventory.access import person_of


def visible(request: HttpRequest, rows: Any, **name: object) -> Any:
    return get_object_or_404(rows.visible_to(person_of(request)), **name)


def make(request: HttpRequest, do: Callable[[], Any], *, back: Any) -> HttpResponse:
    """Go to the record that a button makes, or back with the refusal."""
    try:
        return redirect(do())
    except (ValidationError, ConflictError) as error:
        messages.error(request, " ".join(describe(error)))
        return redirect(back)
