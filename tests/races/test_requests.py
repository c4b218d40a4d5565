"""Requests that arrive at the same moment. ./scripts/test-servers runs these on PostgreSQL."""

from functools import partial
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common import jobs
from common.errors import ConflictError
from common.jobs import running
from common.jobs.models import Job
from common.pages.resends import KEY_FIELD
from design.models import Plan
from design.plans.services import approvals
from inspections.models import Inspection, KeptCopy, Photo
from inventory.models import Membership, Site
from tests.builders import make_person, picture
from tests.races.threads import at_once, statuses

pytestmark = pytest.mark.django_db(transaction=True)
VISIT = {"site": "TR-1", "date": "2026-10-20"}


@pytest.mark.parametrize(
    ("path", "sent"),
    [
        ("inspections", VISIT),
        ("sites", {"road": "TR", "from_m": 7000}),
        ("countermeasures", {"site": "TR-1", "kind": "rockfall-net"}),
    ],
)
def test_resends_are_stored_once_and_all_succeed(api, inspector, site, path, sent):
    address = f"/api/v1/{path}/{uuid4()}/"
    before = api(inspector).get(f"/api/v1/{path}/").data["count"]
    sends = [partial(api(inspector).put, address, sent) for _ in range(6)]
    assert statuses(*sends) == [200] * 5 + [201]
    assert api(inspector).get(f"/api/v1/{path}/").data["count"] == before + 1


def test_a_resent_photo_is_stored_once(api, inspector, draft, settings, tmp_path):
    settings.MEDIA_ROOT, address = tmp_path, f"/api/v1/photos/{uuid4()}/"

    def send(client):
        sent = {"inspection": draft.uuid, "file": SimpleUploadedFile("a.jpg", picture())}
        return client.put(address, sent, format="multipart")

    assert statuses(*(partial(send, api(inspector)) for _ in range(6))) == [200] * 5 + [201]
    assert Photo.objects.get().file.read() == picture()
    assert len(list(tmp_path.rglob("*.jpg"))) == 3  # It, its preview and its thumbnail.


def test_new_sites_each_get_a_number(api, inspector, road):
    add = [
        partial(api(inspector).post, "/api/v1/sites/", {"road": "TR", "from_m": n})
        for n in range(6)
    ]
    assert statuses(*add) == [201] * 6
    assert sorted(Site.objects.values_list("s_no", flat=True)) == [1, 2, 3, 4, 5, 6]


def test_of_two_edits_of_a_visit_the_second_is_told_and_kept(api, inspector, draft):
    address, base = f"/api/v1/inspections/{draft.uuid}/", VISIT | {"base_version": draft.version}
    edits = [partial(api(inspector).put, address, base | {"description": text}) for text in "ab"]
    assert statuses(*edits) == [200, 409]
    kept = KeptCopy.objects.get(is_settled=False).content["description"]
    assert {Inspection.objects.get().description, kept} == {"a", "b"}


def test_of_two_edits_on_a_page_the_second_is_told(pages, engineer, site):
    form = {"from_m": "2+000", "side": "left", "consequence": "low"}
    form["seen"] = pages(engineer).get("/sites/TR-1/edit/").context["seen"]
    edit = [
        partial(pages(engineer).post, "/sites/TR-1/edit/", form | {"description": n})
        for n in "abcd"
    ]
    replies = at_once(*edit)
    assert sorted(reply.status_code for reply in replies) == [200, 200, 200, 302]
    assert sum("Someone else changed this" in reply.text for reply in replies) == 3


def test_of_two_edits_over_the_api_the_second_is_told(api, engineer, site):
    address = "/api/v1/sites/TR-1/"
    read = {"If-Match": api(engineer).get(address)["ETag"]}
    edits = [
        partial(api(engineer).patch, address, {"description": n}, headers=read) for n in "abcd"
    ]
    assert statuses(*edits) == [200, 409, 409, 409]


def test_edits_of_different_fields_are_both_kept(api, engineer, site):
    changes = [{"description": "Spring"}, {"consequence": "high"}, {"side": "left"}]
    edits = [partial(api(engineer).patch, "/api/v1/sites/TR-1/", each) for each in changes]
    assert statuses(*edits) == [200] * 3
    assert Site.objects.filter(description="Spring", consequence="high", side="left").exists()


def test_of_two_checks_the_second_is_told(api, engineer, manager, submitted):
    address, read = f"/api/v1/inspections/{submitted.uuid}/check/", {"version": submitted.version}
    checks = [partial(api(person).post, address, read) for person in (engineer, manager)]
    assert statuses(*checks) == [200, 409]


def test_of_two_approvals_the_second_is_told(site, make_plan, manager, office):
    plan, other = make_plan(site, 1000, approve=False), make_person("manager", office, "other")
    approve = [partial(approvals.approve_plan, who, Plan.objects.get()) for who in (manager, other)]
    assert sum(isinstance(outcome, ConflictError) for outcome in at_once(*approve)) == 1
    plan.refresh_from_db()
    assert len(plan.signed.approvals) == 1


def test_two_plans_approved_at_once_leave_one_current(site, make_plan, manager):
    plans = [make_plan(site, total, approve=False) for total in (1000, 2000)]
    at_once(*(partial(approvals.approve_plan, manager, plan) for plan in plans))
    assert sorted(Plan.objects.values_list("status", "is_current")) == [
        ("approved", False),
        ("approved", True),
    ]


def test_two_managers_cannot_both_leave(api, manager, office):
    both = [manager, make_person("manager", office, "other")]
    leave = [
        partial(api(who).patch, f"/api/v1/members/{who.memberships.get().pk}/", {"role": "viewer"})
        for who in both
    ]
    assert statuses(*leave) == [200, 400]
    assert Membership.objects.filter(role="manager").count() == 1


def test_system_work_is_queued_once_and_run_once(job_kind):
    runs = []
    kind = job_kind(lambda job: runs.append(job.pk))
    at_once(*[partial(jobs.enqueue_once, kind, "A feed")] * 6)
    job = Job.objects.get()
    at_once(*[partial(running.run, job.pk)] * 6)
    assert runs == [job.pk]


def test_a_form_that_arrives_four_times_at_once_saves_one_site(pages, inspector, road):
    sent = {"road": road.pk, "from_m": "1+000", "consequence": "low", KEY_FIELD: "one form"}
    clicks = [partial(pages(inspector).post, reverse("add-site"), sent) for _ in range(4)]
    assert {reply["Location"] for reply in at_once(*clicks)} == {"/sites/TR-1/"}
    assert Site.objects.count() == 1
