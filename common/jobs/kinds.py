"""Kinds of job, and what one may end with."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from common.extensions import Registry
from common.jobs.models import Job


@dataclass(frozen=True)
class File:
    name: str
    content: bytes
    content_type: str


@dataclass(frozen=True)
class Page:
    """A template, shown with `job` and this context, which is stored as JSON."""

    template: str
    context: dict[str, Any]


@dataclass(frozen=True)
class Link:
    """The address of one of our pages."""

    address: str


Result = File | Page | Link | None


@dataclass(frozen=True)
class Kind:
    """`run` may be called again after a crash, so it must be safe to repeat."""

    name: str
    run: Callable[[Job], Result]


kinds = Registry[Kind]()
