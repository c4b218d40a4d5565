"""Notices, in the product and through a local mail server."""

import re

import pytest

from common.jobs import periodic
from inspections.models import Task
from inspections.notices.services import NoticeText, notify
from tests.access.test_typed_text import TYPED


@pytest.fixture
def readers(engineer, inspector):
    for person in (engineer, inspector):
        person.email = f"{person.username}@example.org"
        person.save()
    return [engineer, inspector]


def recipients(smtp):
    return sorted(message["To"].partition("@")[0] for message in smtp.messages)


def test_a_storm_is_one_message_for_each_person(
    site, bare_site, read, readers, manager, smtp, clock, settings
):
    settings.PUBLIC_URL = "https://roads.example.org"
    clock("2025-07-09 12:00")
    read("2025-07-09", 308)
    for _again in range(2):
        assert periodic.sweep() == {}
    assert recipients(smtp) == ["engineer", "inspector"]
    assert smtp.messages[0]["Subject"] == "Heavy rain, 9 Jul 2025: 2 sites to inspect"
    assert "308 mm at Lumle on 9 July, 1.1 km away." in smtp.messages[0].get_content()  # 0.01°.
    assert "https://roads.example.org/notices/" in smtp.messages[0].get_content()


def test_mail_waits_for_a_server_that_is_down(office, readers, smtp):
    notify(office, readers, "a", lambda: NoticeText("पहिरो\r\nat 27+050"))
    smtp.greeting = b"421"
    assert list(periodic.sweep()) == ["e-mail"]
    smtp.greeting = b"220"
    assert periodic.sweep() == {}
    assert [message["Subject"] for message in smtp.messages] == ["पहिरो at 27+050"] * 2


@pytest.mark.parametrize(("code", "later"), [(b"450", ["engineer"]), (b"550", [])])
def test_one_refused_address_holds_up_no_other(office, readers, smtp, code, later):
    notify(office, readers, "a", lambda: NoticeText("News"))
    smtp.refusals = {b"engineer@example.org": code}
    periodic.sweep()
    assert recipients(smtp) == ["inspector"]
    smtp.refusals = {}
    periodic.sweep()
    assert recipients(smtp) == [*later, "inspector"]


def test_140_mm_gives_the_engineer_one_button(
    site, bare_site, read, engineer, inspector, pages, clock
):
    clock("2025-07-09 12:00")
    read("2025-07-08", 139.9)
    reading = read("2025-07-09", 140)
    periodic.sweep()
    assert not Task.objects.exists()
    assert not inspector.notices.exists()
    assert engineer.notices.get().title == "140 mm at Lumle on 9 Jul 2025"
    client = pages(engineer)
    assert "Inspect this stretch" in client.get("/notices/").text
    for _double_click in range(2):
        client.post(f"/rain/{reading.pk}/inspect/")
    assert [(t.reason, str(t.due), t.causes.count()) for t in Task.objects.all()] == [
        ("manual", "2025-07-11", 1)
    ] * 2
    assert not engineer.notices.unread().exists()
    assert inspector.notices.count() == 1


def test_typed_text_adds_no_header_to_a_message(office, readers, smtp):
    office.name = TYPED
    office.save()
    notify(office, readers[:1], "a", lambda: NoticeText(TYPED, TYPED))
    periodic.sweep()
    (message,) = smtp.messages
    assert message["Subject"] == TYPED.replace("\r\n", " ")
    assert "X-Z" not in message
    assert message.get_content_type() == "text/plain"


def test_each_person_is_written_to_in_their_own_language(site, read, readers, smtp, clock):
    readers[1].language = "ne"
    readers[1].save()
    clock("2025-07-09 12:00")
    read("2025-07-09", 308)
    periodic.sweep()
    english, nepali = sorted(smtp.messages, key=lambda message: message["To"])
    assert english["Subject"] == "Heavy rain, 9 Jul 2025: 1 site to inspect"
    assert "निरीक्षण" in nepali["Subject"]
    names = {"Lumle", "Slopekeeper", *str(site.office).split()}
    assert set(re.findall("[A-Za-z]{3,}", nepali.get_content())) <= names
