"""Throttling, passwords by e-mail, transfers and the audit log."""

import re
from datetime import date, timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.utils import timezone

from common.history import history_under, save_many_as
from inspections.models import Stretch, Task
from inspections.schedule.services import tasks
from inventory.models import ApiToken, Countermeasure, Site
from inventory.people import audit
from inventory.people.services import people
from inventory.roads import services as roads
from inventory.sites import services as sites
from maintenance.models import Dam
from tests.builders import PASSWORD


def sign_in(name, password=PASSWORD, address="192.0.2.1"):
    given = {"username": name, "password": password}
    return Client(REMOTE_ADDR=address).post("/sign-in/", given).status_code


def test_guessing_pauses_one_name_at_one_address_and_nobody_else(engineer, inspector):
    spellings = ["engineer", "Engineer", "ENGINEER", " engineer", "ｅngineer"]
    assert [sign_in(name, "a guess") for name in spellings] == [200, 200, 200, 200, 429]
    assert sign_in("engineer") == 429
    assert sign_in("inspector") == 302
    assert sign_in("engineer", address="192.0.2.2") == 302
    assert "a guess" not in str(list(AccessAttempt.objects.values()))
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=11))
    assert sign_in("engineer") == 302


def test_a_password_link_ends_the_pause(manager, engineer):
    for _ in range(5):
        sign_in("engineer", "a guess")
    browser = Client(REMOTE_ADDR="192.0.2.1")
    form = browser.get(people.password_path(manager, engineer.memberships.get()))["Location"]
    browser.post(form, {"new_password1": "another phrase", "new_password2": "another phrase"})
    assert sign_in("engineer", "another phrase") == 302


def test_a_password_link_goes_by_e_mail_once(client, engineer, settings, mailoutbox, run_jobs):
    assert client.get("/forgot-password/").status_code == 404
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://slopes.example.org"
    engineer.email = "ram@example.org"
    engineer.save()
    assert "/forgot-password/" in client.get("/sign-in/").text
    for address in ("nobody@example.org", "Ram@example.org", "ram@example.org"):
        assert (
            "on its way" in client.post("/forgot-password/", {"email": address}, follow=True).text
        )
    run_jobs()
    (mail,) = mailoutbox
    assert mail.to == ["ram@example.org"]
    form = client.get(re.search(r"https://slopes.example.org(\S+)", mail.body)[1])["Location"]
    client.post(form, {"new_password1": "another phrase", "new_password2": "another phrase"})
    assert (sign_in("engineer"), sign_in("engineer", "another phrase")) == (200, 302)


def test_no_link_is_mailed_under_a_name_that_the_asker_chose(client, db, settings):
    settings.SENDS_MAIL, settings.ALLOWED_HOSTS = True, ["*"]
    assert client.get("/forgot-password/").status_code == 404


def test_a_manager_revokes_the_tokens_of_a_lost_device(pages, manager, inspector, client):
    token = people.issue_token(inspector, "Phone")
    assert token not in str(list(ApiToken.objects.values()))
    headers = {"Authorization": f"Token {token}"}
    assert client.get("/api/v1/sites/", headers=headers).status_code == 200
    pages(manager).post(f"/people/{inspector.memberships.get().pk}/revoke-tokens/")
    assert client.get("/api/v1/sites/", headers=headers).status_code == 401


def test_a_transfer_passes_on_drafts_and_keeps_signatures(
    api, manager, inspector, engineer, viewer, draft, submitted, checked
):
    signed = checked.signed
    address = f"/api/v1/members/{inspector.memberships.get().pk}/hand-over/"
    assert api(manager).post(address, {"to": viewer.memberships.get().pk}).status_code == 400
    assert api(manager).post(address, {"to": engineer.memberships.get().pk}).data["drafts"] == 1
    for visit in (draft, submitted, checked):
        visit.refresh_from_db()
    assert [each.prepared_by for each in (draft, submitted, checked)] == [
        engineer,
        *[inspector] * 2,
    ]
    assert checked.signed == signed
    assert api(inspector).get("/api/v1/sites/").data["count"] == 0


