"""What a phone still holds when its owner has left the office."""

from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Site
from inventory.people.services import people
from maintenance.models import DamFill, Incident, IncidentPhoto, Reading
from tests.builders import picture

LAST_DAY = "2026-10-20"


@pytest.fixture
def leaver(api, inspector, engineer, clock):
    """The client of an inspector who left on `LAST_DAY`, three years ago."""
    clock(f"{LAST_DAY} 17:00")
    people.change_member(None, inspector.memberships.get(), {"is_active": False})
    clock("2029-10-20 12:00")
    return api(inspector)


@pytest.fixture
def records(crack, check_dam):
    return {
        Incident: ("incidents", {"road": "TR", "station": "2+030", "blockage": "open"}),
        Reading: ("readings", {"point": crack.uuid, "value": "12.5"}),
        DamFill: ("dam-fills", {"countermeasure": check_dam.uuid, "percent": 40}),
    }


@pytest.mark.parametrize("model", [Incident, Reading, DamFill])
def test_what_was_made_before_leaving_is_accepted_once_and_marked(
    records, leaver, model, engineer, api, stranger
):
    (path, body), uuid = records[model], str(uuid4())
    address = f"/api/v1/{path}/{uuid}/"
    assert api(stranger).put(address, body | {"date": LAST_DAY}).status_code == 400
    too_late = leaver.put(address, body | {"date": "2026-10-21"})
    assert (too_late.status_code, model.objects.count()) == (403, 0)
    assert "on 20 Oct 2026" in too_late.data["detail"]

    replies = [leaver.put(address, body | {"date": LAST_DAY}) for _ in range(2)]
    assert [(each.status_code, each.json()) for each in replies] == [
        (201, {"uuid": uuid}),
        (200, {"uuid": uuid}),
    ]
    assert "had left" in model.history.get(history_type="+").history_change_reason
    assert engineer.notices.filter(title__contains="had left").count() == 1
    assert leaver.get(address).status_code == leaver.delete(address).status_code == 404


def test_photos_go_only_to_their_own_reports(make_incident, engineer, request):
    own, others = make_incident(), make_incident(5000, by=engineer)
    leaver = request.getfixturevalue("leaver")

    def add(incident):
        body = {"incident": incident.uuid, "file": SimpleUploadedFile("a.jpg", picture())}
        return leaver.put(f"/api/v1/incident-photos/{uuid4()}/", body, "multipart").status_code

    assert (add(own), add(others)) == (201, 403)
    assert IncidentPhoto.objects.get().incident == own


def test_a_site_arrives_retired_and_a_resend_follows_the_usual_rule(road, leaver):
    address, body = f"/api/v1/field/late/sites/{uuid4()}/", {"road": "TR", "from_m": 700}
    sent = [body, body, body | {"from_m": 800}]
    assert [leaver.put(address, each).status_code for each in sent] == [201, 200, 409]
    site = Site.objects.get()
    assert (site.from_m, str(site.retired_on)) == (700, "2029-10-20")
