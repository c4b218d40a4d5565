"""Filling sheets 1 and 2, with a network."""

import pytest
from playwright.sync_api import expect

from inspections.models import Inspection
from inspections.visits.services import review
from tests.browser.field_form import FieldForm, upload
from tests.builders import PASSWORD, picture


@pytest.fixture
def form(page, live_server, sign_in, inspector, site):
    page.set_viewport_size({"width": 360, "height": 740})
    sign_in(inspector.username)
    return FieldForm(page, live_server.url)


def test_every_field_of_both_sheets_reaches_the_office(form, page, inspector):
    form.open("?site=TR-1")
    page.get_by_label("Date").fill("2026-10-20")
    page.get_by_label("Time", exact=True).fill("09:30")
    form.rate("Gabion wall", 4, {"Scour at the foundation": "Severe", "Wire is": "Not seen"})
    wall = form.part("Gabion wall")
    expect(wall.locator("label", has_text="Suggested")).to_contain_text("4 Poor")
    wall.get_by_label("Dimensions").fill("L 40 m")
    wall.get_by_label("Remarks").fill("<b>तल्लो भाग</b>")
    form.press("No defects", form.part("Cut slope"))
    page.get_by_label("Inadequate").check()
    form.fill({}, description="From the bend", evaluation="Rebuild", photos=[upload(picture())])
    form.add_photos([upload(picture("red"))], "Photos: Gabion wall")
    wall.locator(".photo").click()
    page.get_by_label("Caption").fill("Toe")
    form.press("Draw on a copy")
    form.drag(page.locator("dialog canvas"))
    form.press("Save the copy")
    expect(wall.locator(".photo")).to_have_count(2)
    form.sketch()
    form.sketch("Cross-section sketch")
    form.sketch("Cross-section sketch")
    page.get_by_role("button", name="Undo").last.click()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    form.wait_until(form.submit())

    visit = Inspection.objects.get()
    assert (visit.status, visit.prepared_by, visit.flags) == ("submitted", inspector, [])
    assert (str(visit.date), str(visit.time)) == ("2026-10-20", "09:30:00")
    assert (visit.description, visit.evaluation) == ("From the bend", "Rebuild")
    assert visit.adequacy == "inadequate"
    wall, slope = visit.parts
    assert (wall.condition, wall.answers) == (4, {"scour": "severe", "rust": "not-seen"})
    assert (wall.dimensions, wall.remarks) == ("L 40 m", "<b>तल्लो भाग</b>")
    assert (slope.part, slope.condition, set(slope.answers.values())) == ("cut-slope", 1, {"none"})
    assert (len(visit.plan_sketch), len(visit.section_sketch)) == (1, 1)
    photos = list(visit.photos.all())
    assert [(each.role, each.part, each.caption) for each in photos] == [
        ("general", "", ""),
        *[("attention", "gabion-wall", "Toe")] * 2,
    ]
    assert len({each.sha256 for each in photos}) == 3


def test_a_visit_that_was_sent_back_is_mended_and_handed_in_again(form, page, engineer):
    uuid = form.inspect(
        "TR-1", {"Gabion wall": 2}, photos=[upload(picture()), upload(picture("red"))]
    )
    visit = Inspection.objects.get()
    review.send_back(engineer, visit, version=visit.version, comment="Look at the toe")

    form.open(f"?visit={uuid}")
    expect(page.get_by_text("Sent back: Look at the toe")).to_be_visible()
    form.rate("Gabion wall", 4)
    page.locator(".photo").first.click()
    form.press("Remove")
    page.get_by_role("button", name="Remove").last.click()
    expect(page.locator(".photo")).to_have_count(1)
    page.locator(".photo").click()
    page.get_by_label("Caption").fill("Toe")
    form.press("Done")
    form.wait_until(form.submit())

    visit = Inspection.objects.get()
    assert (visit.status, visit.condition, visit.awaited_photos) == ("submitted", 4, [])
    assert [photo.caption for photo in visit.shown_photos] == ["Toe"]


def test_over_plain_http_the_form_works_online_and_says_what_is_missing(
    browser_type, browser_type_launch_args, live_server, settings, inspector, site
):
    settings.ALLOWED_HOSTS = ["*"]
    by_name = [*browser_type_launch_args["args"], "--host-resolver-rules=MAP office.test 127.0.0.1"]
    browser = browser_type.launch(**browser_type_launch_args | {"args": by_name})
    form = FieldForm(browser.new_page(), live_server.url.replace("localhost", "office.test"))
    form.page.goto(f"{form.address}/form/?site=TR-1")
    form.page.get_by_label("Sign-in name").fill(inspector.username)
    form.page.get_by_label("Password").fill(PASSWORD)
    form.press("Sign in")
    form.fill({"Gabion wall": 3}, photos=[upload(picture())])
    form.wait_until(form.submit("Send as a draft"))
    expect(form.page.locator("#warnings")).to_contain_text("This address is not HTTPS")
    browser.close()
    visit = Inspection.objects.get()
    assert (visit.status, visit.condition, visit.photos.count()) == ("draft", 3, 1)


def test_a_new_site_takes_a_station_as_the_office_would_read_it(form, page):
    form.open("#/new-site")
    page.get_by_label("From", exact=True).fill("Chainage 3+050")
    page.get_by_label("Until", exact=True).fill("3km 90")
    form.press("Add and inspect")
    expect(page.get_by_text("3+050 – 3+090")).to_be_visible()
