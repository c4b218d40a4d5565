"""Every route and method, tried with each role, another office's manager and nobody."""

import pkgutil
import re
from importlib import import_module

import pytest
from django.core.management import call_command
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils.http import urlencode
from rest_framework.test import APIClient

from inventory.choices import Role
from inventory.models import Office
from tests.access import routes
from tests.access.route import ANYONE, OWNER, SIGNED_IN

ROUTES = [
    route
    for module in pkgutil.iter_modules(routes.__path__)
    for route in import_module(f"{routes.__name__}.{module.name}").ROUTES
]
CALLS = [(route, method) for route in ROUTES for method in route.methods.split()]
OFFICE_WORDS = re.compile(rb"Bharatpur|Test road|TR-1|The (viewer|inspector|engineer|manager)")


def all_routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{pattern.namespace}:" if pattern.namespace else prefix
            yield from all_routes(pattern.url_patterns, inner)
        else:
            yield f"{prefix}{pattern.name}", pattern.callback


def test_every_route_and_every_api_method_is_tried():
    wanted = set()
    for name, view in all_routes():
        if not name.startswith("api:"):
            wanted.add((name, None))
            continue
        handled = getattr(view, "actions", None) or dir(view.cls)
        methods = set(handled) & set(view.cls.http_method_names) - {"head", "options"}
        wanted |= {(name, method.upper()) for method in methods}
    tried = {(route.name, each) for route, method in CALLS for each in (method, None)}
    assert wanted - tried == set()


@pytest.mark.parametrize(("route", "method"), CALLS, ids=[f"{m} {r.name}" for r, m in CALLS])
def test_a_route_serves_its_roles_and_nobody_else(route, method, request, site, stranger):
    f = request.getfixturevalue
    people = {role: f(role) for role in Role.values}
    is_api = route.name.startswith("api:")
    address = reverse(route.name, args=route.args(f) if route.args else [])
    address += f"?{urlencode(route.query(f))}"
    route.data(f)  # Its fixtures are made outside the attempts, which are each rolled back.

    def attempt(person):
        client = APIClient() if is_api else Client()
        options = {"format": route.format} if is_api else {}
        with transaction.atomic():
            if person:
                client.force_login(person)
            before = _office_changes(site.office)
            send = getattr(client, method.lower())
            reply = send(address) if method == "GET" else send(address, route.data(f), **options)
            reply.has_changed_office = _office_changes(site.office) != before
            transaction.set_rollback(True)
        assert reply.status_code < 500
        return reply

    reply = attempt(None)
    if route.role == ANYONE:
        assert reply.status_code not in (401, 403)
        return
    assert reply.status_code == 401 or reply.get("Location", "").startswith("/sign-in/")

    reply = attempt(stranger)
    assert not reply.has_changed_office
    if route.args and route.names_a_record:
        assert reply.status_code == 404
    elif method == "GET":
        assert not OFFICE_WORDS.search(reply.getvalue())
    elif is_api and route.role != SIGNED_IN and not route.is_of_the_install:
        assert reply.status_code in (400, 403, 404)

    if route.role == OWNER:
        assert attempt(people.pop("viewer")).status_code < 400
        assert {attempt(person).status_code for person in people.values()} == {404}
        return

    allowed = Role.values if route.role == SIGNED_IN else Role(route.role).and_above
    for role, person in people.items():
        reply = attempt(person)
        if role in allowed:
            assert reply.status_code < 400, (role, reply.getvalue()[:500])
        else:
            assert reply.status_code == 403, (role, reply.getvalue()[:500])


def _office_changes(office):
    return Office.history.filter(id=office.pk).count(), office.roads.values("sites__code").count()


def test_the_schema_is_valid_and_made_with_no_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/sites/{code}/" in (tmp_path / "schema.yaml").read_text()
