"""How an upper app adds to a lower one's pages: it registers, in its own `extensions` module."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

T = TypeVar("T")


class Registry(Generic[T]):
    """Entries in a stated order, whatever the order in which the apps were loaded."""

    def __init__(self) -> None:
        self._entries: list[tuple[int, T]] = []

    def add(self, entry: T, *, order: int = 50) -> None:
        self._entries.append((order, entry))
        self._entries.sort(key=lambda pair: pair[0])

    def __iter__(self) -> Iterator[T]:
        return (entry for _order, entry in self._entries)


@dataclass(frozen=True)
class Panel:
    """A piece of a page. `context` gets the person and the page's subject, such as a site."""

    template: str
    context: Callable[[Any, Any], dict[str, Any]] = lambda person, subject: {}


def render_panels(
    panels: Registry[Panel], request: HttpRequest, **subject: object
) -> list[SafeString]:
    """Each panel as HTML. The one keyword names the subject in the panels' templates."""
    (value,) = subject.values()
    return [
        render_to_string(panel.template, subject | panel.context(request.user, value), request)
        for panel in panels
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


stylesheets = Registry[str]()  # Static files that every page loads.
scripts = Registry[str]()  # The same, for ES modules.
main_menu = Registry[MenuItem]()
office_menu = Registry[MenuItem]()
