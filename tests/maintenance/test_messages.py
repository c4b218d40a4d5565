"""One message for each change of the road, on the call list or through a gateway."""

import io
import logging
import re
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from common.errors import ConflictError
from common.jobs.periodic import AsOf
from inspections.models import Notice, Task
from inventory.models import Road
from inventory.roads import services as roads
from maintenance.incidents.services import incidents, merging
from maintenance.incidents.services.road_states import save_state, set_road
from maintenance.models import Contact, Delivery, Gateway, Incident, Message
from maintenance.watch.services import contacts, gateway, messages, sending
from tests.fixtures.watch import SECRET


def told(contact):
    """Their texts, oldest first, without the time of day."""
    texts = Delivery.objects.filter(phone=contact.phone).order_by("pk")
    return [re.sub(r" As of \d\d:\d\d\.", "", each.text) for each in texts]


def statuses():
    return list(Delivery.objects.order_by("pk").values_list("status", flat=True))


def test_overlapping_closures_never_say_open_too_soon(
    make_contact, make_precaution, make_incident, engineer
):
    police = make_contact("100")
    near = make_contact("101", from_m=1000, until_m=3000)
    far = make_contact("102", from_m=9000)
    precaution = make_precaution(station_m=1000, until_m=8000)
    inner = make_precaution(station_m=2000, until_m=4000)
    set_road(engineer, inner, "open")
    slide = make_incident(6000, blockage="closed", hours_ago=0)
    set_road(engineer, precaution, "open")
    set_road(engineer, slide, "one-lane")
    set_road(engineer, slide, "open")
    assert told(police) == [
        "Test road CLOSED at 1+000-8+000. Precaution.",
        "Test road CLOSED at 6+000. Landslide. Also closed: 1+000-8+000.",
        "Test road STILL CLOSED at 6+000. No longer at 1+000-8+000.",
        "Test road ONE LANE at 6+000. Landslide.",
        "Test road is OPEN.",
    ]
    # The slide is off their stretch, but they heard that it blocks the road, so they hear its end.
    assert told(near) == [told(police)[i] for i in (0, 2, 3, 4)]
    assert told(far) == []
    assert Delivery.objects.untold().count() == 2  # Only the last word is on the call list.


def test_second_reports_merges_and_the_past_tell_nobody(
    contact, incident, make_incident, engineer, road
):
    second = make_incident(2100, blockage="closed")
    merging.merge(engineer, incident, second)
    merging.separate(engineer, second)
    merging.merge(engineer, incident, second)
    incidents.save_incident(engineer, incident, {"deaths": 3, "station_m": 2050})
    now = timezone.now()
    make_incident(7000, blockage="closed", hours_ago=9, reopened_at=now - timedelta(hours=8))
    make_incident(8000, blockage="closed", date=date(2023, 7, 1), closed_hours=5)
    make_incident(8500, blockage="open")
    save_state(engineer, incident.states.get(), {"at": now - timedelta(hours=4)})
    roads.save_road(engineer, road, {"start_m": 20_000})
    assert len(told(contact)) == 1
    set_road(engineer, incident, "open", now - timedelta(hours=1))
    set_road(engineer, incident, "one-lane", now - timedelta(hours=2))  # It arrives late.
    incidents.delete_incident(engineer, second)  # By itself it would still be closed.
    assert told(contact)[1:] == ["Test road is OPEN."]


def test_a_load_of_old_closures_tells_nobody(contact, load):
    load(
        "incidents",
        "date,time,road,station,blockage,closed_hours\n2023-07-01,03:00,TR,2+000,closed,\n",
    )
    assert Incident.objects.get().blockage == "closed"
    assert not Message.objects.exists()


def test_a_wrong_station_and_a_false_report_are_put_right(contact, incident, engineer):
    incidents.save_incident(engineer, incident, {"station_m": 9030})
    incidents.delete_incident(engineer, incident)
    assert told(contact)[1:] == [
        "Test road STILL CLOSED at 9+030. No longer at 2+030. Landslide.",
        "Test road is OPEN.",
    ]


