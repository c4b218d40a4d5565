"""From a finding to a better rank, and from a phone with no network to the board."""

import re
from datetime import timedelta
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from inspections.models import Notice, Task
from maintenance.models import DamFill, Incident, MaintenanceRules, Reading, WorkOrder
from tests.browser.field_form import FieldForm, upload
from tests.builders import picture

pytestmark = pytest.mark.django_db(transaction=True)
PHONE = {"width": 360, "height": 740}


@pytest.fixture
def form(page, live_server):
    return FieldForm(page, live_server.url)


def test_a_bulging_gabion_is_mended_and_ranked_better(
    page, form, sign_in, live_server, site, inspector, engineer, manager
):
    def follow(name):
        page.get_by_role("link", name=name, exact=True).first.click()

    def inspect_and_check(condition, answer):
        sign_in("inspector")
        form.open("?site=TR-1")
        form.rate("Gabion wall", condition, {"the boxes bulge": answer})
        uuid = form.submit()
        form.wait_until(uuid)
        sign_in("engineer")
        page.goto(f"{live_server.url}/visits/{uuid}/")
        page.get_by_role("button", name=re.compile("^Check")).click()
        page.get_by_text("The visit is checked").wait_for()

    def expect_rank(rank):
        page.goto(live_server.url + site.get_absolute_url())
        expect(page.locator("#rank")).to_have_text(rank)

    inspect_and_check(4, "Severe")
    expect_rank("B")
    page.goto(f"{live_server.url}/findings/")
    expect(page.get_by_text("Drive timber piles")).to_contain_text("8.3.3 (1) a")
    form.press("Make a work order")

    follow("Give quantity and price")
    page.get_by_label("Quantity").fill("12")
    page.get_by_label("Unit price").fill("1500")
    form.press("Save")
    expect(page.get_by_text("Rs 18,000.00")).to_be_visible()
    follow("Order the work")
    page.get_by_label("Crew or contractor").fill("Gang 3")
    form.press("Order the work")
    follow("Add a photo")
    page.get_by_label("Photo").set_input_files([upload(picture())])
    form.press("Save")
    follow("Record it as done")
    page.get_by_label("Actual cost").fill("19500")
    form.press("Record it as done")
    page.get_by_role("heading", name="Follow-up visit").wait_for()
    order_page = page.url
    expect_rank("B")

    inspect_and_check(1, "None")
    expect_rank("D")
    assert Task.objects.get(reason="follow-up").status == "done"
    sign_in("manager")
    page.goto(order_page)
    form.press("Verify")
    page.get_by_text("The work is verified").wait_for()
    order = WorkOrder.objects.get()
    assert (order.status, order.actual_cost, order.photos.count()) == ("verified", 19_500, 1)


def test_a_closure_reported_offline_reaches_the_board(
    page, form, sign_in, live_server, site, inspector, engineer
):
    MaintenanceRules.objects.create(office=site.office, duty_phone="+1 202 555 0100")
    page.set_viewport_size(PHONE)
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": 27.7185, "longitude": 84.5, "accuracy": 8})
    sign_in("inspector")
    form.open()
    form.pack("Test road")
    page.context.set_offline(True)
    form.open()

    page.get_by_role("link", name="Report an incident").click()
    form.press("Use my position")
    expect(page.get_by_label("Station")).to_have_value("2+050")
    form.press("Send the report")
    page.get_by_text("Say whether the road is open").wait_for()
    page.get_by_label("Road closed").check()
    page.get_by_label("Rockfall").check()
    page.get_by_label("People injured").fill("2")
    form.add_photos([upload(picture())], to="Photo")
    uuid = page.url.rsplit("/", 1)[1]
    form.press("Send the report")

    entry = form.entry(uuid)
    expect(entry.get_by_text("NOT SENT")).to_be_visible()
    expect(entry.get_by_role("link", name="Call")).to_have_attribute("href", "tel:+12025550100")
    text = unquote(entry.get_by_role("link", name="Send as a text").get_attribute("href"))
    assert text.startswith("sms:+12025550100?&body=Road closed. Rockfall at TR 2+050.")
    assert "Injured: 2" in text
    assert not Incident.objects.exists()

    with page.context.expect_event("request", lambda sent: f"incidents/{uuid}" in sent.url) as put:
        page.context.set_offline(False)
    # Only what version 0.1.0 sent, or the office would not know its unsent reports again.
    released = "road station latitude longitude date time hazard blockage description"
    assert put.value.post_data_json.keys() == {*released.split(), "deaths", "injured"}
    form.wait_until(uuid)
    expect(entry.get_by_text("NOT SENT")).to_have_count(0)
    incident = Incident.objects.get()
    assert (incident.site, incident.injured, incident.photos.count()) == (site, 2, 1)
    assert Notice.objects.filter(person=engineer, title__startswith="Road closed").exists()
    page.goto(f"{live_server.url}/board/")
    expect(page.locator(".closure")).to_contain_text("Road closed: Rockfall at TR 2+050")
    form.press("Fully reopened")
    expect(page.get_by_text("No closure is reported")).to_be_visible()


