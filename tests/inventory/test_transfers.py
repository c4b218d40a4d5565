"""People who share a name, change office, or leave with the install's keys."""

import io
import re
from importlib import import_module

import pytest
from django.apps import apps
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import CommandError, call_command
from django.test import Client

from inventory.models import Membership, Office, Person
from inventory.people.services import people
from tests.builders import make_person


def command(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output)
    return output.getvalue()


def works(link):
    return "was used or has expired" not in Client().get(link, follow=True).text


@pytest.fixture
def pokhara(administrator):
    return people.save_office(administrator, Office(name="Pokhara"))


@pytest.fixture
def ram(office):
    person = make_person("inspector", office, username="ram")
    person.full_name = "Ram Shrestha"
    person.save()
    return person


def test_a_taken_name_is_refused_everywhere(administrator, pokhara, ram, pages, api):
    thapa = {"username": "Ram", "full_name": "Ram Thapa", "role": "engineer"}
    add = f"/offices/{pokhara.pk}/people/add/"
    assert "If you mean Ram Shrestha" in pages(administrator).post(add, thapa).text
    reply = pages(administrator).post(add, thapa | {"existing": "on"})
    assert "belongs to Ram Shrestha" in reply.text
    reply = api(administrator).post("/api/v1/members/", thapa | {"office": pokhara.pk})
    assert "taken" in reply.json()["username"][0]
    for names in (["Ram", "--full-name=Ram Thapa"], ["ram"]):
        with pytest.raises(CommandError, match="--existing"):
            command("add_user", *names, "--role=engineer", "--office=Pokhara")
    assert ram.memberships.count() == 1


@pytest.mark.parametrize("said", [{"existing": True}, {"full_name": "Ram Shrestha"}])
def test_a_script_adds_someone_from_another_office(administrator, pokhara, ram, api, said):
    sent = {"username": "ram", "role": "engineer", "office": pokhara.pk} | said
    assert api(administrator).post("/api/v1/members/", sent).json()["person"] == ram.pk


def test_a_page_needs_the_tick_even_for_the_same_names(administrator, pokhara, ram, pages):
    sent = {"username": "ram", "full_name": "Ram Shrestha", "role": "engineer"}
    add = f"/offices/{pokhara.pk}/people/add/"
    assert "taken" in pages(administrator).post(add, sent).text
    assert pages(administrator).post(add, sent | {"existing": "on"}).status_code == 302


def test_another_offices_manager_learns_no_full_name(stranger, ram, api):
    sent = {"username": "ram", "role": "viewer", "office": stranger.memberships.get().office_id}
    for more in ({}, {"existing": True}):
        reply = api(stranger).post("/api/v1/members/", sent | more)
        assert reply.status_code == 400
        assert "Shrestha" not in reply.text


def test_an_office_sees_changes_only_from_someones_time_there(
    administrator, office, pokhara, ram, pages
):
    home = ram.memberships.get()
    people.change_member(None, home, {}, email="before@example.org")
    people.change_member(None, home, {}, email="")
    people.change_member(None, home, {}, full_name="Ram B. Shrestha")
    there = people.add_member(
        None, Membership(office=pokhara, role="engineer"), username="ram", existing=True
    )
    people.change_member(None, there, {}, full_name="Ram Bahadur Shrestha")
    people.change_member(None, there, {}, email="during@example.org")
    people.change_member(None, there, {"is_active": False})
    people.change_member(None, home, {}, email="after@example.org")
    for page in ("audit-log", "history"):
        text = pages(administrator).get(f"/offices/{pokhara.pk}/{page}/").text
        assert re.findall(r"(\w+)@example.org", text) == ["during"]
        text = pages(administrator).get(f"/offices/{office.pk}/{page}/").text
        assert set(re.findall(r"(\w+)@example.org", text)) == {"before", "during", "after"}


def test_a_new_password_link_ends_the_old_one(manager, ram):
    released = f"/password/{people.link_for(ram).split('/')[2]}/"
    Person.objects.update(links_made=0)
    released += default_token_generator.make_token(ram) + "/"
    assert works(released)
    first, second = (people.password_path(manager, ram.memberships.get()) for _twice in "12")
    assert [works(each) for each in (released, first, second)] == [False, False, True]


def test_the_install_is_passed_on_and_ends_with_the_last_role(administrator, office, pages, api):
    successor = make_person("manager", office, username="successor")
    own, theirs = administrator.memberships.get(), successor.memberships.get()
    with pytest.raises(PermissionDenied):
        people.change_member(successor, theirs, {}, is_administrator=True)
    with pytest.raises(ValidationError, match="Pass that on first"):
        people.change_member(administrator, own, {"is_active": False})
    with pytest.raises(ValidationError, match="Pass that on first"):
        people.change_member(administrator, own, {}, is_administrator=False)

    sent = {"role": "manager", "is_active": "on", "is_administrator": "on"}
    assert pages(administrator).post(f"/people/{theirs.pk}/", sent).status_code == 302
    assert pages(successor).get("/install/").status_code == 200
    assert api(successor).get(f"/api/v1/members/{own.pk}/").json()["is_administrator"]

    api(successor).patch(f"/api/v1/members/{own.pk}/", {"is_active": False})
    assert pages(administrator).get("/install/").status_code == 403
    api(successor).patch(f"/api/v1/members/{own.pk}/", {"is_active": True})
    assert pages(administrator).get("/install/").status_code == 403


def test_a_command_recovers_the_install(administrator, office):
    successor = make_person("manager", office, username="successor")
    people.change_member(successor, administrator.memberships.get(), {"is_active": False})
    assert not Person.objects.filter(is_administrator=True)
    with pytest.raises(CommandError, match="works in no office"):
        command("administrator", "manager")
    said = command("administrator", "Successor")
    assert works(re.search(r"/password/\S+", said)[0])
    assert said.endswith("run by The successor.\n")
    with pytest.raises(CommandError, match="Pass that on first"):
        command("administrator", "successor", "--end")


def test_the_upgrade_ends_the_duty_of_those_who_had_left(administrator, ram):
    Person.objects.update(is_administrator=True)
    ram.memberships.update(is_active=False)
    import_module("inventory.migrations.0008_end_leavers_duty").end_leavers_duty(apps, None)
    assert list(Person.objects.filter(is_administrator=True)) == [administrator]