@pytest.mark.parametrize("name", ["Narayanghat–Mugling", "नारायणगढ–मुग्लिन सडकखण्ड " * 5])
def test_the_longest_news_fits_one_sms(road, make_precaution, make_incident, engineer, name):
    Road.objects.update(code="X" * 20, name=name, start_m=100_000, end_m=999_000, centre_line=[])
    road.refresh_from_db()
    soon = timezone.now() + timedelta(days=2)
    made = [make_precaution(expected_opening=soon)]
    made += [make_incident(m, blockage="closed", hazard="debris-flow") for m in (200_000, 300_000)]
    for each in made[::-1]:
        set_road(engineer, each, "open")
    texts = list(Message.objects.values_list("english", "nepali", "state"))
    assert len(texts) == 6
    for english, nepali, state in texts:
        assert len(english) <= (160 if english.isascii() else 70)
        assert len(nepali) <= 70
        assert ("बन्द" in nepali) == ("CLOSED" in english) == (state == "closed")


def test_the_call_list_needs_no_set_up(incident, make_contact, pages, inspector, engineer):
    police = make_contact("+१ (202) 555-0101", language="ne")  # Added after the road closed.
    make_contact("+12025550101", name="The same phone")
    delivery, client = Delivery.objects.get(), pages(inspector)
    page = client.get(reverse("call-list")).text
    assert 'href="tel:+12025550101"' in page
    assert 'href="sms:+12025550101?&amp;body=Test%20road' in page
    assert delivery.text == delivery.message.nepali
    assert "Contacts not yet told: 1." in client.get(reverse("board")).text
    client.post(reverse("tick-delivery", args=[delivery.uuid]))
    assert messages.tick(engineer, delivery).told_by == inspector
    assert "not yet told" not in client.get(reverse("board")).text
    set_road(engineer, incident, "open")
    assert messages.untick(inspector, delivery).status == "replaced"
    with pytest.raises(ConflictError, match="has changed since"):
        messages.tick(inspector, delivery)
    contacts.delete_contact(engineer, police)
    set_road(engineer, incident, "closed")
    [same] = Contact.objects.all()
    for phone in ("100", "+12025550101"):  # A slip, and its correction.
        contacts.save_contact(engineer, same, {"phone": phone})
        assert Delivery.objects.untold().get().phone == phone
    assert (
        "+12025550101" in client.get(reverse("message-log"), {"export": "csv"}).getvalue().decode()
    )


@pytest.fixture
def sweep(administrator, sms_server, run_jobs, monkeypatch):
    """Sets the gateway. `sweep(minutes)` moves the clock on, and sends what is due."""
    gateway.save_gateway(administrator, {"address": sms_server.address})
    noon = administrator.regionals[0].local(timezone.now()).replace(hour=12, minute=0)
    clock = [noon + timedelta(days=1)]
    monkeypatch.setattr(timezone, "now", lambda: clock[0])

    def run(minutes=0):
        clock[0] += timedelta(minutes=minutes)
        sending.start_if_due(AsOf())
        run_jobs()

    return run


def test_a_gateway_sends_once_after_refusals(
    sweep, sms_server, contact, incident, caplog, monkeypatch
):
    assert sms_server.taken == []  # Not in the request.
    sms_server.refusals = [503, 403]
    root, logged = logging.getLogger(), io.StringIO()
    monkeypatch.setattr(root, "handlers", [logging.StreamHandler(logged)])
    with caplog.at_level(logging.DEBUG):
        for minutes, attempts in [(0, 1), (0, 1), (1, 2), (1, 2)]:
            sweep(minutes)
            assert Delivery.objects.get().attempts == attempts
    assert Delivery.objects.get().http_status == 403
    sweep(1), sweep(60)
    [text] = sms_server.taken
    assert (text["to"], text["token"]) == ("+12025550101", SECRET)
    assert text["text"] == "Test road CLOSED at 2+030. As of 12:00. Landslide."
    assert statuses() == ["sent"]
    assert SECRET not in logged.getvalue()


