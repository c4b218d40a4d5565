"""The second year of test_year.py's office. Each part has a mistake to put right."""

import re

from playwright.sync_api import expect

from tests.browser.field_form import upload
from tests.browser.test_design import save, settle
from tests.browser.visitor import PHONE, ROAD
from tests.builders import picture

CUT = "-10, -5\n-4, 0\n10, 0\n17, 24\n26, 45\n36, 47"
BANK = "-30, -9\n-16, -9\n-4.5, 0\n30, 0"


def live_through_it(you):
    you.come_back("2027-07-20 21:30")
    raise_the_prices(you)
    close_the_road_at_night(you)
    you.switch_on(you.pc, "2027-07-21 06:30")
    patrol_after_the_storm(you)
    reopen_the_road(you)
    protect_a_rock_cut(you)
    survey_a_slide(you)
    build_it_under_contract(you, design_its_repair(you))


def raise_the_prices(you):
    you.sign_in("manager")
    you.menu("Design and repair", "Rate book")
    for link, percent in (("Start a fiscal year", "60"), ("Correct the percentage", "6")):
        you.follow(link)
        you.fill({"Change in prices": percent})
        you.page.keyboard.press("Enter")
    you.see("Correct the percentage")


def close_the_road_at_night(you):
    you.menu("Inspections", "Schedule")
    you.follow("Rules")
    you.page.locator("[name=patrol_closes_tasks]").check()
    you.press("Save")
    you.sign_in("engineer")
    you.menu("Today", "Incidents")
    you.follow("Contacts", "Add a contact")
    you.fill({"Name": "Police post", "Phone number": "+1 202 555 0101"})
    you.press("Save")
    you.menu("Today", "Rain watch")
    you.follow("Enter rain now")
    you.page.get_by_label("Gauge").select_option(label="Bandipur")
    you.page.get_by_label("It fell in").select_option("720")
    you.fill({"Rain (mm)": "23"})
    you.press("Save")
    you.follow("Correct it")
    you.fill({"Rain (mm)": "230"})
    you.press("Save")
    you.see("Danger")
    you.menu("Today", "Incidents")
    you.follow("Close as a precaution")
    you.fill({"On whose authority": "District officer", "Reason": "230 mm in 12 hours"})
    you.press("Put it on the board")
    you.follow("Call list")
    you.press("Mark as told")


def reopen_the_road(you):
    you.menu("Today", "Incidents")
    you.press("Fully reopened")
    you.press("Issue a situation report")
    you.see("230")
    # Closed from 21:30 until 06:30, give or take the minutes that the steps themselves last.
    you.see(re.compile(r"NM\D+(9|9\.0\d|8\.9\d?) "))


def patrol_after_the_storm(you):
    you.sign_in("inspector")
    page, form = you.page, you.form
    page.set_viewport_size(PHONE)
    form.open()
    if page.get_attribute("html", "lang") != you.language:  # It was kept in last year's language.
        with page.expect_navigation():
            page.locator("#update button").click()
    form.pack(ROAD)
    page.context.set_offline(True)
    form.open("#/patrol")
    form.press("From 0+000 towards 35+672")
    for count, code in enumerate(("NM-1", "NM-2", "NM-3", "NM-10", "NM-9"), 1):
        page.get_by_text(f"{code}, site {count} of 5").wait_for()
        page.wait_for_function("() => !document.querySelector('[aria-disabled=true]')")
        if code == "NM-10":
            form.add_photos([upload(picture())], to="Photo")
        form.press("Look closer" if code == "NM-10" else "No change")
    form.press("Finish at the road’s end, 35+672")
    patrol = page.locator(".entry[data-state=waiting]").get_attribute("data-uuid")
    page.context.set_offline(False)
    form.wait_until(patrol)

    you.sign_in("engineer")
    you.menu("Inspections", "Patrols")
    page.get_by_role("link", name="Patrol of NM").click()
    page.get_by_role("link", name="Correct").filter(has_text="NM-9").click()
    page.get_by_label("Look closer").check()
    you.press("Save")
    you.find("NM-9")
    you.see("Look closer")


def add_a_section(you, code, points, edge):
    you.find(code)
    you.unfold_to("Add a section")
    you.follow("Points")
    you.type({"points_m": points, "road_left_m": -edge, "road_right_m": edge})
    you.press("Save")


