from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection

from common.errors import ConflictError
from inspections.models import Inspection
from inspections.visits import sheets
from inspections.visits.services import review
from inventory.sites import services as sites
from tests.builders import make_person

ADDRESS = f"/api/v1/inspections/{uuid4()}/"


def body(condition=2, **more):
    parts = [{"part": "gabion-wall", "condition": condition}]
    return {"site": "TR-1", "date": "2026-10-20", "parts": parts} | more


@pytest.fixture
def put(api, inspector, site):
    client = api(inspector)
    return lambda data: client.put(ADDRESS, data)


def test_a_draft_needs_only_a_site_and_a_date(put):
    reply = put({"site": "TR-1", "date": "2026-10-20"})
    assert (reply.status_code, reply.json()["status"], reply.json()["version"]) == (201, "draft", 1)


def test_a_resend_changes_nothing_even_after_the_check(put, engineer):
    sent = body(status="submitted")
    assert [put(sent).status_code for _ in range(2)] == [201, 200]
    review.check_visit(engineer, Inspection.objects.get(), version=1)
    assert put(sent).json()["status"] == "checked"
    assert not Inspection.objects.get().copies.exists()


@pytest.mark.django_db(transaction=True)
def test_resends_at_the_same_moment_store_one_visit(api, inspector, site):
    def send(client):
        try:
            return client.put(ADDRESS, body()).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        codes = sorted(pool.map(send, [api(inspector) for _ in range(4)]))
    assert codes == [200, 200, 200, 201]
    assert Inspection.objects.get().ratings.count() == 1


def test_other_content_from_a_stale_base_is_a_conflict_and_both_are_kept(put, inspector):
    put(body(2))
    assert put(body(3, base_version=1)).json()["version"] == 2
    assert [put(body(4, base_version=1)).status_code for _ in range(2)] == [409, 409]
    visit = Inspection.objects.get()
    copy = visit.copies.get(is_settled=False)
    assert (visit.condition, copy.content["parts"][0]["condition"]) == (3, 4)

    assert review.settle_copy(inspector, copy, adopt=True).condition == 4
    assert visit.copies.last().content["parts"][0]["condition"] == 3


def test_fields_that_a_change_leaves_out_stay(put):
    put(body(description="Wet toe"))
    changed = put({"site": "TR-1", "date": "2026-10-21", "base_version": 1}).json()
    assert (changed["description"], changed["parts"][0]["condition"]) == ("Wet toe", 2)


def test_a_change_to_a_checked_visit_can_only_become_a_revision(put, engineer, inspector, site):
    put(body(2, status="submitted"))
    visit = review.check_visit(engineer, Inspection.objects.get(), version=1)
    reply = put(body(5, base_version=visit.version))
    assert (reply.status_code, reply.json()["code"]) == (409, "checked")
    revision = review.settle_copy(inspector, visit.copies.get(), adopt=True)
    assert (revision.revision_of, revision.condition, revision.status) == (visit, 5, "draft")
    assert visit.ratings.get().condition == 2


def test_a_stale_resend_does_not_undo_a_send_back(put, engineer):
    sent = body(status="submitted")
    put(sent)
    review.send_back(engineer, Inspection.objects.get(), version=1, comment="No photo")
    assert put(sent).json()["status"] == "returned"
    assert put(sent | {"base_version": 2}).json()["status"] == "submitted"


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"site": "TR-99"}, "site", "no site"),
        ({"date": "20/10/2026"}, "date", "YYYY-MM-DD"),
        ({"descripton": "x"}, "descripton", "No such field"),
        ({"parts": [{"part": "gabion-wall", "condition": 6}]}, "parts", "not a valid choice"),
        ({"parts": [{"part": "bridge"}]}, "parts", "bridge"),
        ({"parts": [{"part": "stream"}, {"part": "stream"}]}, "parts", "twice"),
        ({"parts": [], "status": "submitted"}, "parts", "at least one part"),
        ({"plan_sketch": [{"colour": "red", "points": [[1, "<b>"]]}]}, "plan_sketch", "Stroke 1"),
        (
            {
                "status": "submitted",
                "parts": [{"part": "stream", "condition": 1, "answers": {"bed": "not-seen"}}],
            },
            "parts",
            "not seen",
        ),
    ],
)
def test_bad_content_names_its_field_and_saves_nothing(put, change, field, words):
    reply = put(body() | change)
    assert reply.status_code == 400
    assert words in str(reply.json()[field])
    assert not Inspection.objects.exists()


def test_only_its_author_changes_a_visit(put, api, office):
    put(body())
    colleague = api(make_person("inspector", office, "colleague"))
    assert colleague.put(ADDRESS, body(5, base_version=1)).status_code == 403


def test_another_offices_visit_is_not_found_even_by_its_uuid(put, api, stranger):
    put(body())
    assert api(stranger).put(ADDRESS, body()).status_code == 404


def test_nobody_checks_their_own_visit_unless_the_office_allows_it(send_visit, engineer, office):
    visit = send_visit(by=engineer)
    with pytest.raises(PermissionDenied):
        review.check_visit(engineer, visit, version=1)
    office.allows_self_check = True
    office.save()
    assert review.check_visit(engineer, visit, version=1).is_checked


def test_the_checker_signs_only_the_version_that_they_read(put, engineer):
    put(body(2, status="submitted"))
    put(body(5, base_version=1))
    with pytest.raises(ConflictError, match="changed after you opened it"):
        review.check_visit(engineer, Inspection.objects.get(), version=1)


def test_a_visit_dated_in_the_future_is_not_signed(send_visit, engineer, office):
    visit = send_visit(day=office.regional.today() + timedelta(2))
    with pytest.raises(ValidationError, match="future"):
        review.check_visit(engineer, visit, version=1)


def test_a_checked_revision_takes_the_place_of_the_original(rate, site, api, inspector, engineer):
    original = rate({"gabion-wall": 2, "stream": 5})
    revision = review.revise(inspector, original)
    with pytest.raises(ConflictError, match="revision already"):
        review.revise(inspector, original)
    mended = body(2, status="submitted", base_version=revision.version)
    version = api(inspector).put(f"/api/v1/inspections/{revision.uuid}/", mended).json()["version"]
    site.refresh_from_db()
    assert site.rank == "A"
    review.check_visit(engineer, revision, version=version)
    site.refresh_from_db()
    assert site.rank == "D"


def test_a_checked_visit_reprints_as_signed(checked, site, wall, inspector, engineer, office):
    def printed():
        return sheets.visit_document(Inspection.objects.get(pk=checked.pk)).html()

    as_signed = printed()
    assert "The inspector, Post of inspector" in as_signed
    site.refresh_from_db()
    sites.save_site(None, site, {"from_m": 1900, "consequence": "high"})
    sites.save_countermeasure(None, wall, {"removed_on": checked.date})
    for person in (inspector, engineer):
        person.full_name = "Renamed"
        person.save()
        person.memberships.update(post="Retired", is_active=False)
    office.name, office.calendar = "Merged office", "western"
    office.save()
    assert printed() == as_signed


def test_lists_take_the_same_queries_however_long(
    rate, api, pages, viewer, django_assert_max_num_queries
):
    for _ in range(12):
        rate()
    for client, address in [
        (api(viewer), "/api/v1/inspections/"),
        (pages(viewer), "/visits/"),
    ]:
        with django_assert_max_num_queries(11):
            assert client.get(address).status_code == 200
