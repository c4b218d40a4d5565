"""Finds the methods, so that adding one edits no list."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import MappingProxyType
from typing import Any

from design.methods.frame.method import Method
from design.methods.frame.result import Result

PACKAGE = "design.methods"


class UnknownMethodError(LookupError):
    """No method has that slug."""


@cache
def all_methods() -> Mapping[str, Method[Any, Any]]:
    """The `METHOD` of each module or package directly in `design.methods`, by slug."""
    found: dict[str, Method[Any, Any]] = {}
    for module in iter_modules(import_module(PACKAGE).__path__):
        method = getattr(import_module(f"{PACKAGE}.{module.name}"), "METHOD", None)
        if method and found.setdefault(method.slug, method) is not method:
            raise ValueError(f"Two methods have the slug {method.slug}.")
    return MappingProxyType(dict(sorted(found.items())))


def get_method(slug: str) -> Method[Any, Any]:
    methods = all_methods()
    if slug not in methods:
        raise UnknownMethodError(f"There is no method {slug!r}. Choose from: {', '.join(methods)}.")
    return methods[slug]


def calculate(slug: str, data: object, *, length_m: float = 1.0) -> Result:
    """Run a method on JSON-like data. Bad data raises `InputError`."""
    return get_method(slug).run(data, length_m=length_m)
