"""A storm night: from a typed reading to a closure, messages, a slide, a reopening and a report."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from inspections.models import Task
from maintenance.models import Incident
from tests.browser.field_form import FieldForm, upload
from tests.builders import picture

pytestmark = pytest.mark.django_db(transaction=True)


def test_the_night(
    page, sign_in, live_server, site, gauge, administrator, make_contact, sms_server, run_jobs
):
    form = FieldForm(page, live_server.url)

    def go(path, *links):
        page.goto(live_server.url + path)
        for name in links:
            page.get_by_role("link", name=name, exact=True).first.click()

    def fill(button, **values):
        for label, value in values.items():
            page.get_by_label(label).first.fill(value)
        with page.expect_navigation():
            form.press(button)

    def sent():
        """What the gateway has taken since, by the last digit of each number."""
        run_jobs()
        texts = {each["to"][-1]: each["text"] for each in sms_server.taken}
        assert len(texts) == len(sms_server.taken)
        sms_server.taken.clear()
        return texts

    def reopen(what):
        with page.expect_navigation():
            page.locator(".closure", has_text=what).get_by_text("Fully reopened").click()

    make_contact("+12025550102", name="District officer")
    sign_in(administrator.username)
    go("/board/", "Contacts", "Add a contact")
    fill("Save", **{"Name": "Police post", "Phone number": "+1 202 555 0101"})
    go("/board/", "Contacts", "Gateway for text messages")
    fill("Save", Address=sms_server.address)

    go("/rain/", "Enter rain now")
    page.get_by_label("It fell in").select_option("180")
    fill("Save", **{"Rain (mm)": "90"})
    go("/")
    expect(page.get_by_text("Rain in 3 hours: 90 mm").first).to_be_visible()
    assert sent() == {}  # It advises, and a person closes the road.

    go("/board/", "Close as a precaution")
    fill(
        "Put it on the board",
        **{"From": "1+000", "Until": "8+000", "On whose authority": "District officer"},
        **{"Reason": "90 mm in 3 hours", "What must be true": "A patrol has driven through"},
    )
    expect(page.locator(".closure")).to_contain_text("To reopen: A patrol has driven through")
    texts = sent()
    assert texts["1"].startswith("Test road 1+000-8+000 मा सडक बन्द।")
    assert texts["2"].startswith("Test road CLOSED at 1+000-8+000.")

    form.open()
    page.get_by_role("link", name="Report an incident").click()
    page.get_by_label("Station").fill("2+030")
    page.get_by_label("Road closed").check()
    page.get_by_label("Landslide").check()
    page.get_by_label("People killed").fill("3")
    page.get_by_text("Missing people, vehicles").click()
    page.get_by_label("People missing").fill("2")
    page.get_by_label("Vehicles stranded").fill("140")
    page.get_by_label("Expected to open").fill("2090-07-01T06:00")
    form.add_photos([upload(picture())], to="Photo")
    uuid = page.url.rsplit("/", 1)[1]
    form.press("Send the report")
    form.wait_until(uuid)
    assert "CLOSED at 2+030" in sent()["2"]
    assert f"{Incident.objects.get(uuid=uuid).expected_opening:%H:%M}" == "00:15"  # In UTC.

    go("/board/")
    expect(page.locator(".closure", has_text="Landslide")).to_contain_text("Vehicles stranded: 140")
    reopen("Precaution")
    assert "STILL CLOSED at 2+030" in sent()["2"]
    reopen("Landslide")
    assert sent()["1"].startswith("Test road सडक खुल्यो।")
    go("/board/", "Messages")
    expect(page.locator(".delivery-sent")).to_have_count(8)
    assert site.incidents.get().hazard == "landslide"
    assert Task.objects.filter(reason="incident").count() == 1

    go("/board/")
    fill("Issue a situation report")
    expect(page.get_by_role("heading", name="Situation report 1")).to_be_visible()
    page.context.grant_permissions(["clipboard-read"])
    form.press("Copy the text")
    text = page.evaluate("navigator.clipboard.readText()")
    address = page.get_by_role("link", name="PDF").get_attribute("href")
    [sheet] = PdfReader(io.BytesIO(page.request.get(live_server.url + address).body())).pages
    for words in ["No closure is reported on TR.", "Killed: 3.", "Missing: 2.", "at least 90 mm"]:
        assert words in text
        assert words in sheet.extract_text()
    assert len(sheet.images) == 1