def test_a_retry_never_overtakes_later_news(sweep, sms_server, contact, incident, engineer):
    sms_server.refusals = [500]
    sweep()
    set_road(engineer, incident, "open")
    sweep(), sweep(30)
    assert [each["text"][:18] for each in sms_server.taken] == ["Test road is OPEN."]
    assert statuses() == ["replaced", "sent"]


def test_what_fails_goes_to_the_call_list(sweep, sms_server, contact, incident, engineer):
    sms_server.refusals = [500] * 9
    for minutes in (0, 1, 2, 5, 10, 60):
        sweep(minutes)
    assert Delivery.objects.values_list("status", "attempts").get() == ("failed", 5)
    assert Notice.objects.filter(person=engineer, key__startswith="unsent").count() == 1
    assert messages.tick(engineer, Delivery.objects.get()).status == "told"


def test_a_text_that_may_have_gone_is_not_repeated(
    sweep, sms_server, contact, incident, engineer, monkeypatch
):
    monkeypatch.setattr(gateway, "ANSWER_SECONDS", 0.3)
    sms_server.delay = 1
    sweep(), sweep(10)
    messages.send_trial(engineer, contact)
    Delivery.objects.filter(status="waiting").update(status="sending", tried_at=timezone.now())
    sweep(6)  # Its worker was killed.
    messages.send_trial(engineer, contact)
    sweep(7 * 60)  # The server was off.
    assert len(sms_server.taken) == 1
    faults = Delivery.objects.order_by("pk").values_list("fault", flat=True)
    assert list(faults) == ["unanswered", "unanswered", "too-old"]


def test_the_cap_holds_for_the_day(sweep, sms_server, make_contact, make_incident, engineer):
    Gateway.objects.update(daily_cap=2)
    for phone in ("100", "101", "102"):
        make_contact(phone)
    slide = make_incident(blockage="closed")
    sweep()
    assert statuses() == ["sent", "sent", "failed"]
    sweep(12 * 60)
    set_road(engineer, slide, "open")
    sweep()
    assert len(sms_server.taken) == 4


def test_the_address_is_checked_and_never_shown(sweep, sms_server, administrator, pages, api):
    for address, cause in [("form://127.0.0.1/", "{phone}"), ("nothing://{phone}", "not know")]:
        with pytest.raises(ValidationError, match=cause):
            gateway.save_gateway(administrator, {"address": address})
    client, address = pages(administrator), reverse("gateway")
    shown = [
        client.get(address).text,
        client.post(address, {"address": sms_server.address, "daily_cap": 0}).text,
        api(administrator).get("/api/v1/gateway/").text,
    ]
    assert not any(SECRET in each for each in shown)
    client.post(address, {"daily_cap": 9})
    assert Gateway.objects.values_list("address", "daily_cap").get() == (sms_server.address, 9)
    client.post(address, {"daily_cap": 9, "is_off": "on"})
    assert not Gateway.get().is_on


def test_an_inspector_gets_each_new_task_once(site, make_contact, make_incident, inspector):
    theirs = make_contact("100", person=inspector)
    elsewhere = make_contact("101", person=inspector, from_m=8000)
    make_incident()
    for _sweep in range(2):
        messages.tell_tasks(AsOf())
    due = Task.objects.get().due
    assert told(theirs) == [f"New sites to inspect: 1. First due {due}. TR-1"]
    assert told(elsewhere) == []
    Task.objects.update(assignee=inspector)
    messages.tell_tasks(AsOf())
    assert told(elsewhere) == told(theirs)
    assert len(Message.objects.first().nepali) <= 70