def protect_a_rock_cut(you):
    you.sign_in("inspector")
    you.form.inspect("NM-10", {"Rock face": 2})
    you.sign_in("engineer")
    you.open_latest_visit()
    you.follow("Send back")
    you.page.locator("main textarea").fill("The patrol saw fallen blocks")
    you.press("Send back")

    you.sign_in("inspector")
    you.form.open()
    you.see("Sent back")
    you.see("The patrol saw fallen blocks")
    you.form.choose("NM-10")
    you.form.rate("Rock face", 4, {"Loose blocks": "Severe"})
    you.form.wait_until(you.form.submit())

    you.sign_in("engineer")
    you.check_latest_visit()
    you.find("NM-10")
    you.follow("Edit")
    you.page.get_by_label("Rockfall").check()
    you.page.locator("[name=material]").select_option("rock")
    you.press("Save")
    add_a_section(you, "NM-10", CUT, 4)
    you.find("NM-10")
    you.unfold_to("Analyse and protect")
    you.follow("Paths of falling rocks")
    you.type({"block_size_m": 0.3, "fence_at_m": 4.6})
    you.page.locator(".canvas").first.wait_for()
    save(you.page)
    you.find("NM-10")
    you.unfold_to("Analyse and protect")
    you.page.get_by_role("link", name="Fence", exact=True).click()
    expect(you.page.locator("[name=rock_energy_kj]")).not_to_have_value("")


def survey_a_slide(you):
    for name, weight, cohesion, angle in (
        ("Brown colluvium", 19, 6, 30),
        ("Phyllite", 24, 120, 38),
    ):
        you.menu("Design and repair", "Soils")
        you.follow("Name a soil")
        you.type({"name": name, "unit_weight_kn_m3": weight})
        you.type({"cohesion_kpa": cohesion, "friction_angle_deg": angle})
        for value in ("unit_weight", "cohesion", "friction_angle"):
            you.page.locator(f"[name={value}_source]").select_option("test")
        you.press("Save")
    add_a_section(you, "NM-9", BANK, 3.5)
    you.follow("Draw layers, water and a slip")
    you.press("Add a layer")
    you.press("Add a water level")
    for row, name in enumerate(("Brown colluvium", "Phyllite")):
        you.page.locator(f"[name=layers-{row}-soil]").select_option(label=name)
    you.type({"layers-1-top_m": "-30, -10\n-14, -10\n10, -5"})
    you.type({"water-0-line_m": "-16, -9.2\n-4, -4\n30, -2"})
    you.press("Save")


def design_its_repair(you):
    """Gives the address of the approved plan."""
    you.find("NM-9")
    you.unfold_to("Design a countermeasure")
    you.follow("Whole repair")
    you.see("Fails")
    you.type({"kh": 0.12})
    settle(you.page)
    you.press("Size it for me")
    you.see("Passes every check")
    save(you.page)
    plan = you.page.url

    you.menu("Design and repair", "Soils")
    you.follow("Brown colluvium", "Edit")
    you.type({"cohesion_kpa": 7})
    you.press("Save")
    you.page.goto(plan)
    you.see("Out of date")
    you.press("Run again")
    you.sign_in("manager")
    you.page.goto(plan)
    you.follow("Approve")
    you.press("Approve")
    you.see("Current plan")
    return plan


def build_it_under_contract(you, plan):
    you.approve_a_programme("With a nought left out", "5 lakh")
    you.sign_in("engineer")
    you.page.goto(plan)
    you.follow("Record the sanction")
    you.type({"number": "12/084", "date": "2027-07-21"})
    you.press("Save")
    you.press("Make a work order")
    order = you.page.url
    you.follow("Contract and measurements")
    you.follow("Enter the contract")
    you.type({"crew": "Builders", "due": "2028-03-31"})
    for rate in you.page.locator("[name^=rate_]").all():
        rate.fill("140")
    you.press("Save")
    refusal = you.page.locator("main").get_by_text("the programme gives the site").first
    expect(refusal).to_contain_text(re.compile(r"Rs\s0\.00"))
    you.type({"reason": "It can't wait for the programme"})
    you.press("Save")
    you.approve_a_programme("Corrected", "50 lakh")
    you.menu("Design and repair", "Work orders")
    expect(you.page.get_by_role("row", name="NM-9")).to_have_count(1)
    you.come_back("2028-04-20 14:00")
    you.sign_in("engineer")
    you.page.goto(order)
    you.follow("Contract and measurements", "Measure")
    you.page.locator("[name=item]").select_option(index=1)
    you.type({"quantity": 10})
    you.press("Save")
    you.follow("Correct it")
    you.type({"quantity": 12, "note": "Measured again"})
    you.press("Save")
    you.follow("Next bill")
    you.press("Sign the bill")
    you.see("1,680.00")  # 12 m at 140.
    you.page.goto(order)
    you.follow("Record it as done")
    you.press("Record it as done")
    you.see("Follow-up visit")
    you.find("NM-9")
    expect(you.page.get_by_role("row", name="Ground anchors")).to_be_visible()
