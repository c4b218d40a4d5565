"""Sheets that arrive after the office has changed."""

from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.models import Inspection
from inspections.visits.checklists import checklist_for
from inspections.visits.services import arrivals, review
from inventory.models import Countermeasure, Membership, Site
from inventory.people.services import people
from inventory.sites import services as sites
from tests.builders import make_person, picture


@pytest.fixture
def put(api, inspector, site, wall):
    parts = [{"part": "gabion-wall", "countermeasure": str(wall.uuid), "condition": 4}]
    sheet = {"site": str(site.uuid), "date": "2026-10-20", "status": "submitted", "parts": parts}

    def send(by=inspector, uuid=None, **values):
        return api(by).put(f"/api/v1/inspections/{uuid or uuid4()}/", sheet | values)

    return send


def codes():
    return [flag.code for flag in Inspection.objects.latest("pk").flag_list]


def test_only_another_version_of_the_checklist_holds_a_sheet(put):
    put(checklists={"gabion-wall": checklist_for("gabion-wall").version})
    assert codes() == []
    assert put(checklists={"gabion-wall": "earlier"}).data["is_held"]
    assert codes() == ["checklist"]


def test_a_held_sheet_says_why_and_counts_once_it_is_checked(put, pages, engineer):
    put(parts=[{"part": "gabion-wall", "condition": 3, "answers": {"gone": "moderate"}}])
    visit = Inspection.objects.get()
    page = pages(engineer).get(visit.get_absolute_url()).text
    assert "Gabion wall was filled in against a checklist that has since changed." in page
    assert not Inspection.objects.counting()
    review.check_visit(engineer, visit, version=1)
    assert list(Inspection.objects.counting()) == [visit]


def test_a_deleted_wall_is_not_mistaken_for_the_one_that_took_its_number(put, site, wall):
    sites.delete_countermeasure(None, wall)
    sites.save_countermeasure(None, Countermeasure(site=site, kind="gabion-wall"))
    assert put().data["parts"][0]["part"] == "gabion-wall#2"
    assert codes() == ["removed"]


def test_a_deleted_site_comes_back_retired_beside_the_one_that_took_its_number(put, site, road):
    sites.delete_site(None, site)
    sites.save_site(None, Site(road=road, from_m=9000))
    assert put().data["site"] == "TR-2"
    assert codes() == ["retired", "removed"]
    assert Inspection.objects.get().site.from_m == 2000


def test_someone_transferred_hands_in_their_own_work_and_sees_nothing_else(
    put, api, inspector, stranger, send_visit, engineer
):
    others = send_visit(by=engineer)
    inspector.memberships.update(is_active=False)
    Membership.objects.create(
        person=inspector, office=stranger.memberships.get().office, role="inspector"
    )
    uuid = uuid4()
    receipt = {"uuid": str(uuid), "version": 1, "status": "submitted", "is_held": True}
    assert [put(uuid=uuid).json() for _ in range(2)] == [receipt] * 2
    assert codes() == ["left"]

    def add_photo(visit):
        body = {"inspection": visit, "file": SimpleUploadedFile("a.jpg", picture())}
        return api(inspector).put(f"/api/v1/photos/{uuid4()}/", body, "multipart").status_code

    assert (add_photo(uuid), add_photo(others.uuid)) == (201, 400)
    assert put(uuid=others.uuid).status_code == 404
    for path in (f"inspections/{uuid}/", "sites/TR-1/", "field/pack/?road=TR"):
        assert api(inspector).get(f"/api/v1/{path}").status_code == 404
    assert put(by=stranger).status_code == 400


def test_a_draft_that_was_handed_over_can_still_be_handed_in_by_who_filled_it(
    put, draft, inspector, engineer
):
    leaver, successor = inspector.memberships.get(), engineer.memberships.get()
    people.hand_over(None, leaver, successor, leaves=True)
    assert put(uuid=draft.uuid, base_version=1, status="draft").status_code == 403
    assert put(uuid=draft.uuid, base_version=1).data["is_held"]
    visit = Inspection.objects.get()
    assert (visit.prepared_by, visit.condition) == (inspector, 4)


NOW = datetime(2026, 10, 20, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("minutes", "is_wrong"),
    [
        ({}, False),
        ({"sent_at": -3, "started_at": -5000, "last_contact_at": -6000}, False),
        ({"sent_at": 15}, True),
        ({"sent_at": -15}, True),
        ({"sent_at": 0, "started_at": 60}, True),
        ({"sent_at": 0, "started_at": -7000, "last_contact_at": -6000}, True),
    ],
)
def test_a_clock_is_wrong_now_or_was_when_the_sheet_was_started(minutes, is_wrong):
    clock = arrivals.Clock(**{name: NOW + timedelta(minutes=n) for name, n in minutes.items()})
    assert clock.is_wrong(NOW) is is_wrong


def test_only_an_engineer_with_its_proof_sends_a_sheet_under_another_name(
    put, inspector, engineer, office
):
    proof = arrivals.proof_of(inspector)
    assert put(by=make_person("inspector", office, "other"), author=proof).status_code == 403
    assert put(by=engineer, author="inspector").status_code == 400
    assert put(by=engineer, author=proof).data["prepared_by"] == "The inspector"


def test_a_sheet_dated_in_the_future_is_held_and_closes_no_task_until_it_is_mended(put, task):
    today, uuid = task.office.regional.today(), uuid4()
    assert put(uuid=uuid, date=today + timedelta(1)).data["is_held"]
    task.refresh_from_db()
    assert (codes(), task.status) == (["future"], "open")
    assert not put(uuid=uuid, date=today, base_version=1).data["is_held"]
    task.refresh_from_db()
    assert (codes(), task.status) == ([], "done")


def test_a_part_with_no_defects_and_no_condition_is_flagged(put):
    parts = [
        {"part": "gabion-wall", "condition": 2},
        {"part": "stream", "answers": {"bed": "none"}},
    ]
    reply = put(parts=parts).data
    assert "has answers but no condition" in reply["warnings"][0]
    assert (codes(), reply["is_held"]) == (["unrated"], False)