def test_a_transfer_passes_on_open_tasks_and_stretches(pages, manager, inspector, engineer, site):
    stretch = Stretch(road=site.road, from_m=0, until_m=9000, assignee=inspector)
    tasks.save_stretch(manager, stretch)
    tasks.ask_for_visits(manager, site.office, [site.pk], due=date(2099, 1, 1), text="Look")
    assert Task.objects.get().assignee == inspector
    address = f"/people/{inspector.memberships.get().pk}/hand-over/"
    pages(manager).post(address, {"to": engineer.memberships.get().pk})
    assert Task.objects.get().assignee == Stretch.objects.get().assignee == engineer
    assert inspector.memberships.get().is_active  # As for a month's leave.


def test_the_only_manager_cannot_hand_over_and_leave(api, manager, engineer, send_visit):
    draft = send_visit(submit=False, by=manager)
    address = f"/api/v1/members/{manager.memberships.get().pk}/hand-over/"
    assert api(manager).post(address, {"to": engineer.memberships.get().pk}).status_code == 400
    draft.refresh_from_db()
    assert draft.prepared_by == manager


@pytest.fixture
def log(api, manager, office):
    def read(query=""):
        page, entries = {"next": f"/api/v1/offices/{office.pk}/audit-log/{query}"}, []
        while page["next"]:
            page = api(manager).get(page["next"]).json()
            entries += page["results"]
        return entries

    return read


def test_the_audit_log_says_who_changed_what(log, site, engineer, stranger, checked):
    site.refresh_from_db()
    sites.save_site(engineer, site, {"description": "Spring at the toe"})
    people.issue_token(stranger, "Theirs")
    people.issue_token(engineer, "Laptop")
    token, edit, *earlier = (entry["change"] for entry in log())
    assert token["reason"] == "API token “Laptop” was made"
    assert (edit["who"], edit["what"]) == ("The engineer", "TR-1")
    assert edit["changes"] == [{"field": "Description", "old": "–", "new": "Spring at the toe"}]
    assert not re.search("Pokhara|stranger|Theirs", str(earlier))
    visits = log(f"?kind=inspections.inspection&person={engineer.pk}")
    assert [(each["site"], each["change"]["action"]) for each in visits] == [("TR-1", "changed")]
    assert log("?until=2020-01-01") == []


def test_the_children_of_deleted_records_stay_in_the_log(log, site, manager, stranger):
    built = sites.save_countermeasure(None, Countermeasure(site=site, kind="concrete-sabo-dam"))
    Dam.objects.create(countermeasure=built, capacity_m3=100)
    before = log()
    road = site.road
    sites.delete_site(manager, site)
    roads.delete_road(manager, road)
    after = log()
    assert [each["kind"] for each in after[-len(before) :]] == [each["kind"] for each in before]
    deleted = after[: -len(before)]
    assert sorted(each["kind"].partition(".")[2] for each in deleted) == [
        *("countermeasure", "countermeasure", "dam", "road", "site")
    ]
    assert {each["change"]["who"] for each in deleted} == {"The manager"}
    assert {each["site"] for each in log("?kind=inventory.countermeasure")} == {"TR-1"}
    theirs = stranger.memberships.get().office
    assert not history_under(Countermeasure, Countermeasure.office_path, theirs.pk)


def test_pages_of_the_log_skip_and_repeat_nothing_of_one_moment(log, road):
    new = [Site(road=road, s_no=n, code=f"TR-{n}", from_m=n, until_m=n) for n in range(1, 71)]
    save_many_as(new, None)
    stored = Site.objects.all()
    save_many_as([Countermeasure(site=each, kind="gabion-wall", number=1) for each in stored], None)
    now = timezone.now()
    for model in audit.kinds().values():
        model.history.update(history_date=now)
    entries = [(each["kind"], each["site"], each["change"]["what"]) for each in log()]
    total = sum(model.history.count() for model in audit.kinds().values())
    assert len(entries) == len(set(entries)) == total > 140


def test_the_log_still_reads_after_a_record_is_deleted(log, site, engineer):
    sites.delete_site(engineer, site)
    assert ("TR-1", "deleted") in [(e["change"]["what"], e["change"]["action"]) for e in log()]
