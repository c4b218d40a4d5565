"""Two offices that each have their length of one highway."""

from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.test import Client

from common import jobs
from inventory.models import Membership, Office, Road, Site
from inventory.people.services import people
from inventory.roads import services as roads
from tests.builders import exported


@pytest.fixture
def twin(site, stranger, load):
    """Pokhara's TR-1."""
    pokhara = Office.objects.get(name="Pokhara")
    roads.save_road(stranger, Road(office=pokhara, code="TR", name="Their length"))
    load("sites", "road,s_no,from,description\nTR,1,40+000,In Pokhara\n", "--office=Pokhara")
    return Site.objects.get(road__office=pokhara)


@pytest.fixture
def both(engineer, twin):
    Membership.objects.create(person=engineer, office=twin.office, role="engineer")
    vars(engineer).pop("roles", None)
    return engineer


def test_each_office_reaches_its_own_by_the_same_code(site, twin, viewer, stranger, api, pages):
    for person, own in ((viewer, site), (stranger, twin)):
        assert api(person).get("/api/v1/sites/TR-1/").json()["uuid"] == str(own.uuid)
        assert api(person).get("/api/v1/roads/TR/").json()["name"] == own.road.name
        assert own.road.name in pages(person).get("/sites/TR-1/").text
    with pytest.raises(ValidationError, match="code exists"):
        roads.save_road(stranger, Road(office=twin.office, code="tr", name="Again"))


def test_a_command_asks_which_office(twin, load):
    with pytest.raises(CommandError, match=r"Several offices have a road “TR”.*--office"):
        load("sites", "road,s_no,from\nTR,2,3+000\n")
    assert [row["description"] for row in exported("sites", "--office=Pokhara")] == ["In Pokhara"]


def test_someone_in_both_works_in_one_at_a_time(site, twin, both, pages):
    browser, phone = Client(enforce_csrf_checks=True), pages(both)
    browser.force_login(both)
    assert "same code as one here: Pokhara" in browser.get("/sites/TR-1/").text
    assert "Work in this office" in browser.get("/offices/").text
    old_form = {"csrfmiddlewaretoken": browser.cookies["csrftoken"].value}
    browser.post(f"/offices/{twin.office.pk}/switch/", old_form)
    assert "In Pokhara" in browser.get("/sites/TR-1/").text
    assert browser.post("/sites/TR-1/retire/", old_form).status_code == 403

    assert "In Pokhara" not in phone.get("/sites/TR-1/").text
    stores = {
        each.get("/api/v1/field/session/").json()["person"]["key"] for each in (browser, phone)
    }
    assert stores == {"engineer", f"engineer:{twin.office.pk}"}


def test_a_token_keeps_its_office_unless_it_names_the_other(site, twin, both, client):
    headers = {"Authorization": f"Token {people.issue_token(both, 'A script')}"}

    def get(**more):
        return client.get("/api/v1/sites/TR-1/", headers=headers | more)

    assert get().json()["uuid"] == str(site.uuid)
    assert get(**{"Slopekeeper-Office": str(twin.office.pk)}).json()["uuid"] == str(twin.uuid)
    assert get(**{"Slopekeeper-Office": "0"}).status_code == 403


def test_a_job_runs_in_the_office_that_asked(twin, both, job_kind, run_jobs):
    seen = []
    kind = job_kind(lambda job: seen.extend(Site.objects.visible_to(job.owner)))
    both.work_in(twin.office.pk)
    jobs.enqueue(kind, both, "A report")
    run_jobs()
    assert seen == [twin]


def test_adding_the_second_length_opens_it(road, administrator, pages):
    pokhara = people.save_office(administrator, Office(name="Pokhara"))
    sent = {"office": pokhara.pk, "code": "TR", "name": "Their length", "start_m": "0+000"}
    assert "Their length" in pages(administrator).post("/add-road/", sent, follow=True).text


def test_after_a_transfer_a_code_means_the_new_office(site, twin, inspector, api):
    people.change_member(None, inspector.memberships.get(), {"is_active": False})
    Membership.objects.create(person=inspector, office=twin.office, role="inspector")
    for name, meant in (("TR-1", twin), (str(site.uuid), site)):
        uuid, sheet = uuid4(), {"site": name, "date": "2026-01-05"}
        assert api(inspector).put(f"/api/v1/inspections/{uuid}/", sheet).status_code == 201
        assert meant.inspections.filter(uuid=uuid).exists()
