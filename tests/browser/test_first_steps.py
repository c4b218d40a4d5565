"""A new office with only a centre line and the department's closures, and the menus."""

import pytest
from playwright.sync_api import expect

from inventory.models import Site
from tests.browser.usability import faults_of
from tests.browser.visitor import PHONE, ROAD, Visitor

pytestmark = pytest.mark.django_db(transaction=True)


def test_each_page_leads_to_the_next(page, live_server, sign_in, manager, real_data, api):
    def ticked():
        steps = api(manager).get(f"/api/v1/offices/{manager.office_ids()[0]}/first-steps/").json()
        return [each["key"] for each in steps if each["is_done"]]

    sign_in("manager")
    you = Visitor(page)
    you.follow("Add a road")
    you.fill({"Code": "NM", "Name": ROAD})  # The department's file calls it NH44.
    line = real_data / "nh44_narayanghat_mugling_thinned.geojson"
    page.get_by_label("Centre line").set_input_files(line)
    you.press("Save")
    you.follow("Load closures")
    closures = real_data / "dor_closures_narayanghat_mugling.csv"
    page.get_by_label("File", exact=True).set_input_files(closures)
    you.press("Check the file")
    you.see("Say what the words that are not known mean")
    page.get_by_label("NH44", exact=True).select_option(label=ROAD)
    you.press("Check again")
    you.press("Load without the bad rows")
    you.follow("Start with the hot spots")
    assert ticked() == ["road", "closures"]
    you.press("Register all 9 as sites")
    you.follow("Add a person")
    you.fill({"Sign-in name": "sita", "Full name": "Sita"})
    page.get_by_label("Role").select_option("inspector")
    you.press("Save")
    you.follow("Getting Bharatpur started")
    assert ticked() == ["road", "closures", "sites", "people"]
    assert api(manager).post("/api/v1/roads/NM/hotspots/all/").json() == []
    assert Site.objects.filter(tasks__reason="first-visit").count() == 9
    you.follow("Priority list")
    worst = page.get_by_role("row").nth(1)
    expect(worst).to_contain_text("Tuin Khola")  # It has 21 of the file's 110 closures.
    worst.get_by_role("link").first.click()
    expect(page.locator("#next-step")).to_contain_text("First visit: due")
    assert faults_of(page) == []


def test_an_inspector_has_four_menus_and_loses_no_page(page, sign_in, inspector, engineer):
    def offered():
        names = page.locator(".sections > li > button").all_text_contents()
        return names, set(page.locator(".sections a").all_text_contents())

    sign_in("engineer")
    names, links = offered()
    assert len(names) == 6
    page.set_viewport_size(PHONE)
    sign_in("inspector")
    assert offered() == (["Today", "Inspections", "Sites", "More"], links)
    page.get_by_role("button", name="Menu").press("Enter")
    page.get_by_role("button", name="More").press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Design methods")
    expect(page.locator(".sections .active")).to_have_text("More")
    expect(page.locator(".sections [aria-current]")).to_have_text("Design methods")
