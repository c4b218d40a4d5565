"""The Bikram Sambat box and its picker, and the language switch, on the pages and on the phone."""

import re
from datetime import date, timedelta

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from common import calendars
from tests.browser.field_form import FieldForm

PHONE = {"width": 360, "height": 740}
# The tabs are drawn before the font arrives. Empty boxes have another width than letters.
TAB_IS_LETTERED = """() => {
  const [tab, pen] = [document.querySelector("nav a"), new OffscreenCanvas(1, 1).getContext("2d")];
  const words = new Range();
  words.selectNodeContents(tab);
  pen.font = getComputedStyle(tab).font;
  const widthOf = (text) => pen.measureText(text).width;
  const error = words.getBoundingClientRect().width - widthOf(tab.textContent);
  return widthOf("औ") !== widthOf("र") && Math.abs(error) < 2;
}"""


@pytest.fixture
def wall(page, live_server, sign_in, engineer, site):
    """Its form is open."""
    wall = site.countermeasures.get()
    sign_in(engineer.username)
    page.goto(live_server.url + reverse("edit-countermeasure", args=[wall.uuid]))
    page.get_by_role("button", name="BS").wait_for()
    return wall


def test_the_boxes_follow_each_other_and_a_day_is_picked_by_keyboard(page, wall):
    western, typed = page.get_by_label("Removed on"), page.get_by_label("Bikram Sambat (BS)")
    western.fill("2015-04-25")
    expect(typed).to_have_value("2072-01-12")
    typed.fill("2082-03-33")
    typed.blur()
    expect(page.get_by_text("Asar 2082 has 32 days.")).to_be_visible()
    expect(western).to_have_value("")
    assert not page.evaluate("document.querySelector('main form').checkValidity()")
    typed.fill("२०८२/२/२४")
    expect(western).to_have_value("2025-06-07")

    for key in ["Tab", "Enter", "PageDown", "ArrowDown", "ArrowRight"]:
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="32 Asar 2082 BS")).to_be_focused()
    page.keyboard.press("Enter")
    expect(typed).to_have_value("2082-03-32")
    expect(page.get_by_role("button", name="BS")).to_be_focused()
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    wall.refresh_from_db()
    assert wall.removed_on == date(2025, 7, 16)


def test_the_script_converts_as_the_library_does(page, wall):
    days = [date(1918, 4, 13) + timedelta(days) for days in range(0, 46_020, 13)]
    found = page.evaluate(
        """async (days) => {
          const { BikramSambat } = await import("/static/common/bikram_sambat.js");
          const table = JSON.parse(document.querySelector("two-dates").dataset.table);
          const calendar = new BikramSambat(table);
          return days.map((day) => calendar.fromWestern(day))
            .map((date) => [date, calendar.toWestern(date)]);
        }""",
        [str(day) for day in days],
    )
    assert found == [[list(calendars.to_bikram_sambat(day)), str(day)] for day in days]


def test_the_phone_switches_to_nepali_and_keeps_it_and_the_picker_offline(
    page, live_server, sign_in, inspector, site
):
    page.set_viewport_size(PHONE)
    sign_in(inspector.username)
    form = FieldForm(page, live_server.url)
    form.open()
    form.pack("Test road")
    form.press("नेपाली")
    expect(page.locator("html")).to_have_attribute("lang", "ne", timeout=30_000)
    page.locator("main[data-screen]").wait_for()

    page.context.set_offline(True)
    form.open("?site=TR-1")
    expect(page.get_by_role("heading", name="फाराम 1: सामान्य जानकारी")).to_be_visible()
    page.get_by_label("विक्रम संवत् (वि.सं.)").fill("2082-03-01")
    form.press("वि.सं.")
    form.press("32 असार 2082 वि.सं.")
    expect(page.get_by_label("मिति", exact=True)).to_have_value("2025-07-16")
    page.wait_for_function(TAB_IS_LETTERED)
    day_text = """async () =>
      (await import("/static/inspections/field/words.js")).dayText("2025-07-16")"""
    assert page.evaluate(day_text).startswith("16 जुलाई 2025 (32")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    inspector.refresh_from_db()
    assert inspector.language == "ne"


def test_a_drawing_is_lettered_in_the_packaged_font(page, live_server, sign_in, engineer):
    """A PC may have no Devanagari font of its own."""
    sign_in(engineer.username)
    page.locator(".language-switch").click()
    expect(page.locator("html")).to_have_attribute("lang", "ne")
    page.goto(f"{live_server.url}/methods/bank-protection/")
    label = page.locator("main svg text", has_text=re.compile("[क-ह]")).first
    expect(label).to_have_css("font-family", re.compile("Slopekeeper Devanagari"), timeout=5000)
