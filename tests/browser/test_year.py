"""Two years’ work of one office, in the browser alone, on a real server with the real highway."""

import os
import re

import pytest
from playwright.sync_api import expect

from tests.browser import second_year
from tests.browser.usability import unfold
from tests.browser.visitor import PHONE, ROAD, Visitor
from tests.builders import PASSWORD
from tests.servers.installs import Install

LANGUAGES = os.environ.get("SLOPEKEEPER_TEST_LANGUAGES", "en ne").split()  # Of each year.


@pytest.fixture
def you(page):
    visitor = Visitor(page)
    yield visitor
    visitor.speak("en")


@pytest.fixture
def new_pc(tmp_path):
    made = []

    def make(name):
        made.append(Install(tmp_path / name).migrated())
        return made[-1]

    yield make
    for install in made:
        install.stop()


def open_the_one_time_link(you):
    you.page.goto(re.search(r"http\S+/set-up/\S+", you.pc.logs())[0])
    you.choose_the_language()


def set_up_the_office(you, real_data, examples):
    you.fill({"Name of the office": "Bharatpur", "Your full name": "The manager"})
    you.fill({"Sign-in name": "manager", "Password": PASSWORD, "The same password": PASSWORD})
    you.press("Set up")
    you.menu("Sites", "Roads")
    you.follow("Add a road")
    you.fill({"Code": "NM", "Name": ROAD})
    highway = real_data / "nh44_narayanghat_mugling_thinned.geojson"
    you.page.get_by_label("Centre line").set_input_files(highway)
    you.press("Save")
    you.see("35+672")

    for kind, file in [("Sites", "sites-as-typed.csv"), ("Rain gauges", "gauges.csv")]:
        you.menu("Office", "Load and export")
        row = you.page.get_by_role("row").filter(has=you.page.get_by_text(kind, exact=True))
        row.get_by_text("Load a file").click()
        you.page.get_by_label("File", exact=True).set_input_files(examples / file)
        you.press("Check the file")
        you.press("Accept and load")
        you.see("Undo")
    you.menu("Design and repair", "Rate book")
    you.press("made-up starter prices")

    links = []
    for role in ("inspector", "engineer", "viewer"):
        you.menu("Office", "People and settings")
        you.follow("Add a person")
        you.fill({"Sign-in name": role, "Full name": f"The {role}"})
        you.page.get_by_label("Role").select_option(role)
        you.press("Save")
        links.append(you.page.locator("#password-link").inner_text())
    for link in links:
        you.page.goto(link)
        for field in you.page.locator("[type=password]").all():
            field.fill(PASSWORD)
        you.press("Save and sign in")
        you.page.locator("#account-menu").wait_for()


def do_the_round_offline(you, real_data):
    you.sign_in("inspector")
    you.menu("Sites", "All sites")
    you.follow("Add a site")
    you.fill({"From station": "208+00", "Until station": "20+860"})
    you.press("Save")
    you.see("35+672")  # Where the road ends.
    you.fill({"From station": "20+800"})
    you.press("Save")
    you.see("NM-10")

    form = you.form
    you.page.set_viewport_size(PHONE)
    form.open()
    form.pack(ROAD)
    you.page.context.set_offline(True)
    form.open()
    form.choose("NM-2")
    form.fill(
        {"Gabion wall": 4, "Bio-engineering": 2},
        description="Second course bulges",
        photos=[real_data / "photos/Landscape_6.jpg"],
    )
    form.sketch()
    sheet = form.submit()
    you.page.context.set_offline(False)
    form.wait_until(sheet)


def weather_a_storm(you):
    you.sign_in("inspector")
    for rain_mm in ("21.0", "210"):
        you.menu("Today", "Rain")
        you.follow("Enter this morning’s readings")
        you.fill({"Bandipur": rain_mm})
        you.press("Save")
    you.menu("Inspections", "My work")
    you.see("210 mm at Bandipur")

    you.menu("Today", "Incidents")
    you.follow("Report an incident")
    you.fill({"Station": "14+480"})
    you.page.get_by_label("Road closed").check()
    you.page.get_by_label("Slope failure").check()
    report = you.page.url.rsplit("/", 1)[1]
    you.form.press("Send the report")
    you.form.wait_until(report)

    you.sign_in("engineer")
    you.menu("Today", "Incidents")
    you.see("Road closed")
    you.see("Slope failure at NM 14+480")
    you.press("Fully reopened")
    you.see("No closure is reported")


