"""How a lower app reads what upper apps add to it. `config/wiring.py` lists it all."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise


def wiring() -> Any:
    """Return the module that the setting `WIRING` names, as Django finds its URLs."""
    return import_module(settings.WIRING)


@dataclass(frozen=True)
class Panel:
    """A piece of a page. `context` gets the person and the page's subject, such as a site."""

    template: str
    context: Callable[[Any, Any], dict[str, Any]] = lambda person, subject: {}


def render_panels(place: str, request: HttpRequest, **subject: object) -> list[SafeString]:
    """Render the panels of a place. The one keyword names the subject in their templates."""
    (value,) = subject.values()
    return [
        render_to_string(panel.template, subject | panel.context(request.user, value), request)
        for panel in wiring().PANELS[place]
    ]


@dataclass(frozen=True)
class MenuItem:
    label: StrOrPromise
    url_name: str
    shown_to: Callable[[Any], bool] = lambda person: True
    count: Callable[[Any], int] = lambda person: 0  # Of what waits for them, shown as a badge.
    covers: tuple[str, ...] = ()  # The beginnings of the addresses that lie under it.

    def is_current(self, path: str) -> bool:
        return path == reverse(self.url_name) or path.startswith(self.covers)