def test_a_reopening_waits_offline_and_keeps_its_time(page, form, sign_in, incident, inspector):
    page.set_viewport_size(PHONE)
    sign_in("inspector")
    form.open()
    form.pack("Test road")
    page.context.set_offline(True)
    form.open()
    page.get_by_role("link", name="Landslide at TR 2+030").click()
    then = incident.office.regional.local(incident.closed_at + timedelta(hours=2))
    page.get_by_label("Road open").check()
    page.get_by_label("Date").fill(f"{then:%Y-%m-%d}")
    page.get_by_label("Since").fill(f"{then:%H:%M}")
    uuid = page.url.rsplit("/", 1)[1]
    form.press("Send the report")
    expect(form.entry(uuid).get_by_text("NOT SENT")).to_be_visible()
    page.context.set_offline(False)
    form.wait_until(uuid)
    said = incident.states.last()
    assert (said.state, said.at, said.said_by) == ("open", then.replace(second=0), inspector)
    assert not Incident.objects.blocking_now()


def test_the_board_keeps_its_closures_when_its_sign_in_ends(page, live_server, sign_in, incident):
    sign_in("inspector")
    page.clock.install()
    page.goto(f"{live_server.url}/board/")
    warning = page.get_by_text("This board is out of date")
    with page.expect_response("**/board/"):
        page.clock.run_for(31_000)
    page.wait_for_function("() => !document.querySelector('.htmx-request')")
    expect(warning).to_be_hidden()
    page.context.clear_cookies()
    page.clock.run_for(1000)
    with page.expect_response("**/sign-in/**"):
        page.clock.run_for(31_000)
    expect(warning).to_be_visible()
    expect(page.locator(".closure")).to_contain_text("Road closed")


def test_readings_are_queried_offline_and_sent_later(page, form, sign_in, crack_reading, check_dam):
    page.set_viewport_size(PHONE)
    sign_in("inspector")
    form.open()
    form.pack("Test road")
    page.context.set_offline(True)

    def start(gauge):
        form.tab("Sites")
        page.get_by_role("link", name="Readings").click()
        page.get_by_role("link", name=gauge).click()

    start("C1")
    page.get_by_label("Reading (mm)").fill("131")
    form.press("Send")
    page.get_by_text("far from the last reading").wait_for()
    page.get_by_label("Reading (mm)").fill("13,1")
    form.press("Send")
    page.get_by_role("heading", name="Outbox").wait_for()
    start("Gabion check dam")
    page.get_by_label("How full").fill("65")
    form.press("Send")
    page.get_by_role("heading", name="Outbox").wait_for()

    page.context.set_offline(False)
    expect(page.get_by_text("Everything is sent")).to_be_visible(timeout=60_000)
    assert [str(each.total) for each in Reading.objects.all()] == ["12.5000", "13.1000"]
    assert DamFill.objects.get().percent == 65