def design_a_wall(you):
    """Gives the plan's total, as the sheets print it."""
    you.check_latest_visit()
    you.find("14+480")
    expect(you.page.locator("#rank")).to_have_text("B")
    unfold(you.page)
    you.follow("Design a countermeasure")
    you.fill({"Height to retain": "4"})
    you.page.wait_for_url(re.compile("wall_height_m=4"))
    you.page.locator("#suggestions").get_by_role("link", name="Gabion wall").first.click()
    you.press("Fill the rest from the worked example")
    you.see("Some values come from a worked example")
    you.press("Size it for me")
    expect(you.page.locator("#notes")).to_contain_text("govern")
    you.page.get_by_label("hold at this site").check()
    you.see("Passes every check")
    expect(you.page.locator("#bench")).not_to_have_attribute("aria-busy", "true")
    you.press("Save")
    you.page.wait_for_url(re.compile("/plans/"))
    plan = you.page.url

    you.sign_in("manager")
    you.page.goto(plan)
    total = re.findall(
        r"[\d,]+\.\d\d", you.page.get_by_role("row", name="Total cost").last.inner_text()
    )
    you.follow("Approve")
    you.press("Approve")
    you.see("Current plan")
    you.find("NM-2")
    sheets = you.read_pdf("Print the four sheets")
    titles = ["Rehabilitation Plan", "Inspection Result"]  # pdftotext garbles their Nepali.
    for words in ["Second course bulges", "The engineer", *titles * (you.language == "en")]:
        assert words in sheets
    assert sheets.count(total[-1]) >= 2  # On sheets 3 and 4.
    return total[-1]


def make_the_programme(you, total):
    you.sign_in("viewer")
    you.work_out_a_programme("2 crore")
    assert total in you.read_pdf("PDF")
    you.approve_a_programme("As requested", "2 crore")
    you.follow("WO-1")


def finish_the_works(you):
    order = you.page.url
    you.follow("Order the work")
    you.fill({"Crew or contractor": "Gang 3"})
    you.page.locator("[type=date]").fill("2027-01-31")
    you.press("Order the work")
    you.come_back("2027-02-10 11:00")
    you.page.goto(order)
    you.follow("Record it as done")
    you.fill({"Actual cost": "1450000"})
    you.press("Record it as done")
    you.see("Follow-up visit")

    you.sign_in("inspector")
    you.form.inspect("NM-2", {"Gabion wall": 1, "Bio-engineering": 2})
    you.sign_in("engineer")
    you.check_latest_visit()
    you.page.goto(order)
    you.press("Verify")
    you.see("The work is verified")


def test_two_years(you, page, new_pc, real_data, examples, tmp_path):
    you.speak(LANGUAGES[0])
    you.switch_on(new_pc("office"), "2026-04-20 10:00")
    open_the_one_time_link(you)
    set_up_the_office(you, real_data, examples)
    do_the_round_offline(you, real_data)
    you.come_back("2026-07-25 09:30")
    weather_a_storm(you)
    make_the_programme(you, design_a_wall(you))
    finish_the_works(you)
    you.speak(LANGUAGES[1])
    second_year.live_through_it(you)

    you.sign_in("manager")
    you.menu("Office", "Backups and this install")
    you.press("Back up now")
    with page.expect_download() as download:
        you.follow("Download")
    download.value.save_as(tmp_path / "backup.zip")
    you.pc.stop()
    you.switch_on(new_pc("replacement"), "2028-04-21 10:00")
    open_the_one_time_link(you)
    you.follow("Restore a backup")
    page.get_by_label("Backup").set_input_files(tmp_path / "backup.zip")
    you.press("Restore")
    you.see("is restored")
    you.sign_in("engineer")
    you.find("NM-2")
    expect(page.locator("#rank")).to_have_text("D")
    photo = page.locator(".gallery img").first
    photo.scroll_into_view_if_needed()
    expect(photo).not_to_have_js_property("naturalWidth", 0)
